/* Stage-local partitioned two-step Runge-Kutta tables. Equation numbers are those of Tranquilli,
 * Ricketson, Haut and Hittinger, "Stage-local partitioned two-step Runge-Kutta methods". */
#ifndef TWO_STEP_H
#define TWO_STEP_H

#include "tableau/tableau.h"

/* Adds c, theta, v, w, and u, A and B of the valid values and of the ghosts; all zero. */
void two_step_add_blocks(tableau *method, slong stages);

typedef enum diagonal_rule { DIAGONAL_STAYS, DIAGONAL_MOVES } diagonal_rule;

/* Makes a table with the zeros of (3.2) meet the conditions of its order exactly, by the least
 * change. c, u and theta stay, and so do those zeros and the equality of the diagonal. False if
 * the nodes leave no solution. */
bool two_step_correct(tableau *method, diagonal_rule diagonal);

/* -1 < theta <= 1 */
bool two_step_is_zero_stable(const tableau *method, failure *why);

/* The published and designed tables, in the text form; NULL if there is none. */
const char *two_step_table(long order, bool is_local, bool is_designed);

#endif
