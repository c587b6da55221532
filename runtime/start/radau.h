/* Radau IIA collocation on [0, 1], computed from its definition. A polynomial is given by its
 * values at the nodes, and is 0 at 0. */
#ifndef IMEX_RADAU_H
#define IMEX_RADAU_H

#include "base/real.h"

enum { IMEX_RADAU_STAGES = 8 * REAL_WIDTH };

typedef imex_real imex_radau_row[IMEX_RADAU_STAGES];

typedef struct imex_radau {
    imex_radau_row nodes;
    imex_radau_row integrate[IMEX_RADAU_STAGES];     /* A: from slopes to values */
    imex_radau_row differentiate[IMEX_RADAU_STAGES]; /* its inverse */
    imex_radau_row top[2]; /* the two highest Chebyshev coefficients, the highest first */
    imex_real gamma;       /* the geometric mean of A's eigenvalues */
} imex_radau;

void imex_radau_init(imex_radau *rule);

/* The weights of the polynomial's value and of its derivative at x. */
void imex_radau_weights(const imex_radau *rule, imex_real x, imex_radau_row value,
                        imex_radau_row slope);

#endif
