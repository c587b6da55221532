/* A short axis is diagonalised by a matrix, and a long one by FFTW. */
#include "linear/box/modes.h"

#include "linear/box/mirrors.h"
#include "linear/box/product.h"

enum { LEAST_PARTED = 18 }; /* points */

int imex_axis_fold(const imex_axis *axis, int *index)
{
    const int last = axis->side - 1;
    if (*index >= 0 && *index <= last)
        return 1;
    if (axis->is_periodic) {
        *index = (*index % axis->side + axis->side) % axis->side;
        return 1;
    }
    const imex_end end = axis->ends[*index > last];
    *index = *index < 0 ? -end.gap - *index : 2 * last + end.gap - *index;
    return *index < 0 || *index > last ? 0 : end.sign;
}

static size_t period_of(const imex_axis *axis)
{
    const int turns = axis->is_periodic ? 1 : axis->ends[0].sign == axis->ends[1].sign ? 2 : 4;
    return (size_t)(turns * imex_axis_length(axis));
}

/* If both ends are alike, each mode is even or odd about the middle. Sums and differences of
 * opposite points then part the matrix into two blocks of half its side. */
static size_t count_odd_modes(const imex_axis *axis)
{
    const imex_end *ends = axis->ends;
    const bool is_symmetric =
        axis->is_periodic || (ends[0].gap == ends[1].gap && ends[0].sign == ends[1].sign);
    return is_symmetric && axis->side >= LEAST_PARTED ? (size_t)(axis->side - axis->is_periodic) / 2
                                                      : 0;
}

static double work_of_matrices(const imex_axis *axis)
{
    return count_odd_modes(axis) > 0 ? 0.9 + 0.04 * axis->side : 0.09 * axis->side;
}

double imex_modes_work(const imex_axis *axis)
{
    return fmin(work_of_matrices(axis),
                axis->is_periodic ? INFINITY : imex_mirrors_work(axis, period_of(axis)));
}

static bool is_on_mirror(const imex_axis *axis, size_t j)
{
    return !axis->is_periodic && (j == 0 || j + 1 == (size_t)axis->side) &&
           axis->ends[j > 0].gap == 0;
}

/* The last axis is multiplied from the right, and any other from the left. */
static void fill_matrices(const imex_modes *self, bool is_last)
{
    const size_t m = (size_t)self->axis.side;
    for (size_t k = 0; k < m; k++) {
        const imex_mode mode = imex_mode_of(self, k);
        const imex_real scale =
            (2 * mode.wave % self->period ? 2 : 1) / imex_axis_length(&self->axis);
        for (size_t j = 0; j < m; j++) {
            const imex_real value = imex_modes_cosine(self, 4 * mode.wave * j + mode.phase);
            const imex_real weight = is_on_mirror(&self->axis, j) ? 0.5 : 1;
            self->matrices[IMEX_TO_MODES][is_last ? j * m + k : k * m + j] = weight * value;
            self->matrices[IMEX_FROM_MODES][is_last ? k * m + j : j * m + k] = scale * value;
        }
    }
}

static void fill_cosines(imex_real *cosines, size_t quarter)
{
    const imex_real step = IMEX_MATH(acos)(0) / (imex_real)quarter;
    for (size_t r = 0; r <= quarter; r++) {
        const imex_real value = IMEX_MATH(sin)((imex_real)(quarter - r) * step);
        cosines[2 * quarter - r] = cosines[2 * quarter + r] = -value;
        cosines[r] = cosines[(4 * quarter - r) % (4 * quarter)] = value;
    }
}

bool imex_modes_init(imex_modes *self, const imex_axis *axis, imex_arena *arena)
{
    *self = (imex_modes){.axis = *axis, .period = period_of(axis)};
    if (!(self->cosines = imex_arena_vectors(arena, 4, self->period)))
        return false;
    fill_cosines(self->cosines, self->period);
    return true;
}

bool imex_modes_ready(imex_modes *self, size_t inner, imex_arena *arena)
{
    const size_t m = (size_t)self->axis.side;
    if (imex_modes_work(&self->axis) < work_of_matrices(&self->axis))
        return imex_mirrors_init(self, arena);
    self->odd_count = count_odd_modes(&self->axis);
    for (int way = 0; way < 2; way++)
        self->matrices[way] = imex_arena_vectors(arena, m, m);
    if (!arena->failed)
        fill_matrices(self, inner == 1);
    return !arena->failed;
}

void imex_modes_release(imex_modes *self)
{
    for (int way = 0; way < 2; way++)
        imex_fourier_release(self->plans[way]);
}

IMEX_SPECIALISED void pair_up(imex_real *low, imex_real *high, imex_real sign)
{
    const imex_real a = *low, b = *high;
    *low = a + sign * b;
    *high = b - sign * a;
}

/* With the sign 1, opposite points become their sum and difference; with -1, an even and an odd
 * part become the values at both. */
IMEX_DISPATCHED static void pair_points(const imex_modes *self, imex_real *x, imex_blocks blocks,
                                        imex_real sign)
{
    const size_t m = (size_t)self->axis.side, pairs = self->odd_count, inner = blocks.inner;
    for (size_t block = 0; block < blocks.count; block++, x += m * inner) {
        imex_real *first = x + self->axis.is_periodic * inner, *last = x + (m - 1) * inner;
        if (inner == 1) {
            IMEX_INDEPENDENT
            for (size_t j = 0; j < pairs; j++)
                pair_up(first + j, last - j, sign);
            continue;
        }
        for (size_t j = 0; j < pairs * inner; j += inner) {
            IMEX_INDEPENDENT
            for (size_t i = 0; i < inner; i++)
                pair_up(first + j + i, last - j + i, sign);
        }
    }
}

/* By the diagonal block of the matrix from `first` to `end`. */
static void multiply(const imex_modes *self, imex_direction way, imex_real *to,
                     const imex_real *from, imex_blocks blocks, size_t first, size_t end)
{
    const size_t m = (size_t)self->axis.side, inner = blocks.inner, side = end - first;
    const imex_real *matrix = self->matrices[way] + first * (m + 1);
    if (inner == 1) {
        imex_multiply_matrices(
            (imex_product){to + first, from + first, matrix, blocks.count, side, side, m, m});
        return;
    }
    for (size_t k = 0, at = first * inner; k < blocks.count; k++, at += m * inner)
        imex_multiply_matrices(
            (imex_product){to + at, matrix, from + at, side, side, inner, m, inner});
}

void imex_modes_transform(const imex_modes *self, imex_direction way, imex_real *to,
                          imex_real *from, imex_blocks blocks, imex_real *scratch)
{
    const size_t m = (size_t)self->axis.side, even_count = m - self->odd_count;
    if (self->phases) {
        imex_mirrors_transform(self, way, to, from, blocks, scratch);
        return;
    }
    if (way == IMEX_TO_MODES)
        pair_points(self, from, blocks, 1);
    multiply(self, way, to, from, blocks, 0, even_count);
    multiply(self, way, to, from, blocks, even_count, m);
    if (way == IMEX_FROM_MODES)
        pair_points(self, to, blocks, -1);
}
