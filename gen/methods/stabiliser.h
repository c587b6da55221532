/* The implicit term of a predictor-corrector: the sum of s_d H^d f_I^(d-1) at the new value, with
 * H = c h in the predictor and H = theta h in a corrector. A corrector subtracts the same term at
 * the previous sweep, so s and theta change how fast the sweeps converge, and not their limit. */
#ifndef STABILISER_H
#define STABILISER_H

#include "methods/family.h"

#define STABILISER_HELP "paper; tuned, for stiff problems; or undamped"

typedef enum stabiliser_kind {
    STABILISER_PAPER,
    STABILISER_TUNED,
    STABILISER_UNDAMPED
} stabiliser_kind;

/* On H y' = z y the predictor is at_start(z) / at_stage(z). */
typedef struct stabiliser {
    fmpq_poly_t at_stage; /* 1 - sum of s_d z^d: the Newton matrix */
    fmpq_poly_t at_start; /* what gives the predictor its order */
    fmpq_t theta;
} stabiliser;

/* From the blocks `stabiliser` and `theta`, which must be rational. Without them it is the papers'
 * backward Taylor sum, with theta = 1. */
void stabiliser_init(stabiliser *self, const tableau *method);
void stabiliser_clear(stabiliser *self);

/* Adds those blocks. Fails if none of the candidates gives stable and convergent sweeps. */
bool stabiliser_search(tableau *method, stabiliser_kind kind, failure *why);

/* Whether a stiff error outlasts a hundred steps. An estimate then passes it again and again, while
 * nonlinear terms turn it into a drift: on Robertson's problem, of a thousand tolerances. */
bool stabiliser_is_undamped(const tableau *method);
void stabiliser_warn_of_damping(tableau *method);

/* Stores the denominator of the Pade approximant of exp whose numerator has that degree. */
void stabiliser_store_pade(tableau *method, slong numerator_degree);

#endif
