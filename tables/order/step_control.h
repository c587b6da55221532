/* What a method with a memory does under step control: its change of step, and its estimate. Only
 * numbers come from the derivation. They are applied as a kernel applies them, to solutions that
 * are powers of t, and the results are compared as polynomials in the ratio of the steps. */
#ifndef STEP_CONTROL_H
#define STEP_CONTROL_H

#include "methods/history.h"

typedef struct control_numbers {
    history past;
    bool gathers;         /* of a parallel GLM: all external stages are formed anew ... */
    slong origin;         /* ... from this stage */
    fmpq *quadratures[2]; /* of a two-step method: over the slopes' own step, and over the next */
} control_numbers;

typedef struct control_verdict {
    long change_order;   /* the highest degree of y up to which a change is exact, for all ratios */
    long estimate_order; /* the same for an estimate of zero; it goes as h^(estimate_order + 1) */
    bool may_be_blind;   /* the estimate's leading term may vanish at some positive ratio */
    long promised_order; /* what the kernel assumes of both */
} control_verdict;

/* The method must suit a history, and its `order` be the verified one. */
void control_numbers_init(control_numbers *self, const tableau *method);
void control_numbers_clear(control_numbers *self);

control_verdict control_check(const tableau *method, const control_numbers *numbers);

static inline bool control_holds(const control_verdict *found)
{
    return FLINT_MIN(found->change_order, found->estimate_order) >= found->promised_order;
}

#endif
