/* Van der Vorst, "Bi-CGSTAB: a fast and smoothly converging variant of Bi-CG for the solution of
 * nonsymmetric linear systems". Unlike GMRES it has the residual itself in every iteration, and so
 * can stop in the weighted maximum norm of the step control. */
#ifndef IMEX_KRYLOV_H
#define IMEX_KRYLOV_H

#include "linear/sparse/diagonals.h"
#include "linear/sparse/factoriser.h"

enum { IMEX_KRYLOV_VECTORS = 16 };

typedef struct imex_krylov {
    const imex_diagonals *jacobian;
    const imex_factor *factor; /* a complex system is solved as a real one of twice the size */
    const imex_factoriser *preconditioner;
    const void *factors;      /* the preconditioner's */
    const imex_real *weights; /* one for each unknown */
    imex_real *scratch;       /* IMEX_KRYLOV_VECTORS vectors, and then the preconditioner's */
} imex_krylov;

typedef struct imex_krylov_outcome {
    long iterations; /* each is one product and one preconditioning, so half of van der Vorst's */
    imex_real residual; /* relative; NaN if the iteration has left the range of the reals */
} imex_krylov_outcome;

/* Overwrites b with x. */
imex_krylov_outcome imex_krylov_solve(const imex_krylov *system, imex_real *x, imex_real tolerance,
                                      long most_iterations);

#endif
