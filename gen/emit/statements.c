#include "emit/statements.h"

#include "emit/loops.h"
#include "emit/spelling.h"

typedef struct printer {
    c_writer c;
    const schedule *plan;
    const node *nodes;
    int piece;
    int open; /* the innermost loop of an output that has not been closed */
    bool higher;
    precision reals;
} printer;

static bool varies(const printer *self, int v) { return graph_varies(&self->c.of->graph, v); }

static void write_slot(printer *self, int v)
{
    text_format(self->c.output, "%ld", schedule_slot(self->plan, v));
    write_pass_number(&self->c, self->nodes[v].scope);
}

static void write_kept(printer *self, const char *row, int v)
{
    text_add(self->c.output, row);
    text_add(self->c.output, "[");
    write_slot(self, v);
    text_add(self->c.output, "]");
}

static void write_whole_series(printer *self, int v)
{
    text_add(self->c.output, "w0 + ");
    write_slot(self, v);
}

/* A varying node's current coefficient, or a constant one's value. */
static void write_operand(printer *self, int v)
{
    const node *x = &self->nodes[v];
    text *output = self->c.output;
    if (x->op == OP_NUMBER || x->op == OP_PI) {
        write_literal(output, x, self->reals);
    } else if (x->op == OP_PARAMETER) {
        text_format(output, "p[%d]", x->which);
    } else if (x->op == OP_INDEX) {
        text_add(output, "(imex_real)(");
        write_affine(&self->c, &x->index[0]);
        text_add(output, ")");
    } else if (schedule_slot(self->plan, v) == NO_SLOT) {
        text_format(output, "v%d", v);
    } else {
        write_kept(self, self->higher && !varies(self, v) ? "w0" : "w", v);
    }
}

/* In the pattern, a, b and v stand for the operands and the node: after $ what write_operand gives,
 * and after & their series. */
static void write_pattern(printer *self, const char *pattern, int v)
{
    const node *x = &self->nodes[v];
    for (; *pattern; pattern++) {
        if (*pattern != '$' && *pattern != '&') {
            text_add_bytes(self->c.output, pattern, 1);
            continue;
        }
        const bool is_series = *pattern++ == '&';
        const int meant = *pattern == 'a' ? x->a : *pattern == 'b' ? x->b : v;
        (is_series ? write_whole_series : write_operand)(self, meant);
    }
}

static void write_value(printer *self, int v)
{
    const node *x = &self->nodes[v];
    const rules *row = operation_rules(x->op);
    if (row->c_function) {
        write_function_name(self->c.output, x, self->reals);
        write_pattern(self, row->operands == 1 ? "($a)" : "($a, $b)", v);
    } else {
        write_pattern(self, row->c_formula, v);
    }
}

/* For k > 0. A constant has only its coefficient 0. */
static bool vanishes(const printer *self, const recurrence_term *term, int v)
{
    const graph *nodes = &self->c.of->graph;
    if (varies(self, graph_role(nodes, v, term->left)))
        return false;
    return term->kind == TERM_COEFFICIENT || term->first > 0 ||
           !varies(self, graph_role(nodes, v, term->right));
}

/* The loops over j are those of imex_taylor.h. */
static void write_term(printer *self, const recurrence_term *term, int v)
{
    const graph *nodes = &self->c.of->graph;
    const int left = graph_role(nodes, v, term->left), right = graph_role(nodes, v, term->right);
    text *output = self->c.output;
    if (vanishes(self, term, v)) {
        text_add(output, "0");
    } else if (term->kind == TERM_COEFFICIENT) {
        write_operand(self, left);
    } else if (!varies(self, left) || !varies(self, right)) { /* one j is left, with weight 1 */
        write_operand(self, left);
        text_add(output, " * ");
        write_operand(self, right);
    } else {
        const bool is_chain = term->kind == TERM_CHAIN, skips_first = !is_chain && term->first > 0;
        text_format(output, "imex_taylor_%s(%s, row, ", is_chain ? "chain" : "product",
                    skips_first ? "k - 1" : "k");
        write_whole_series(self, left);
        text_add(output, skips_first ? " + row, " : ", ");
        write_whole_series(self, right);
        text_add(output, ")");
    }
}

static bool is_dropped(const printer *self, const recurrence *rule, int t, int v)
{
    const recurrence_term *term = &rule->terms[t];
    return term->kind == TERM_NONE ||
           (vanishes(self, term, v) && !recurrence_keeps_zero(rule, term));
}

static void write_terms(printer *self, const recurrence *rule, int v)
{
    bool is_first = true;
    for (int t = 0; t < MOST_TERMS; t++) {
        if (is_dropped(self, rule, t, v))
            continue;
        write_sign(self->c.output, rule->terms[t].is_subtracted, is_first);
        write_term(self, &rule->terms[t], v);
        is_first = false;
    }
}

static void write_quotient(printer *self, const recurrence *rule, int v)
{
    const int divisor = graph_role(&self->c.of->graph, v, rule->divisor);
    const bool is_sum = !is_dropped(self, rule, 1, v);
    text_add(self->c.output, is_sum ? "(" : "");
    write_terms(self, rule, v);
    text_add(self->c.output, is_sum ? ") / " : " / ");
    if (varies(self, divisor))
        write_kept(self, "w0", divisor);
    else
        write_operand(self, divisor);
}

/* The value, or coefficient k > 0. */
static void write_formula(printer *self, int v)
{
    const recurrence *rule = &operation_rules(self->nodes[v].op)->taylor;
    if (rule->form == TAYLOR_GIVEN) {
        text_add(self->c.output, self->c.of->states[self->nodes[v].which].is_table ? "w[" : "y[");
        write_position(&self->c, v);
        text_add(self->c.output, "]");
    } else if (!self->higher) {
        write_value(self, v);
    } else if (rule->form == TAYLOR_TIME) {
        text_add(self->c.output, "k == 1 ? h : 0");
    } else if (rule->form == TAYLOR_POWER) {
        write_pattern(self, "imex_taylor_power(k, row, &a, $b, &v)", v);
    } else if (rule->divisor == ROLE_NONE) {
        write_terms(self, rule, v);
    } else {
        write_quotient(self, rule, v);
    }
}

// NOLINTBEGIN(misc-no-recursion): MOST_LOOP_DEPTH bounds it
static void write_scope(printer *self, int of);

static void write_node(printer *self, int v)
{
    const node *x = &self->nodes[v];
    text *output = self->c.output;
    write_indent(&self->c);
    if (x->op == OP_PARAMETER) {
        write_pattern(self, "$v = isnan($v) ? $a : $v;\n", v);
        return;
    }
    if (schedule_slot(self->plan, v) == NO_SLOT)
        text_add(output, x->op == OP_SUM ? "imex_real " : "const imex_real ");
    write_pattern(self, x->op == OP_SUM ? "$v = 0;\n" : "$v = ", v);
    if (x->op != OP_SUM) {
        write_formula(self, v);
        text_add(output, ";\n");
        return;
    }
    write_scope_opening(&self->c, x->which);
    write_scope(self, x->which);
    write_indent(&self->c);
    write_pattern(self, "$v += ", v);
    write_formula(self, v);
    text_add(output, ";\n");
    write_scope_closing(&self->c);
}

static void write_scope(printer *self, int of)
{
    size_t count = 0;
    const scheduled_node *block = schedule_block(&count, self->plan, self->piece, of);
    for (size_t k = 0; k < count; k++)
        if (!self->higher || varies(self, block[k].node))
            write_node(self, block[k].node);
}

static void open_loops(printer *self, int innermost)
{
    if (innermost == self->open)
        return;
    open_loops(self, self->c.of->graph.scopes.items[innermost].parent);
    write_scope_opening(&self->c, innermost);
    write_scope(self, innermost);
    self->open = innermost;
}
// NOLINTEND(misc-no-recursion)

/* Outputs that follow each other share the loops that lie around both. */
static void close_loops_outside(printer *self, int next)
{
    const scope *scopes = self->c.of->graph.scopes.items;
    while (self->open != next) {
        if (scopes[next].depth > scopes[self->open].depth) {
            next = scopes[next].parent;
        } else {
            write_scope_closing(&self->c);
            self->open = scopes[self->open].parent;
        }
    }
}

static void write_output(printer *self, const scheduled_output *output)
{
    close_loops_outside(self, output->scope);
    open_loops(self, output->scope);
    write_indent(&self->c);
    text_add(self->c.output, "out[");
    if (output->entry != NO_NODE)
        write_position(&self->c, output->entry);
    else
        text_format(self->c.output, "%ld", output->position);
    text_add(self->c.output, "] = ");
    write_pattern(self, self->higher && !varies(self, output->value) ? "0;\n" : "$v;\n",
                  output->value);
}

void write_statements(text *output, const schedule *plan, int piece, bool higher, precision reals)
{
    printer self = {
        {output, plan->of, 1}, plan, plan->of->graph.nodes, piece, ROOT_SCOPE, higher, reals};
    write_scope(&self, ROOT_SCOPE);
    for (size_t k = 0; k < plan->output_count && plan->goal != FOR_PARAMETERS; k++)
        if (plan->outputs[k].piece == piece)
            write_output(&self, &plan->outputs[k]);
    close_loops_outside(&self, ROOT_SCOPE);
}
