/* Splits collocation's Newton matrix I - A (x) hJ into independent factors I - a hJ.
 *
 * The unknowns are the Taylor coefficients 0 .. m-1 of the solution at each node other than 0.
 * With w the node polynomial, u = sum of a^k w^(k) satisfies u - a u' = w. So u's coefficients are
 * an eigenvector of A for the eigenvalue a, wherever u(0) = 0. */
#ifndef SPLITTING_H
#define SPLITTING_H

#include "exact/libraries.h"

/* Of each conjugate pair only the member above the real axis is kept, and its column of
 * `from_modes` is doubled, so that x = Re(from_modes to_modes x). */
typedef struct splitting {
    slong count;
    acb_mat_t shifts;     /* 1 x count */
    acb_mat_t to_modes;   /* count x unknowns */
    acb_mat_t from_modes; /* unknowns x count */
} splitting;

/* Every entry is a ball that rounds in only one way to so many bits. */
void splitting_init(splitting *self, const fmpq_mat_t nodes, const slong *counts, slong bits);

/* For f alone at the zeros of w, given as balls. A's eigenvalues must be simple, as the poles of a
 * Padé approximant to exp are. False if some entry needs a higher precision to round. */
bool splitting_init_at(splitting *self, const fmpq_poly_t w, arb_srcptr nodes, slong bits,
                       slong precision);

/* The shifts alone, of a product of distinct factors 1 - a z. */
void splitting_init_factors(splitting *self, const fmpq_poly_t product, slong bits);

void splitting_clear(splitting *self);

#endif
