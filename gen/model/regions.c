#include "model/regions.h"

#include "support/memory.h"

void regions_add(regions *self, region added)
{
    self->items = memory_grow(self->items, self->count, sizeof added);
    self->items[self->count++] = added;
}

static double volume(box entries, int dimensions)
{
    double product = 1;
    for (int d = 0; d < dimensions; d++)
        product *= (double)interval_length(entries.sides[d]);
    return product;
}

static box meet(box a, const box *b)
{
    for (int d = 0; d < MOST_DIMENSIONS; d++)
        a.sides[d] = interval_meet(a.sides[d], b->sides[d]);
    return a;
}

/* A slab lies beyond one face of the state. */
static bool cover_slab(regions *cover, cover_fault *fault, const model_state *state,
                       const regions *boundaries, box slab, int dimension)
{
    const size_t first = cover->count;
    double covered = 0;
    for (size_t k = 0; k < boundaries->count; k++) {
        const region piece = {boundaries->items[k].boundary,
                              meet(boundaries->items[k].entries, &slab)};
        if (volume(piece.entries, state->dimensions) == 0)
            continue;
        for (size_t j = first; j < cover->count; j++)
            if (volume(meet(cover->items[j].entries, &piece.entries), state->dimensions) > 0) {
                *fault = (cover_fault){.overlapping = piece.boundary};
                return false;
            }
        covered += volume(piece.entries, state->dimensions);
        regions_add(cover, piece);
    }
    if (covered == volume(slab, state->dimensions))
        return true;
    const interval beyond = slab.sides[dimension];
    const bool is_below = beyond.low < state->ranges[dimension].low;
    *fault = (cover_fault){.dimension = dimension, .index = is_below ? beyond.low : beyond.high};
    return false;
}

bool regions_cover(regions *cover, cover_fault *fault, const model_state *state,
                   const regions *boundaries, box reached, bool may_wrap)
{
    box rest = reached;
    for (int d = 0; d < state->dimensions; d++) {
        if (may_wrap && state->is_periodic[d])
            continue;
        const interval range = state->ranges[d];
        const interval outside[] = {{EVERYWHERE.low, range.low - 1},
                                    {range.high + 1, EVERYWHERE.high}};
        for (int face = 0; face < 2; face++) {
            box slab = rest;
            slab.sides[d] = interval_meet(rest.sides[d], outside[face]);
            if (!cover_slab(cover, fault, state, boundaries, slab, d))
                return false;
        }
        rest.sides[d] = interval_meet(rest.sides[d], range);
    }
    if (volume(rest, state->dimensions) > 0)
        regions_add(cover, (region){NULL, rest});
    return true;
}
