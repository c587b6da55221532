/* Collocation of the highest order: on the zeros of a Legendre polynomial (Gauss, even orders), or
 * of the difference of two (Radau IIA, odd orders). See Hairer and Wanner, "Solving ordinary
 * differential equations II", section IV.5. */
#ifndef LEGENDRE_H
#define LEGENDRE_H

#include "tableau/tableau.h"

/* Only an exact tie stays undecided at the last precision, and then either neighbour is nearest. */
enum { LEGENDRE_FIRST_BITS = 512, LEGENDRE_LAST_BITS = 1 << 17 };

static inline slong legendre_stages(long order) { return (order + 1) / 2; }

/* Its zeros are the nodes. */
void legendre_polynomial(fmpq_poly_t w, long order);

/* The method in balls. */
typedef struct legendre_rule {
    slong stages, precision;
    fmpq_poly_t w;
    arb_ptr nodes;
    arb_poly_struct *basis; /* 1 at its own node, and 0 at the others */
    arb_mat_t weights;      /* A, and b as one more row */
} legendre_rule;

/* The nodes rise from number `first`, and then from number 0. */
void legendre_rule_init(legendre_rule *self, long order, slong first, slong precision);
void legendre_rule_clear(legendre_rule *self);

/* Replaces A and b by a similar pair that is rational, and so has exactly the method's stability
 * function where the table has only balls. It serves nothing else. */
void legendre_make_rational_twin(tableau *method);

#endif
