/* What collocation and its predictor-corrector share. Both templates number the stages alike: 0 is
 * the start of the step, 1 .. STAGES are the nodes other than 0, and row STAGES + 1 holds the final
 * weights if 1 is not a node. */
#ifndef HERMITE_SHAPES_H
#define HERMITE_SHAPES_H

#include "emit/shapes.h"
#include "methods/collocation.h"
#include "methods/splitting.h"

typedef struct rule {
    const tableau *method;
    fmpq_mat_t nodes;
    slong count, derivatives;
    slong counts[COLLOCATION_MOST_ORDER];
    slong zero; /* the index of the node 0, or -1 */
    slong stages;
    slong end; /* the stage at the end of the step; STAGES + 1 if no node is there */
} rule;

/* The caller clears the rule's nodes. */
void define_stages(rule *self, definitions *given, const tableau *method);

/* <stem><d>[row,j] is the weight of derivative d at stage j. For Taylor coefficients it includes
 * d! at the start, which holds those of y, and (d - 1)! at a stage, which holds those of h f. */
void define_row(definitions *given, const rule *self, const char *stem, slong d, slong row,
                const number *weights, bool for_taylor);
void define_weights(definitions *given, const rule *self, bool for_taylor);
void define_shifts(definitions *given, const splitting *factors);

#endif
