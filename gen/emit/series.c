#include "emit/series.h"

#include "emit/statements.h"
#include "model/functions.h"
#include "support/memory.h"

#include <stdlib.h>

typedef struct printer {
    text *output;
    const schedule *plan;
    const node *nodes;
    int *degrees; /* a node's coefficients beyond it are zero, and are not stored */
    long operations;
} printer;

static bool is_literal(const printer *self, int v)
{
    return self->nodes[v].op == OP_NUMBER || self->nodes[v].op == OP_PI ||
           self->nodes[v].op == OP_INDEX;
}

static bool has(const printer *self, int v, int k) { return k <= self->degrees[v]; }

static int degree_of(const printer *self, const node *x, int most)
{
    if (x->varies == IS_CONSTANT)
        return 0;
    switch (x->op) {
    case OP_TIME:
        return FLINT_MIN(1, most);
    case OP_NEGATE:
        return self->degrees[x->a];
    case OP_ADD:
    case OP_SUBTRACT:
        return FLINT_MAX(self->degrees[x->a], self->degrees[x->b]);
    case OP_MULTIPLY:
        return FLINT_MIN(self->degrees[x->a] + self->degrees[x->b], most);
    case OP_DIVIDE:
        return self->degrees[x->b] == 0 ? self->degrees[x->a] : most;
    default:
        return most;
    }
}

/* Writes `before`, and then coefficient k of the node. */
static void write_term(printer *self, const char *before, int v, int k)
{
    const node *x = &self->nodes[v];
    text_add(self->output, before);
    self->operations++;
    if (!has(self, v, k)) {
        text_add(self->output, "IMEX_NUMBER(0)");
    } else if (is_literal(self, v)) {
        text_add(self->output, "IMEX_NUMBER(");
        write_literal(self->output, x, PRECISION_DOUBLE);
        text_add(self->output, ")");
    } else if (x->op == OP_PARAMETER) {
        text_format(self->output, "p[%d]", x->which);
    } else {
        text_format(self->output, "v%d[%d]", v, k);
    }
}

/* The sum of a_j b_(k-j) from j = first on, each times j / k if it is for the chain rule. */
static void write_convolution(printer *self, const char *before, int a, int b, int first, int k,
                              bool is_chain)
{
    for (int j = first; j <= k; j++) {
        if (!has(self, a, j) || !has(self, b, k - j))
            continue;
        text_add(self->output, before);
        if (is_chain && j < k)
            text_format(self->output, "(imex_real)%d / %d * ", j, k);
        write_term(self, "", a, j);
        write_term(self, " * ", b, k - j);
        before = before[0] && before[1] == '-' ? before : " + ";
    }
}

static void write_sum(printer *self, const node *x, int k)
{
    const bool has_a = has(self, x->a, k), subtracts = x->op == OP_SUBTRACT;
    if (has_a)
        write_term(self, "", x->a, k);
    if (has(self, x->b, k))
        write_term(self, has_a ? (subtracts ? " - " : " + ") : (subtracts ? "-" : ""), x->b, k);
}

static void write_call(printer *self, const node *x)
{
    text_add(self->output, x->b == NO_NODE ? "IMEX_CALL(" : "IMEX_CALL_2(");
    write_function_name(self->output, x, PRECISION_DOUBLE);
    write_term(self, ", ", x->a, 0);
    if (x->b != NO_NODE)
        write_term(self, ", ", x->b, 0);
    text_add(self->output, ")");
}

static void write_power(printer *self, int v, int k)
{
    const node *x = &self->nodes[v];
    text_format(self->output, "IMEX_POWER(%d, ((const number[]){", k);
    for (int j = 0; j <= k; j++)
        write_term(self, j ? ", " : "", x->a, j);
    write_term(self, "}), ", x->b, 0);
    text_format(self->output, ", v%d)", v);
}

static void write_coefficient(printer *self, int v, int k)
{
    const node *x = &self->nodes[v];
    const model *of = self->plan->of;
    if (x->op == OP_TIME) {
        text_add(self->output, k ? "h" : "t");
    } else if (x->op == OP_LOAD) {
        text_format(self->output, "y[%ld]", k * of->size + of->states[x->which].offset);
    } else if (x->op == OP_NEGATE) {
        write_term(self, "-", x->a, k);
    } else if (x->op == OP_ADD || x->op == OP_SUBTRACT) {
        write_sum(self, x, k);
    } else if (x->op == OP_MULTIPLY) {
        write_convolution(self, "", x->a, x->b, 0, k, false);
    } else if (x->op == OP_DIVIDE) { /* from v b = a */
        write_term(self, "(", x->a, k);
        write_convolution(self, " - ", x->b, v, 1, k, false);
        write_term(self, ") / ", x->b, 0);
    } else if (k == 0) {
        write_call(self, x);
    } else if (x->op == OP_POWER) {
        write_power(self, v, k);
    } else { /* from v' = slope a' */
        text_add(self->output, "IMEX_NUMBER(0)");
        write_convolution(self, " + ", x->a, x->slope, 1, k, true);
    }
}

static void write_level(printer *self, int k)
{
    const schedule *plan = self->plan;
    for (int v = 0; v < plan->of->graph.count; v++)
        if (plan->nodes[v].is_live && has(self, v, k)) {
            text_format(self->output, "    v%d[%d] = ", v, k);
            write_coefficient(self, v, k);
            text_add(self->output, ";\n");
        }
    for (size_t j = 0; j < plan->outputs->count; j++) {
        text_format(self->output, "    out[%zu]", (size_t)k * plan->outputs->count + j);
        write_term(self, " = ", plan->outputs->items[j].value, k);
        text_add(self->output, ";\n");
    }
}

long write_series(text *output, model *of, const assignments *outputs, int depth)
{
    schedule plan;
    schedule_init(&plan, of, outputs, depth > 1 ? FOR_TAYLOR : FOR_ONE_PIECE, 0);
    printer self = {output, &plan, of->graph.nodes,
                    memory_zeroed((size_t)of->graph.count, sizeof(int)), 0};
    for (int v = 0; v < of->graph.count; v++) {
        self.degrees[v] = degree_of(&self, &self.nodes[v], depth - 1);
        if (plan.nodes[v].is_live)
            text_format(output, "    number v%d[%d] IMEX_MAY_BE_UNUSED;\n", v, self.degrees[v] + 1);
    }
    for (int k = 0; k < depth; k++)
        write_level(&self, k);
    free(self.degrees);
    schedule_clear(&plan);
    return self.operations;
}
