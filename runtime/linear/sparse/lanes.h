/* A copy of real sparse factors, for solving with many right-hand sides side by side. The
 * libraries' own solves are scalar. */
#ifndef IMEX_SPARSE_LANES_H
#define IMEX_SPARSE_LANES_H

#include "imex.h"

#include <stdbool.h>

enum { IMEX_SPARSE_LANES = 8 };

/* By columns, or if it is transposed by rows. */
typedef struct imex_triangle {
    int *starts, *rows;
    imex_real *values;
    bool is_transposed;
} imex_triangle;

/* Row k of L U is row `rows[k]` of the matrix over scales[k], and column k is `columns[k]`. */
typedef struct imex_sparse_factors {
    size_t n;
    imex_triangle lower, upper;
    int *rows, *columns;
    imex_real *scales;
} imex_sparse_factors;

/* One block, for free(); NULL for want of memory. */
imex_sparse_factors *imex_sparse_factors_create(size_t n, size_t in_lower, size_t in_upper);

/* The same by rows, in the order of their use, which a solve reads straight through. */
typedef struct imex_sparse_program imex_sparse_program;

/* Also one block, or NULL. */
imex_sparse_program *imex_sparse_program_create(const imex_sparse_factors *factors);

/* `scratch` is IMEX_SPARSE_LANES vectors. Each vector gets the bits that it would get alone. */
void imex_sparse_program_solve(const imex_sparse_program *self, imex_real *x, size_t count,
                               imex_real *scratch);

#endif
