#include "model/copier.h"

#include "support/memory.h"

#include <stdlib.h>

void copier_init(copier *self, const graph *from, graph *to, const stand_in *stand_ins)
{
    *self = (copier){.from = from, .to = to, .stand_ins = stand_ins};
    self->nodes = memory_zeroed((size_t)from->count, sizeof *self->nodes);
    self->scopes = memory_zeroed((size_t)from->scopes.count, sizeof *self->scopes);
    for (int v = 0; v < from->count; v++)
        self->nodes[v] = NO_NODE;
}

void copier_clear(copier *self)
{
    free(self->nodes);
    free(self->scopes);
}

void copier_forget(copier *self, int depth)
{
    for (int v = 0; v < self->from->count; v++)
        if (self->from->nodes[v].depths >> depth)
            self->nodes[v] = NO_NODE;
}

static affine copy_index(copier *self, const affine *x)
{
    affine result = affine_constant(x->constant);
    for (int k = 0; k < AFFINE_TERMS && x->scopes[k]; k++)
        self->has_overflowed |=
            !affine_add(&result, x->factors[k], &self->scopes[x->scopes[k]].index);
    return result;
}

static int copy_load(copier *self, const node *x)
{
    affine indices[MOST_DIMENSIONS];
    for (int d = 0; d < MOST_DIMENSIONS; d++)
        indices[d] = copy_index(self, &x->index[d]);
    return graph_load(self->to, x->which, indices, MOST_DIMENSIONS);
}

static int load_stand_in(copier *self, const stand_in *stored)
{
    affine indices[MOST_DIMENSIONS];
    for (int d = 0; d < stored->dimensions; d++)
        indices[d] = self->scopes[stored->scopes[d]].index;
    return graph_load(self->to, stored->array, indices, stored->dimensions);
}

// NOLINTBEGIN(misc-no-recursion): the caller bounds the size of the graph
static int copy_sum(copier *self, const node *sum)
{
    const scope *old = &self->from->scopes.items[sum->which];
    scope_list *scopes = &self->to->scopes;
    const int parent = self->scopes[old->parent].inside;
    const affine first = copy_index(self, &old->first), last = copy_index(self, &old->last);
    if (old->is_guard && interval_holds(old->values, affine_values(&first, scopes))) {
        self->scopes[sum->which] = (scope_image){first, parent};
        return copier_copy(self, sum->a);
    }
    const int made = old->is_guard ? scopes_add_guard(scopes, parent, first, old->values)
                                   : scopes_add_loop(scopes, parent, first, last);
    if (interval_length(scopes->items[made].values) == 0)
        return graph_integer(self->to, 0);
    self->scopes[sum->which] = (scope_image){affine_index(made), made};
    return graph_sum(self->to, made, copier_copy(self, sum->a));
}

static int copy_operation(copier *self, const node *x)
{
    const int a = copier_copy(self, x->a), b = x->b == NO_NODE ? NO_NODE : copier_copy(self, x->b);
    /* A guard that never passes has left a zero. */
    if (x->op == OP_ADD && (graph_is_integer(self->to, a, 0) || graph_is_integer(self->to, b, 0)))
        return graph_add(self->to, a, b);
    return graph_operation(self->to, x->op, a, b);
}

static int copy_by_kind(copier *self, const node *x)
{
    switch (x->op) {
    case OP_NUMBER:
        return graph_number(self->to, &x->value);
    case OP_PI:
    case OP_TIME:
        return graph_leaf(self->to, x->op);
    case OP_INDEX:
        return graph_index(self->to, copy_index(self, &x->index[0]));
    case OP_PARAMETER:
        return graph_parameter(self->to, x->which, NO_NODE);
    case OP_LOAD:
        return copy_load(self, x);
    case OP_SUM:
        return copy_sum(self, x);
    default:
        return copy_operation(self, x);
    }
}

int copier_copy(copier *self, int v)
{
    if (self->nodes[v] == NO_NODE)
        self->nodes[v] = self->stand_ins && self->stand_ins[v].is_used
                             ? load_stand_in(self, &self->stand_ins[v])
                             : copy_by_kind(self, &self->from->nodes[v]);
    return self->nodes[v];
}
// NOLINTEND(misc-no-recursion)
