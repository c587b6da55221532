#ifndef IMEX_PRODUCT_H
#define IMEX_PRODUCT_H

#include "imex.h"

/* c = a b, all by rows. The rows of b and c lie `stride` apart, and those of a `a_stride`. */
typedef struct imex_product {
    imex_real *c;
    const imex_real *a, *b;
    size_t rows, inner, columns;
    size_t a_stride, stride;
} imex_product;

/* The BLAS would start threads of its own, and has no quad. */
void imex_multiply_matrices(imex_product of);

#endif
