/* The first Taylor coefficients of outputs without loops, as straight-line steps: each recurrence
 * is written out, less the terms that are known to be zero. */
#ifndef UNROLLING_H
#define UNROLLING_H

#include "plan/schedule.h"

typedef struct coefficient {
    int node, k;
} coefficient;

/* weight / (the step's k) x left x right, without the weight if it is 0, and without `right` if its
 * node is NO_NODE. */
typedef struct summand {
    coefficient left, right;
    int weight;
    bool is_subtracted;
} summand;

typedef enum step_kind {
    STEP_TIME,
    STEP_LOAD,
    STEP_CALL, /* the value of a function or a power */
    STEP_POWER,
    STEP_SUM
} step_kind;

typedef struct unrolled_step {
    step_kind kind;
    coefficient result;

    /* A STEP_SUM is summands first .. end - 1, over the divisor's value unless that is NO_NODE. */
    size_t first, end;
    bool starts_from_zero;
    int divisor;
} unrolled_step;

typedef struct unrolling {
    schedule needed;
    int depth;
    int *degrees; /* of each node: its coefficients beyond that are zero, and have no step */
    unrolled_step *steps; /* by rising k */
    summand *summands;
    size_t step_count, summand_count;
    long operations; /* roughly: the operands that are read */
} unrolling;

/* Add the outputs to `needed` between these two. For a depth above 1 the graph must have its
 * slopes. */
void unrolling_init(unrolling *self, const model *of, int depth);
void unrolling_complete(unrolling *self);
void unrolling_clear(unrolling *self);

static inline bool unrolling_is_zero(const unrolling *self, coefficient x)
{
    return x.k > self->degrees[x.node];
}

#endif
