#include "linear/sparse_lanes.h"

#include "vector.h"

#include <stdlib.h>

imex_sparse_factors *imex_sparse_factors_create(size_t n, size_t in_lower, size_t in_upper)
{
    const size_t reals = n + in_lower + in_upper, ints = 4 * n + 2 + in_lower + in_upper;
    const size_t head = (sizeof(imex_sparse_factors) / sizeof(imex_real) + 1) * sizeof(imex_real);
    imex_sparse_factors *self = calloc(1, head + reals * sizeof(imex_real) + ints * sizeof(int));
    if (!self)
        return NULL;
    imex_real *values = (imex_real *)((char *)self + head);
    int *starts = (int *)(values + reals), *orders = starts + 2 * n + 2, *rows = orders + 2 * n;
    *self = (imex_sparse_factors){.n = n,
                                  .lower = {starts, rows, values + n},
                                  .upper = {starts + n + 1, rows + in_lower, values + n + in_lower},
                                  .rows = orders,
                                  .columns = orders + n,
                                  .scales = values};
    return self;
}

/* Subtracts entries first .. end - 1 of a column times the row `pivot` of x. */
IMEX_SPECIALISED void eliminate(imex_real *x, imex_triangle of, int first, int end,
                                const imex_real *pivot, size_t width)
{
    if (width == 1) {
        for (int p = first; p < end; p++)
            x[of.rows[p]] -= of.values[p] * *pivot;
        return;
    }
    const vector_quartet low = *(const vector_quartet *)pivot,
                         high = *(const vector_quartet *)(pivot + width - 4);
    for (int p = first; p < end; p++) {
        vector_quartet *row = (vector_quartet *)(x + (size_t)of.rows[p] * width);
        const imex_real value = of.values[p];
        row[0] -= value * low;
        if (width > 4)
            row[1] -= value * high;
    }
}

/* Lanes beyond `count` repeat the first vector. */
IMEX_SPECIALISED void substitute(const imex_sparse_factors *self, imex_real *restrict x,
                                 size_t count, imex_real *restrict lanes, size_t width)
{
    const size_t n = self->n;
    const imex_triangle lower = self->lower, upper = self->upper;
    for (size_t k = 0; k < n; k++)
        for (size_t lane = 0; lane < width; lane++)
            lanes[k * width + lane] =
                self->scales[k] * x[(lane < count ? lane * n : 0) + (size_t)self->rows[k]];
    for (size_t k = 0; k < n; k++)
        eliminate(lanes, lower, lower.starts[k] + 1, lower.starts[k + 1], lanes + k * width, width);
    for (size_t k = n; k-- > 0;) {
        const int diagonal = upper.starts[k + 1] - 1;
        vector_scale(lanes + k * width, upper.values[diagonal], width);
        eliminate(lanes, upper, upper.starts[k], diagonal, lanes + k * width, width);
    }
    for (size_t k = 0; k < n; k++)
        for (size_t lane = 0; lane < count; lane++)
            x[lane * n + (size_t)self->columns[k]] = lanes[k * width + lane];
}

IMEX_DISPATCHED static void solve_some(const imex_sparse_factors *self, imex_real *x, size_t count,
                                       imex_real *scratch)
{
    if (count == 1)
        substitute(self, x, 1, scratch, 1);
    else if (count <= IMEX_SPARSE_LANES / 2)
        substitute(self, x, count, scratch, IMEX_SPARSE_LANES / 2);
    else
        substitute(self, x, count, scratch, IMEX_SPARSE_LANES);
}

void imex_sparse_factors_solve(const imex_sparse_factors *self, imex_real *x, size_t count,
                               imex_real *scratch)
{
    for (size_t done = 0; done < count; done += IMEX_SPARSE_LANES)
        solve_some(self, x + done * self->n,
                   count - done < IMEX_SPARSE_LANES ? count - done : IMEX_SPARSE_LANES, scratch);
}
