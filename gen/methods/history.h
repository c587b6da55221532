/* The polynomial P through the slopes of the last step, from which a method with a memory changes
 * its step. Time is in units of that step and counts from its end, so stage j lies at c_j - 1.
 *
 * P is the sum of d_k N_k(x), with the divided differences d_k taken from the last stage backward.
 * A stage of a step sigma times as long lies at x = sigma c, so N_k and its integral give the
 * coefficients of the change as polynomials in sigma. */
#ifndef HISTORY_H
#define HISTORY_H

#include "tableau/tableau.h"

enum { HISTORY_MOST_STAGES = 40 };

typedef struct history {
    slong count;
    fmpq *nodes;                         /* in the order of the differences */
    fmpq_poly_struct *basis, *integrals; /* N_k, and its integral from 0 */
} history;

/* True for a parallel GLM or a two-step method with distinct rational nodes, whose order P matches.
 */
bool history_suits(const tableau *method);

/* Why a table of one of those shapes does not suit, as a clause; or NULL. */
const char *history_obstacle(const tableau *method);

void history_init(history *self, const tableau *method);
void history_clear(history *self);

/* The weight of slope j in the integral of P from `from` to x. */
void history_weight(fmpq_t weight, const history *self, slong j, const fmpq_t from, const fmpq_t x);

/* With V = I the members of an ensemble would keep their differences for ever, which swamp the
 * estimate. So a change of step forms them all anew from one stage, and does not move them. */
bool history_gathers(const tableau *method);

/* For a parallel GLM. */
typedef struct history_errors {
    slong origin;        /* the stage with the least local error, at which it gathers */
    long estimate_scale; /* a power of two that makes the estimate no less than the local error */
    long estimate_gain;  /* roughly, from an error in a stage */
} history_errors;

history_errors history_find_errors(const tableau *method);

#endif
