/* The starting values of a method with several inputs, as B-series (Butcher, "General linear
 * methods"). They are right if a step turns them into the same series about y(h). Tree by tree that
 * is a linear system for their coefficient x and the miss:
 *
 *   (I - V) x + miss u = the step's terms in f - what the shift to y(h) adds,
 *
 * where u = V u are the inputs for y = 1. The anchor gives the last equation. */
#include "order/series.h"

#include "support/memory.h"

#include <stdlib.h>

/* Adds sign times a row's weights of the inputs. */
static void add_input_weights(scalar *target, int sign, const scheme *method, slong row)
{
    for (slong k = method->starts[row]; k < method->starts[row + 1]; k++)
        if (!method->terms[k].derivative && term_has_colour(&method->terms[k], IMPLICIT_COLOUR))
            scalar_add(&target[method->terms[k].source], sign, &method->weights[k], method->in);
}

/* Inverts I - V with a column beside it and the anchor's row below. */
static bool invert_bordered(scalar *inverse, const scheme *method, const scalar *column,
                            anchor fixed)
{
    const slong r = method->inputs, size = r + 1;
    scalar *system = scalars_create(size * size, method->in);
    for (slong k = 0; k < size * size; k++)
        scalar_set_whole(&inverse[k], k % (size + 1) == 0, method->in);
    for (slong i = 0; i < r; i++) {
        scalar_set_whole(&system[i * size + i], 1, method->in);
        add_input_weights(&system[i * size], -1, method, method->stages + i);
        scalar_set(&system[i * size + r], &column[i], method->in);
    }
    if (fixed == ANCHOR_LAST_STAGE)
        add_input_weights(&system[r * size], 1, method, method->stages - 1);
    else
        scalar_set_whole(&system[r * size], 1, method->in);
    const bool ok = scalars_solve(system, inverse, size, size, NULL, method->in);
    scalars_free(system, size * size, method->in);
    return ok;
}

/* u is not yet known, but some unit vector does as well for the border. */
static bool find_constant(series *self)
{
    const scheme *method = self->method;
    const slong r = method->inputs;
    bool found = false;
    for (slong tried = 0; tried < r && !found; tried++) {
        for (slong i = 0; i < r; i++)
            scalar_set_whole(&self->constant[i], i == tried, method->in);
        found = invert_bordered(self->inverse, method, self->constant, ANCHOR_LAST_STAGE);
    }
    for (slong i = 0; i < r; i++)
        scalar_set(&self->constant[i], &self->inverse[i * (r + 1) + r], method->in);
    return found;
}

bool start_init(series *self)
{
    const scheme *method = self->method;
    self->constant = scalars_create(method->inputs, method->in);
    self->inverse = scalars_create((method->inputs + 1) * (method->inputs + 1), method->in);
    return find_constant(self) &&
           invert_bordered(self->inverse, method, self->constant, self->anchor);
}

// NOLINTBEGIN(misc-no-recursion): the tree's order bounds it
/* Moving a series along the solution attaches a leaf anywhere, so its derivative at a tree is the
 * sum over the trees with one leaf fewer. */
static void shift_along_solution(scalar *taylor, series *self, int index)
{
    const slong r = self->method->inputs;
    const int order = self->trees.trees[index].order;
    int *smaller = memory_zeroed((size_t)order, sizeof *smaller);
    for (int count = forest_without_leaves(&self->trees, index, smaller); count-- > 0;) {
        const scalar *lower =
            smaller[count] == NO_TREE ? self->constant : start_inputs(self, smaller[count]);
        for (slong k = 0; k < order * r; k++)
            scalar_add(&taylor[r + k], 1, &lower[k], self->method->in);
    }
    for (slong k = r; k < (order + 1) * r; k++)
        scalar_scale(&taylor[k], 1, k / r, self->method->in);
    free(smaller);
}

const scalar *start_inputs(series *self, int index)
{
    const scheme *method = self->method;
    const tree *whole = &self->trees.trees[index];
    const slong r = method->inputs, last = method->stages - 1, length = (whole->order + 1) * r;
    if (self->known[index].inputs)
        return self->known[index].inputs;
    scalar *taylor = self->known[index].inputs = scalars_create(length + 1, method->in);
    scalar *sides = scalars_create(r + 2, method->in);
    self->stored += (double)length;
    shift_along_solution(taylor, self, index);
    for (slong i = 0; i < r; i++) {
        series_sum_row(&sides[i], self, index, method->stages + i, NULL);
        for (slong k = r + i; k < length; k += r)
            scalar_add(&sides[i], -1, &taylor[k], method->in);
    }
    if (self->anchor == ANCHOR_LAST_STAGE) {
        series_exact(&sides[r], self, index,
                     method->has_nodes ? &method->nodes[whole->colour][last] : NULL);
        series_sum_row(&sides[r + 1], self, index, last, NULL);
        scalar_add(&sides[r], -1, &sides[r + 1], method->in);
    }
    for (slong i = 0; i <= r; i++)
        scalar_dot(&taylor[i < r ? i : length], &self->inverse[i * (r + 1)], sides, r + 1,
                   method->in);
    scalars_free(sides, r + 2, method->in);
    return taylor;
}

// NOLINTEND(misc-no-recursion)

void start_constant_residual(scalar *residual, const series *self, slong row)
{
    const scheme *method = self->method;
    scalar *weights = scalars_create(method->inputs + 1, method->in),
           *one = weights + method->inputs;
    add_input_weights(weights, 1, method, row);
    scalar_dot(residual, weights, self->constant, method->inputs, method->in);
    scalar_set_whole(one, 1, method->in);
    scalar_add(residual, -1, row < method->stages ? one : &self->constant[row - method->stages],
               method->in);
    scalars_free(weights, method->inputs + 1, method->in);
}
