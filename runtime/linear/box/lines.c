#include "linear/box/lines.h"

/* The diagonal of |L| |U| over that of the matrix; it is 1 for an M-matrix, whatever the scaling.
 */
#define MOST_GROWTH 300

static size_t first_of(const imex_lines *self, size_t i)
{
    return i > self->width ? i - self->width : 0;
}

static size_t end_of(const imex_lines *self, size_t i)
{
    return i + self->width < self->rows ? i + self->width + 1 : self->rows;
}

IMEX_SPECIALISED void subtract_product(imex_real *restrict x, const imex_real *restrict a,
                                       const imex_real *restrict b, size_t lanes)
{
    for (size_t k = 0; k < lanes; k++)
        x[k] -= a[k] * b[k];
}

IMEX_SPECIALISED void multiply(imex_real *restrict x, const imex_real *restrict a, size_t lanes)
{
    for (size_t k = 0; k < lanes; k++)
        x[k] *= a[k];
}

/* Leaves the reciprocal of the pivot, and in `growth` the diagonal of |L| |U| without it. */
IMEX_DISPATCHED static void eliminate_row(const imex_lines *self, size_t i,
                                          imex_real *restrict growth,
                                          imex_real *restrict inverse_size)
{
    const size_t lanes = self->lanes;
    imex_real *pivot = imex_lines_entry(self, i, i);
    for (size_t k = 0; k < lanes; k++) {
        inverse_size[k] = 1 / real_abs(pivot[k]);
        growth[k] = 0;
    }
    for (size_t j = first_of(self, i); j < i; j++) {
        imex_real *lower = imex_lines_entry(self, i, j);
        const imex_real *upper = imex_lines_entry(self, j, i);
        multiply(lower, imex_lines_entry(self, j, j), lanes);
        for (size_t column = j + 1; column < end_of(self, j); column++)
            subtract_product(imex_lines_entry(self, i, column), lower,
                             imex_lines_entry(self, j, column), lanes);
        for (size_t k = 0; k < lanes; k++)
            growth[k] += real_abs(lower[k] * upper[k]);
    }
    for (size_t k = 0; k < lanes; k++) {
        pivot[k] = 1 / pivot[k];
        growth[k] += 0 * pivot[k]; /* NaN after a pivot of zero */
    }
}

bool imex_lines_factorise(const imex_lines *self, imex_real *scratch)
{
    for (size_t i = 0; i < self->rows; i++) {
        eliminate_row(self, i, scratch, scratch + self->lanes);
        if (!(imex_vector_largest(scratch, scratch + self->lanes, self->lanes) <= MOST_GROWTH))
            return false;
    }
    return true;
}

/* Row i loses `count` terms from column j on, one or two in a pass, and is then divided if asked.
 */
IMEX_SPECIALISED void reduce(const imex_lines *self, imex_real *const *x, size_t i, size_t j,
                             size_t count, bool divides)
{
    const size_t lanes = self->lanes;
    for (; count > 2; count--, j++)
        subtract_product(x[i], imex_lines_entry(self, i, j), x[j], lanes);
    imex_real *restrict own = x[i];
    const imex_real *inverse = imex_lines_entry(self, i, i);
    if (count == 0) {
        if (divides)
            multiply(own, inverse, lanes);
        return;
    }
    const imex_real *a = imex_lines_entry(self, i, j), *b = a + lanes, *u = x[j],
                    *v = x[j + count - 1];
    if (count == 1) {
        IMEX_INDEPENDENT
        for (size_t k = 0; k < lanes; k++)
            own[k] = (own[k] - a[k] * u[k]) * (divides ? inverse[k] : 1);
        return;
    }
    IMEX_INDEPENDENT
    for (size_t k = 0; k < lanes; k++)
        own[k] = (own[k] - (a[k] * u[k] + b[k] * v[k])) * (divides ? inverse[k] : 1);
}

IMEX_DISPATCHED static void substitute(const imex_lines *self, imex_real *const *x)
{
    for (size_t i = 0; i < self->rows; i++)
        reduce(self, x, i, first_of(self, i), i - first_of(self, i), false);
    for (size_t i = self->rows; i-- > 0;)
        reduce(self, x, i, i + 1, end_of(self, i) - i - 1, true);
}

void imex_lines_solve(const imex_lines *self, imex_real *const *x) { substitute(self, x); }
