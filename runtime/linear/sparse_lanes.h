/* A copy of KLU's real factors, for solving with many right-hand sides side by side. KLU's own
 * solve is scalar. */
#ifndef IMEX_SPARSE_LANES_H
#define IMEX_SPARSE_LANES_H

#include "imex.h"

#include <stdbool.h>

enum { IMEX_SPARSE_LANES = 8 };

/* By columns. L has its unit diagonal first in each, and U the inverse of its own last. */
typedef struct imex_triangle {
    int *starts, *rows;
    imex_real *values;
} imex_triangle;

/* Row k of L U is row `rows[k]` of the matrix times scales[k], and column k is `columns[k]`. */
typedef struct imex_sparse_factors {
    size_t n;
    imex_triangle lower, upper;
    int *rows, *columns;
    imex_real *scales;
} imex_sparse_factors;

/* One block, for free(); NULL for want of memory. */
imex_sparse_factors *imex_sparse_factors_create(size_t n, size_t in_lower, size_t in_upper);

/* `scratch` is IMEX_SPARSE_LANES vectors. Each vector gets the bits that it would get alone. */
void imex_sparse_factors_solve(const imex_sparse_factors *self, imex_real *x, size_t count,
                               imex_real *scratch);

#endif
