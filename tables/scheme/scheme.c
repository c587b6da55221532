#include "scheme/scheme.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

void scheme_begin(scheme *self, arithmetic *in, slong stages, slong inputs, int colours)
{
    *self = (scheme){.in = in,
                     .stages = stages,
                     .inputs = inputs,
                     .derivatives = 1,
                     .colours = colours,
                     .has_nodes = true};
    self->starts = memory_zeroed((size_t)(stages + inputs + 2), sizeof *self->starts);
    for (int colour = 0; colour < COLOURS; colour++) {
        self->nodes[colour] = scalars_create(stages, in);
        self->meanings[colour] = (meaning){scalars_create(inputs, in), scalars_create(inputs, in),
                                           scalars_create(inputs, in)};
    }
}

static scalar *add_term(scheme *self, term where)
{
    if (self->count == self->capacity) {
        self->capacity = 2 * self->capacity + self->stages;
        scalar *larger = scalars_create(self->capacity, self->in);
        for (slong k = 0; k < self->count; k++)
            scalar_set(&larger[k], &self->weights[k], self->in);
        scalars_free(self->weights, self->count, self->in);
        self->weights = larger;
        self->terms = memory_resize(self->terms, (size_t)self->capacity, sizeof *self->terms);
    }
    self->in->work += 4;
    self->derivatives = FLINT_MAX(self->derivatives, where.derivative);
    self->terms[self->count] = where;
    return &self->weights[self->count++];
}

void scheme_add(scheme *self, term where, const scalar *weight)
{
    if (!scalar_is_zero(weight, self->in))
        scalar_set(add_term(self, where), weight, self->in);
}

void scheme_add_one(scheme *self, term where)
{
    scalar_set_whole(add_term(self, where), 1, self->in);
}

void scheme_end_row(scheme *self) { self->starts[++self->rows] = self->count; }

void scheme_clear(scheme *self)
{
    for (int colour = 0; colour < COLOURS; colour++) {
        scalars_free(self->nodes[colour], self->stages, self->in);
        scalars_free(self->meanings[colour].points, self->inputs, self->in);
        scalars_free(self->meanings[colour].values, self->inputs, self->in);
        scalars_free(self->meanings[colour].slopes, self->inputs, self->in);
    }
    scalars_free(self->weights, self->capacity, self->in);
    free(self->terms);
    free(self->starts);
}
