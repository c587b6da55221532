#include "model/scopes.h"

#include "support/memory.h"

#include <stdlib.h>

bool affine_add(affine *sum, long factor, const affine *x)
{
    affine result = {.constant = sum->constant + factor * x->constant};
    bool fits = labs(result.constant) <= MOST_INDEX;
    for (int a = 0, b = 0, used = 0; fits;) {
        const long left = a < AFFINE_TERMS ? sum->scopes[a] : 0,
                   right = b < AFFINE_TERMS ? x->scopes[b] : 0;
        const long next = left && (!right || left < right) ? left : right;
        if (!next)
            break;
        const long total =
            (left == next ? sum->factors[a++] : 0) + (right == next ? factor * x->factors[b++] : 0);
        fits = total == 0 || (used < AFFINE_TERMS && labs(total) <= MOST_INDEX);
        if (fits && total != 0) {
            result.scopes[used] = next;
            result.factors[used++] = total;
        }
    }
    if (fits)
        *sum = result;
    return fits;
}

/* The largest value of sign x. Replacing the innermost index by its own bound keeps track of
 * ranges that depend on each other, as in u[i - j] for j = 0..i. */
static long extreme(affine x, long sign, const scope_list *scopes)
{
    long offset = 0;
    for (int k = AFFINE_TERMS - 1; k >= 0; k--) {
        if (!x.scopes[k])
            continue;
        const scope *loop = &scopes->items[x.scopes[k]];
        const long factor = x.factors[k];
        const bool upward = sign * factor > 0;
        x.scopes[k] = x.factors[k] = 0;
        if (!loop->is_guard && affine_add(&x, factor, upward ? &loop->last : &loop->first))
            k = AFFINE_TERMS;
        else
            offset += factor * (upward ? loop->values.high : loop->values.low);
        if (labs(offset) > 4 * MOST_INDEX)
            return 4 * MOST_INDEX * sign;
    }
    return x.constant + offset;
}

interval affine_values(const affine *x, const scope_list *scopes)
{
    return (interval){extreme(*x, -1, scopes), extreme(*x, 1, scopes)};
}

long affine_evaluate(const affine *x, const long *indices)
{
    long value = x->constant;
    for (int k = 0; k < AFFINE_TERMS && x->scopes[k]; k++)
        value += x->factors[k] * indices[x->scopes[k]];
    return value;
}

int scopes_add_loop(scope_list *self, int parent, affine first, affine last)
{
    const interval values = {affine_values(&first, self).low, affine_values(&last, self).high};
    const int depth = self->count ? self->items[parent].depth + 1 : 0;
    self->items = memory_grow(self->items, (size_t)self->count, sizeof(scope));
    self->items[self->count] = (scope){parent, depth, first, last, values, .style = LOOP_PLAIN};
    return self->count++;
}

int scopes_add_guard(scope_list *self, int parent, affine index, interval admitted)
{
    const int added = scopes_add_loop(self, parent, index, index);
    self->items[added].values = interval_meet(self->items[added].values, admitted);
    self->items[added].is_guard = true;
    return added;
}

int scopes_outermost(const scope_list *self, int s)
{
    while (s != ROOT_SCOPE && self->items[s].parent != ROOT_SCOPE)
        s = self->items[s].parent;
    return s;
}

double scopes_passes(const scope_list *self, int s)
{
    double count = 1;
    for (; s != ROOT_SCOPE; s = self->items[s].parent)
        count *= self->items[s].is_guard ? 1 : (double)interval_length(self->items[s].values);
    return count;
}
