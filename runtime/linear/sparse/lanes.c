#include "linear/sparse/lanes.h"

#include "base/vector.h"

#include <stdlib.h>

/* A head of so many bytes, then the reals, then the ints. */
static void *take_block(imex_real **first_real, size_t head, size_t reals, size_t ints)
{
    const size_t before = head / sizeof(imex_real) + 1;
    imex_real *block = calloc(1, (before + reals) * sizeof(imex_real) + ints * sizeof(int));
    *first_real = block ? block + before : NULL;
    return block;
}

imex_sparse_factors *imex_sparse_factors_create(size_t n, size_t in_lower, size_t in_upper)
{
    const size_t reals = n + in_lower + in_upper, ints = 4 * n + 2 + in_lower + in_upper;
    imex_real *values = NULL;
    imex_sparse_factors *self = take_block(&values, sizeof *self, reals, ints);
    if (!self)
        return NULL;

    int *starts = (int *)(values + reals), *orders = starts + 2 * n + 2, *rows = orders + 2 * n;
    *self = (imex_sparse_factors){
        .n = n,
        .lower = {starts, rows, values + n, false},
        .upper = {starts + n + 1, rows + in_lower, values + n + in_lower, false},
        .rows = orders,
        .columns = orders + n,
        .scales = values};
    return self;
}

/* Line k is row k of L, and line 2 n - 1 - k row k of U, without their diagonals. Zeros make each
 * line's length even. */
struct imex_sparse_program {
    size_t n;
    size_t *starts;
    imex_real *values, *scales, *inverse_diagonal;
    int *places, *rows, *columns;
};

/* Counts each entry in its line's end, or, once those are cursors, stores it there. */
static void deal(imex_sparse_program *self, imex_triangle from, bool stores)
{
    for (size_t k = 0; k < self->n; k++)
        for (int p = from.starts[k]; p < from.starts[k + 1]; p++) {
            const size_t i = from.is_transposed ? k : (size_t)from.rows[p],
                         j = from.is_transposed ? (size_t)from.rows[p] : k;
            const size_t line = i > j ? i : 2 * self->n - 1 - i;
            if (i == j) {
                self->inverse_diagonal[j] = 1 / from.values[p]; /* U comes last */
                continue;
            }
            const size_t place = self->starts[line + 1]++;
            if (stores) {
                self->values[place] = from.values[p];
                self->places[place] = (int)j;
            }
        }
}

imex_sparse_program *imex_sparse_program_create(const imex_sparse_factors *factors)
{
    const size_t n = factors->n,
                 room = (size_t)factors->lower.starts[n] + (size_t)factors->upper.starts[n];
    imex_real *reals = NULL;
    imex_sparse_program *self =
        take_block(&reals, sizeof *self + (2 * n + 1) * sizeof(size_t), room + 2 * n, room + 2 * n);
    if (!self)
        return NULL;
    int *ints = (int *)(reals + room + 2 * n);
    *self = (imex_sparse_program){
        n,    (size_t *)(self + 1), reals,          reals + room, reals + room + n,
        ints, ints + room,          ints + room + n};
    deal(self, factors->lower, false);
    deal(self, factors->upper, false);
    for (size_t line = 0, start = 0; line < 2 * n; line++) {
        const size_t length = self->starts[line + 1];
        self->starts[line + 1] = start + length % 2;
        self->places[start] = (int)(line < n ? line : 2 * n - 1 - line);
        start += length + length % 2;
    }
    deal(self, factors->lower, true);
    deal(self, factors->upper, true);
    for (size_t k = 0; k < n; k++)
        self->scales[k] = 1 / factors->scales[k];
    memcpy(self->rows, factors->rows, n * sizeof(int));
    memcpy(self->columns, factors->columns, n * sizeof(int));
    return self;
}

/* Two sums, of the even and the odd entries, hide the latency of the additions. */
IMEX_SPECIALISED void reduce(const imex_sparse_program *self, size_t line, imex_real *x, size_t row,
                             imex_real factor, size_t width)
{
    const size_t first = self->starts[line], end = self->starts[line + 1];
    if (width == 1) {
        imex_real even = x[row], odd = 0;
        for (size_t p = first; p < end; p += 2) {
            even -= self->values[p] * x[self->places[p]];
            odd += self->values[p + 1] * x[self->places[p + 1]];
        }
        x[row] = factor * (even - odd);
        return;
    }
    const size_t quartets = width / 4, last = quartets - 1;
    vector_quartet *all = (vector_quartet *)x, *own = all + row * quartets;
    vector_quartet even_low = own[0], even_high = own[last], odd_low = {0}, odd_high = {0};
    for (size_t p = first; p < end; p += 2) {
        const vector_quartet *a = all + (size_t)self->places[p] * quartets,
                             *b = all + (size_t)self->places[p + 1] * quartets;
        even_low -= self->values[p] * a[0];
        even_high -= self->values[p] * a[last];
        odd_low += self->values[p + 1] * b[0];
        odd_high += self->values[p + 1] * b[last];
    }
    own[0] = factor * (even_low - odd_low);
    own[last] = factor * (even_high - odd_high);
}

/* Lanes beyond `count` repeat the first vector. */
IMEX_SPECIALISED void substitute(const imex_sparse_program *self, imex_real *restrict x,
                                 size_t count, imex_real *restrict lanes, size_t width)
{
    const size_t n = self->n;
    for (size_t k = 0; k < n; k++)
        for (size_t lane = 0; lane < width; lane++)
            lanes[k * width + lane] =
                self->scales[k] * x[(lane < count ? lane * n : 0) + (size_t)self->rows[k]];
    for (size_t k = 0; k < n; k++)
        reduce(self, k, lanes, k, 1, width);
    for (size_t k = n; k-- > 0;)
        reduce(self, 2 * n - 1 - k, lanes, k, self->inverse_diagonal[k], width);
    for (size_t k = 0; k < n; k++)
        for (size_t lane = 0; lane < count; lane++)
            x[lane * n + (size_t)self->columns[k]] = lanes[k * width + lane];
}

IMEX_DISPATCHED static void solve_some(const imex_sparse_program *self, imex_real *x, size_t count,
                                       imex_real *scratch)
{
    if (count == 1)
        substitute(self, x, 1, scratch, 1);
    else if (count <= IMEX_SPARSE_LANES / 2)
        substitute(self, x, count, scratch, IMEX_SPARSE_LANES / 2);
    else
        substitute(self, x, count, scratch, IMEX_SPARSE_LANES);
}

void imex_sparse_program_solve(const imex_sparse_program *self, imex_real *x, size_t count,
                               imex_real *scratch)
{
    for (size_t done = 0; done < count; done += IMEX_SPARSE_LANES)
        solve_some(self, x + done * self->n,
                   count - done < IMEX_SPARSE_LANES ? count - done : IMEX_SPARSE_LANES, scratch);
}
