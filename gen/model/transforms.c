#include "model/transforms.h"

#include "model/formulas.h"
#include "support/memory.h"

#include <stdlib.h>

void transform_add_slopes(model *of)
{
    formulas by_rule = {.graph = &of->graph};
    /* The loop also visits the nodes that it adds. */
    for (int v = 0; v < of->graph.count; v++)
        if (graph_varies(&of->graph, v))
            formulas_slope(&by_rule, v);
    formulas_clear(&by_rule);
}

void transform_join_parts(assignments *whole, model *of)
{
    graph *nodes = &of->graph;
    for (int i = 0; i < of->state_count; i++) {
        const int target = graph_load(nodes, i, NULL, 0);
        assignments_add(whole, (assignment){ROOT_SCOPE, target, graph_integer(nodes, 0)});
    }
    const assignments *parts[] = {&of->explicit_part, &of->implicit_part};
    for (int part = 0; part < 2; part++)
        for (size_t k = 0; k < parts[part]->count; k++) {
            const assignment *term = &parts[part]->items[k];
            assignment *sum = &whole->items[nodes->nodes[term->target].which];
            sum->value = graph_add(nodes, sum->value, term->value);
        }
}

/* Marks what the equations are made of; false if that has a loop. */
static bool mark_parts(bool *wanted, const graph *nodes, const assignments *equations)
{
    bool is_plain = true;
    assignments_mark_nodes(wanted, equations, nodes);
    for (size_t k = 0; k < equations->count; k++)
        is_plain &= equations->items[k].scope == ROOT_SCOPE;
    for (int v = 0; v < nodes->count; v++)
        is_plain &= !wanted[v] || nodes->nodes[v].op != OP_SUM;
    return is_plain;
}

/* The derivatives of the wanted ones among the first `count` nodes by the OP_LOAD node `by`. */
static void differentiate_forward(int *derivatives, formulas *by_rule, const bool *wanted,
                                  int count, int by)
{
    graph *nodes = by_rule->graph;
    const int zero = graph_integer(nodes, 0);
    for (int v = 0; v < count; v++) {
        const node *x = &nodes->nodes[v];
        if (!wanted[v])
            derivatives[v] = NO_NODE;
        else if (x->varies <= VARIES_IN_TIME || x->op == OP_LOAD)
            derivatives[v] = v == by ? graph_integer(nodes, 1) : zero;
        else
            derivatives[v] = formulas_derivative(by_rule, v, derivatives[x->a],
                                                 x->b == NO_NODE ? NO_NODE : derivatives[x->b]);
    }
}

bool transform_differentiate(jacobian *result, model *of, const assignments *equations)
{
    graph *nodes = &of->graph;
    const int count = nodes->count;
    formulas by_rule = {.graph = nodes};
    bool *wanted = memory_zeroed((size_t)count, sizeof *wanted);
    int *derivatives = memory_zeroed((size_t)count, sizeof *derivatives);
    const bool is_plain = mark_parts(wanted, nodes, equations);
    *result = (jacobian){0};
    for (int column = 0; column < of->state_count && is_plain; column++) {
        differentiate_forward(derivatives, &by_rule, wanted, count,
                              graph_load(nodes, column, NULL, 0));
        for (size_t k = 0; k < equations->count; k++) {
            const assignment *equation = &equations->items[k];
            const jacobian_entry entry = {nodes->nodes[equation->target].which, column,
                                          derivatives[equation->value]};
            if (graph_is_integer(nodes, entry.value, 0))
                continue;
            result->entries = memory_grow(result->entries, result->count, sizeof entry);
            result->entries[result->count++] = entry;
        }
    }
    free(wanted);
    free(derivatives);
    formulas_clear(&by_rule);
    return is_plain;
}
