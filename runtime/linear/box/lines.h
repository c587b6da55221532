/* Many banded systems of one shape, one in each vector lane. There is no pivoting. */
#ifndef IMEX_LINES_H
#define IMEX_LINES_H

#include "base/vector.h"

typedef struct imex_lines {
    size_t rows, width, lanes; /* `width` diagonals on each side of the main one */
    imex_real *values;         /* (2 width + 1) rows lanes */
} imex_lines;

/* Entry (i, j) of every system. */
static inline imex_real *imex_lines_entry(const imex_lines *self, size_t i, size_t j)
{
    return self->values + (i * (2 * self->width + 1) + self->width + j - i) * self->lanes;
}

/* False if a system needs pivoting. `scratch` is two rows of lanes. */
bool imex_lines_factorise(const imex_lines *self, imex_real *scratch);

/* The lanes of row i are at x[i]. */
void imex_lines_solve(const imex_lines *self, imex_real *const *x);

#endif
