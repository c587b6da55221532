/* What the conditions evaluated so far say about a scheme. */
#ifndef FINDINGS_H
#define FINDINGS_H

#include "order/series.h"

enum { MOST_MISSES = 3, UNBOUNDED = 100000, NOT_ASKED = -2 /* as `possible`: no order is open */ };

typedef enum group { OF_STAGES, OF_STEP, OF_EMBEDDED, GROUPS } group;

/* Enough to evaluate it again. */
typedef struct condition {
    long order;
    slong row;
    int colour;
    int tree; /* NO_TREE for a polynomial */
    forest_kind kind;
    anchor anchor;
    bool is_of_sweeps; /* and not of the rule that they aim at */
} condition;

typedef struct miss {
    condition which;
    double size, tolerance;
} miss;

/* The order of one group of rows lies between `sure` and `possible`. */
typedef struct finding {
    long sure, possible;
    long doubted;               /* the lowest order that the digits cannot decide, or UNBOUNDED */
    double residual, tolerance; /* the largest among the conditions that passed */
    int miss_count;
    miss misses[MOST_MISSES]; /* of order possible + 1 */
} finding;

typedef struct findings {
    const reading *reading;
    finding of[GROUPS];
    double pending[GROUPS][2];   /* the residual and tolerance of the order under way */
    long quadrature;             /* the degree up to which the output is exact for polynomials */
    long tree_order, tree_count; /* as far as all trees were evaluated */
} findings;

void findings_init(findings *self, const reading *how);

/* `scale` is the size of what the condition compares; a tolerance near it decides nothing. Returns
 * false if the condition fails. With `is_reported` false its figures are not kept. */
bool findings_weigh(findings *self, group rows, condition which, const scalar *residual,
                    double scale, bool is_reported, const arithmetic *in);

/* All of the group's conditions of this order have been weighed. */
void findings_close_order(findings *self, group rows, long order, bool proves_it);

#endif
