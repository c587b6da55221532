#include "linear/sparse/diagonals.h"

enum {
    QUARTETS = 4,
    BLOCK = 4 * QUARTETS,
    EMPTIEST = 6
}; /* a diagonal pays if one entry in so many is there */

/* Turns the tally of each diagonal that is kept into its number, and that of the others into -1. */
static void choose(imex_diagonals *self, int *tallies)
{
    const int n = (int)self->n;
    for (int offset = 1 - n; offset < n; offset++) {
        const bool is_kept = tallies[offset] > n / EMPTIEST && self->count < IMEX_MOST_DIAGONALS;
        self->stray_count += is_kept ? 0 : (size_t)tallies[offset];
        tallies[offset] = is_kept ? self->count : -1;
        if (is_kept)
            self->offsets[self->count++] = offset;
    }
}

static void place_entries(imex_diagonals *self, const imex_pattern *pattern, const int *numbers)
{
    size_t stray = 0;
    for (int i = 0; i < (int)self->n; i++)
        for (int p = pattern->row_starts[i]; p < pattern->row_starts[i + 1]; p++) {
            const int number = numbers[pattern->columns[p] - i];
            self->places[p] = number < 0 ? (size_t)self->count * self->n + stray
                                         : (size_t)number * self->n + (size_t)i;
            if (number < 0) {
                self->strays[stray][0] = i;
                self->strays[stray++][1] = pattern->columns[p];
            }
        }
}

imex_diagonals *imex_diagonals_create(const imex_pattern *pattern, imex_arena *arena)
{
    const size_t n = pattern->n;
    imex_diagonals *self = imex_arena_take(arena, 1, sizeof *self);
    int *tallies = imex_arena_take(arena, 2 * n, sizeof(int));
    if (!self || !tallies)
        return NULL;
    self->n = n;
    tallies += n;
    for (int i = 0; i < (int)n; i++)
        for (int p = pattern->row_starts[i]; p < pattern->row_starts[i + 1]; p++)
            tallies[pattern->columns[p] - i]++;
    choose(self, tallies);
    self->values = imex_arena_vectors(arena, 1, (size_t)self->count * n + self->stray_count);
    self->strays = imex_arena_take(arena, self->stray_count, sizeof *self->strays);
    self->places = imex_arena_take(arena, (size_t)pattern->row_starts[n], sizeof *self->places);
    if (arena->failed)
        return NULL;
    place_entries(self, pattern, tallies);
    return self;
}

void imex_diagonals_fill(imex_diagonals *self, const imex_pattern *pattern,
                         const imex_real *entries)
{
    for (int p = 0; p < pattern->row_starts[self->n]; p++)
        self->values[self->places[p]] = entries[p];
}

typedef struct product_of {
    imex_real *product;
    const imex_real *start, *x;
    imex_real factor;
} product_of;

IMEX_SPECIALISED void multiply_row(const imex_diagonals *self, product_of given, ptrdiff_t i)
{
    imex_real sum = 0;
    for (int d = 0; d < self->count; d++)
        if ((size_t)(i + self->offsets[d]) < self->n)
            sum += self->values[(size_t)d * self->n + (size_t)i] * given.x[i + self->offsets[d]];
    given.product[i] = given.start[i] + given.factor * sum;
}

/* A diagonal that misses all of these rows is passed over; false if one ends among them. */
IMEX_SPECIALISED bool multiply_block(const imex_diagonals *self, product_of given, ptrdiff_t i)
{
    const ptrdiff_t n = (ptrdiff_t)self->n;
    vector_quartet sums[QUARTETS] = {{0}};
    for (int d = 0; d < self->count; d++) {
        const ptrdiff_t column = i + self->offsets[d];
        if (column <= -BLOCK || column >= n)
            continue;
        if (column < 0 || column + BLOCK > n)
            return false;
        const vector_quartet *values = (const vector_quartet *)(self->values + d * n + i),
                             *x = (const vector_quartet *)(given.x + column);
#pragma GCC unroll 4
        for (size_t q = 0; q < QUARTETS; q++)
            sums[q] += values[q] * x[q];
    }
#pragma GCC unroll 4
    for (size_t q = 0; q < QUARTETS; q++)
        ((vector_quartet *)(given.product + i))[q] =
            ((const vector_quartet *)(given.start + i))[q] + given.factor * sums[q];
    return true;
}

IMEX_DISPATCHED static void multiply(const imex_diagonals *self, product_of given)
{
    for (size_t first = 0; first < self->n; first += BLOCK)
        if (first + BLOCK > self->n || !multiply_block(self, given, (ptrdiff_t)first))
            for (size_t i = first; i < first + BLOCK && i < self->n; i++)
                multiply_row(self, given, (ptrdiff_t)i);
}

void imex_diagonals_multiply(const imex_diagonals *self, imex_real *product, const imex_real *start,
                             imex_real factor, const imex_real *x)
{
    const imex_real *values = self->values + (size_t)self->count * self->n;
    multiply(self, (product_of){product, start, x, factor});
    for (size_t k = 0; k < self->stray_count; k++)
        product[self->strays[k][0]] += factor * values[k] * x[self->strays[k][1]];
}
