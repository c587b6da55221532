#include "linear/sparse/diagonals.h"

enum { BLOCK = 256, EMPTIEST = 6 }; /* a diagonal pays if one entry in so many is there */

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

IMEX_DISPATCHED static void multiply_block(const imex_diagonals *self, imex_real *product,
                                           const imex_real *start, imex_real factor,
                                           const imex_real *x, ptrdiff_t first)
{
    const ptrdiff_t n = (ptrdiff_t)self->n, end = first + BLOCK < n ? first + BLOCK : n;
    imex_real sum[BLOCK] = {0};
    for (int d = 0; d < self->count; d++) {
        const ptrdiff_t offset = self->offsets[d], last = end < n - offset ? end : n - offset;
        const imex_real *values = self->values + d * n;
        for (ptrdiff_t i = first > -offset ? first : -offset; i < last; i++)
            sum[i - first] += values[i] * x[i + offset];
    }
    IMEX_INDEPENDENT
    for (ptrdiff_t i = first; i < end; i++)
        product[i] = start[i] + factor * sum[i - first];
}

void imex_diagonals_multiply(const imex_diagonals *self, imex_real *product, const imex_real *start,
                             imex_real factor, const imex_real *x)
{
    const imex_real *values = self->values + (size_t)self->count * self->n;
    for (size_t first = 0; first < self->n; first += BLOCK)
        multiply_block(self, product, start, factor, x, (ptrdiff_t)first);
    for (size_t k = 0; k < self->stray_count; k++)
        product[self->strays[k][0]] += factor * values[k] * x[self->strays[k][1]];
}
