#ifndef IMEX_PRODUCT_H
#define IMEX_PRODUCT_H

#include "imex.h"

/* c = a b, all by rows. The BLAS would start threads of its own, and has no quad. */
void imex_multiply_matrices(imex_real *c, const imex_real *a, const imex_real *b, size_t rows,
                            size_t inner, size_t columns);

#endif
