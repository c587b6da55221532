/* Allen-Cahn on the unit square with a manufactured solution that the five-point scheme has exactly
 * (Roberts, Sarshar and Sandu, section 6.2). */
#ifndef ALLEN_CAHN_H
#define ALLEN_CAHN_H

#include <imex.h>

#include <stdbool.h>

enum { ALLEN_CAHN_MOST_SIDE = 63 };

typedef struct allen_cahn {
    int side;                  /* inner points in each direction */
    bool reaction_is_implicit; /* which makes f_I nonlinear */
} allen_cahn;

/* Banded, with its Jacobian. Points to `grid`. */
imex_problem allen_cahn_problem(allen_cahn *grid);

typedef struct allen_cahn_pattern {
    int row_starts[ALLEN_CAHN_MOST_SIDE * ALLEN_CAHN_MOST_SIDE + 1];
    int columns[5 * ALLEN_CAHN_MOST_SIDE * ALLEN_CAHN_MOST_SIDE];
} allen_cahn_pattern;

imex_problem allen_cahn_sparse_problem(allen_cahn *grid, allen_cahn_pattern *pattern);

/* The Jacobian of f_I at u, times v. */
void allen_cahn_multiply(const allen_cahn *grid, const double *u, const double *v, double *product);

void allen_cahn_solution(const allen_cahn *grid, double t, double *u);
double allen_cahn_rms_error(const allen_cahn *grid, double t, const double *u);

#endif
