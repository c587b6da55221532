#include "order/series.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

bool series_init(series *self, const scheme *method, forest_kind kind, anchor fixed)
{
    *self = (series){.method = method,
                     .trees.kind = kind,
                     .anchor = fixed,
                     .work = scalars_create(2, method->in)};
    for (int k = 0; k < 2; k++)
        self->gathered[k] = memory_zeroed((size_t)method->count, sizeof(scalar));
    self->has_start = !method->is_one_step;
    return !self->has_start || start_init(self);
}

void series_grow(series *self)
{
    forest_grow(&self->trees);
    self->known = memory_resize(self->known, (size_t)self->trees.count, sizeof *self->known);
    memset(self->known + self->capacity, 0,
           (size_t)(self->trees.count - self->capacity) * sizeof *self->known);
    self->capacity = self->trees.count;
}

void series_forget(series *self, int index)
{
    const scheme *method = self->method;
    coefficients *own = &self->known[index];
    scalars_free(own->slopes, method->stages * method->derivatives, method->in);
    scalars_free(own->stages, method->stages, method->in);
    scalars_free(own->inputs, (self->trees.trees[index].order + 1) * method->inputs + 1,
                 method->in);
    self->stored -= (double)(method->stages *
                             ((own->slopes ? method->derivatives : 0) + (own->stages != NULL)));
    *own = (coefficients){0};
}

void series_clear(series *self)
{
    const scheme *method = self->method;
    for (int index = 0; index < self->capacity; index++)
        series_forget(self, index);
    forest_clear(&self->trees);
    free(self->known);
    free(self->gathered[0]);
    free(self->gathered[1]);
    scalars_free(self->work, 2, method->in);
    scalars_free(self->constant, method->inputs, method->in);
    scalars_free(self->inverse, (method->inputs + 1) * (method->inputs + 1), method->in);
}

// NOLINTBEGIN(misc-no-recursion): the tree's order bounds it
static const scalar *stages_of(series *self, int index);

/* Along the exact flow from a stage, f's coefficient is the product of those of the branches, and
 * a branch's derivative is its own slope. Leibniz's rule gives the time derivatives. */
static void differentiate_product(scalar *product, series *self, const scalar *left,
                                  const scalar *value, const scalar *right, int count)
{
    arithmetic *in = self->method->in;
    fmpz_t binomial;
    fmpz_init(binomial);
    for (int k = 0; k < count; k++) {
        scalar_multiply(&product[k], &left[k], value, in);
        for (int j = 1; j <= k; j++) {
            if (scalar_is_zero(&left[k - j], in) || scalar_is_zero(&right[j - 1], in))
                continue;
            fmpz_bin_uiui(binomial, (ulong)k, (ulong)j);
            scalar_multiply(self->work, &left[k - j], &right[j - 1], in);
            scalar_multiply_whole(self->work, binomial, in);
            scalar_add(&product[k], 1, self->work, in);
        }
    }
    fmpz_clear(binomial);
}

static const scalar *slopes_of(series *self, int index)
{
    const scheme *method = self->method;
    const tree *whole = &self->trees.trees[index];
    const int count = method->derivatives;
    if (self->known[index].slopes)
        return self->known[index].slopes;
    scalar *slopes = self->known[index].slopes = scalars_create(method->stages * count, method->in);
    self->stored += (double)(method->stages * count);
    if (whole->order == 1) {
        for (slong i = 0; i < method->stages; i++)
            scalar_set_whole(&slopes[i * count], 1, method->in);
        return slopes;
    }
    const scalar *left = slopes_of(self, whole->left), *values = stages_of(self, whole->right);
    const scalar *right = slopes_of(self, whole->right);
    for (slong i = 0; i < method->stages; i++)
        differentiate_product(slopes + i * count, self, left + i * count, &values[i],
                              right + i * count, FLINT_MIN(count, whole->order));
    return slopes;
}

void series_sum_row(scalar *sum, series *self, int index, slong row, const scalar *inputs)
{
    const scheme *method = self->method;
    const scalar *slopes = slopes_of(self, index);
    slong count = 0;
    for (slong k = method->starts[row]; k < method->starts[row + 1]; k++) {
        const term *each = &method->terms[k];
        if (!term_has_colour(each, self->trees.trees[index].colour) ||
            (!each->derivative && !inputs))
            continue;
        self->gathered[0][count] = method->weights[k];
        self->gathered[1][count] =
            each->derivative ? slopes[each->source * method->derivatives + each->derivative - 1]
                             : inputs[each->source];
        count += !scalar_is_zero(&self->gathered[1][count], method->in);
    }
    scalar_dot(sum, self->gathered[0], self->gathered[1], count, method->in);
}

static const scalar *stages_of(series *self, int index)
{
    const scheme *method = self->method;
    const tree *whole = &self->trees.trees[index];
    if (whole->is_time)
        return method->nodes[whole->colour];
    if (self->known[index].stages)
        return self->known[index].stages;
    const scalar *inputs = self->has_start ? start_inputs(self, index) : NULL;
    scalar *stages = self->known[index].stages = scalars_create(method->stages, method->in);
    self->stored += (double)method->stages;
    for (slong i = 0; i < method->stages; i++)
        series_sum_row(&stages[i], self, index, i, inputs);
    return stages;
}

// NOLINTEND(misc-no-recursion)

/* node^order / gamma; NULL stands for 1. */
void series_exact(scalar *value, const series *self, int index, const scalar *node)
{
    arithmetic *in = self->method->in;
    const tree *whole = &self->trees.trees[index];
    scalar_set_whole(value, 1, in);
    scalar_multiply_whole(value, &whole->density, in);
    scalar_invert(value, value, in);
    for (int k = 0; k < whole->order && node; k++)
        scalar_multiply(value, value, node, in);
}

void series_residual(scalar *residual, series *self, int index, slong row)
{
    const scheme *method = self->method;
    const tree *whole = &self->trees.trees[index];
    const scalar *node = NULL;
    if (row < method->stages) {
        scalar_set(residual, &stages_of(self, index)[row], method->in);
        node = method->has_nodes ? &method->nodes[whole->colour][row] : &stages_of(self, 0)[row];
    } else if (self->has_start) {
        scalar_set(residual, &start_inputs(self, index)[(whole->order + 1) * method->inputs],
                   method->in);
        return;
    } else {
        series_sum_row(residual, self, index, row, NULL);
    }
    series_exact(&self->work[1], self, index, node);
    scalar_add(residual, -1, &self->work[1], method->in);
}
