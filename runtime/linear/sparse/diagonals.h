/* A sparse J for products. A grid's entries lie on a few diagonals, which need no indices. */
#ifndef IMEX_DIAGONALS_H
#define IMEX_DIAGONALS_H

#include "linear/sparse/pattern.h"

enum { IMEX_MOST_DIAGONALS = 48 };

typedef struct imex_diagonals {
    size_t n;
    int count;
    int offsets[IMEX_MOST_DIAGONALS]; /* column - row */
    imex_real *values;                /* a vector for each, by rows, and then the strays' */
    size_t stray_count;
    int (*strays)[2]; /* the row and column of each other entry */
    size_t *places;   /* among the values, of each of the user's entries */
} imex_diagonals;

/* NULL for want of memory. */
imex_diagonals *imex_diagonals_create(const imex_pattern *pattern, imex_arena *arena);
void imex_diagonals_fill(imex_diagonals *self, const imex_pattern *pattern,
                         const imex_real *entries);

/* product = start + factor J x; `start` may be the product. */
void imex_diagonals_multiply(const imex_diagonals *self, imex_real *product, const imex_real *start,
                             imex_real factor, const imex_real *x);

#endif
