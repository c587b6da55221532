#include "emit/statements.h"

#include "emit/loops.h"
#include "model/functions.h"

#include <float.h>

enum { LONGEST_COMMENT = 40 };

typedef struct printer {
    c_writer c;
    const schedule *plan;
    const node *nodes;
    int piece;
    bool higher;
    precision reals;
} printer;

static bool varies(const printer *self, int v) { return self->nodes[v].varies != IS_CONSTANT; }

void write_literal(text *output, const node *x, precision reals)
{
    if (x->op == OP_INDEX) {
        text_format(output, "%ld", (long)x->index[0].constant);
        return;
    }
    text exact = {0};
    mpfr_t rounded;
    mpfr_init2(rounded, precision_bits(reals));
    if (x->op == OP_PI) {
        mpfr_const_pi(rounded, MPFR_RNDN);
        text_add(&exact, "pi");
    } else {
        fmpq_get_mpfr(rounded, &x->value, MPFR_RNDN);
        rational_write(&exact, &x->value);
    }
    const bool is_negative = mpfr_sgn(rounded) < 0;
    text_add(output, is_negative ? "(" : "");
    if (x->op == OP_NUMBER && fmpz_is_one(fmpq_denref(&x->value)) && exact.length < DBL_DIG &&
        reals == PRECISION_DOUBLE) {
        text_format(output, "%s.0", exact.bytes);
    } else {
        text_add(output, is_negative ? "-" : "");
        precision_write_literal(output, rounded, reals);
        if (exact.length <= LONGEST_COMMENT)
            text_format(output, " /* %s */", exact.bytes);
    }
    text_add(output, is_negative ? ")" : "");
    mpfr_clear(rounded);
    text_clear(&exact);
}

void write_function_name(text *output, const node *x, precision reals)
{
    const bool is_power = x->op == OP_POWER, is_quad = reals == PRECISION_QUAD;
    const bool has_prefix = !is_power && (x->which == FUNCTION_ABS || x->which >= FUNCTION_MIN);
    text_format(output, "%s%s%s%s", is_quad ? "IMEX_MATH(" : "", has_prefix ? "f" : "",
                is_power ? "pow" : function_names[x->which], is_quad ? ")" : "");
}

static void write_slot(printer *self, int v)
{
    text_format(self->c.output, "%ld", self->plan->nodes[v].slot);
    write_pass_number(&self->c, self->nodes[v].scope);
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
    } else if (self->plan->nodes[v].slot == NO_SLOT) {
        text_format(output, "v%d", v);
    } else {
        text_add(output, self->higher && !varies(self, v) ? "w0[" : "w[");
        write_slot(self, v);
        text_add(output, "]");
    }
}

/* In the pattern, a, b, v and s stand for the operands, the node and its slope: after $ their
 * value, and after & their series. */
static void write_pattern(printer *self, const char *pattern, int v)
{
    const node *x = &self->nodes[v];
    for (; *pattern; pattern++) {
        if (*pattern != '$' && *pattern != '&') {
            text_add_bytes(self->c.output, pattern, 1);
            continue;
        }
        const bool is_series = *pattern++ == '&';
        const int meant = *pattern == 'a'   ? x->a
                          : *pattern == 'b' ? x->b
                          : *pattern == 's' ? x->slope
                                            : v;
        text_add(self->c.output, is_series ? "w0 + " : "");
        (is_series ? write_slot : write_operand)(self, meant);
    }
}

static const char *value_pattern(const node *x)
{
    static const char *const patterns[] = {
        [OP_TIME] = "t",           [OP_NEGATE] = "-$a",       [OP_ADD] = "$a + $b",
        [OP_SUBTRACT] = "$a - $b", [OP_MULTIPLY] = "$a * $b", [OP_DIVIDE] = "$a / $b",
        [OP_POWER] = "($a, $b)"};
    if (x->op == OP_FUNCTION)
        return x->b == NO_NODE ? "($a)" : "($a, $b)";
    return patterns[x->op];
}

/* The recurrences themselves are in imex_taylor.h. */
static const char *coefficient_pattern(const printer *self, const node *x)
{
    const bool a = x->a != NO_NODE && varies(self, x->a), b = x->b != NO_NODE && varies(self, x->b);
    switch (x->op) {
    case OP_TIME:
        return "k == 1 ? h : 0";
    case OP_ADD:
    case OP_SUBTRACT:
        return a && b ? value_pattern(x) : a ? "$a" : x->op == OP_ADD ? "$b" : "-$b";
    case OP_MULTIPLY:
        return a && b ? "imex_taylor_product(k, row, &a, &b)" : "$a * $b";
    case OP_DIVIDE:
        return !b  ? "$a / $b"
               : a ? "imex_taylor_quotient(k, row, $a, &b, &v)"
                   : "imex_taylor_quotient(k, row, 0, &b, &v)";
    case OP_POWER:
        return "imex_taylor_power(k, row, &a, $b, &v)";
    case OP_FUNCTION:
        return "imex_taylor_chain(k, row, &a, &s)";
    default:
        return value_pattern(x);
    }
}

static void write_formula(printer *self, int v)
{
    const node *x = &self->nodes[v];
    if (x->op == OP_LOAD) {
        text_add(self->c.output, "y[");
        write_position(&self->c, v);
        text_add(self->c.output, "]");
        return;
    }
    if ((x->op == OP_FUNCTION || x->op == OP_POWER) && !self->higher)
        write_function_name(self->c.output, x, self->reals);
    write_pattern(self, self->higher ? coefficient_pattern(self, x) : value_pattern(x), v);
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
    if (self->plan->nodes[v].slot == NO_SLOT)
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
    write_pattern(self, "$v += $a;\n", v);
    write_scope_closing(&self->c);
}

static void write_scope(printer *self, int of)
{
    for (int v = self->plan->first_in_scope[of]; v != NO_NODE;
         v = self->plan->nodes[v].next_in_scope)
        if (self->plan->nodes[v].piece == self->piece && (!self->higher || varies(self, v)))
            write_node(self, v);
}

static void open_loops(printer *self, int innermost)
{
    if (innermost == ROOT_SCOPE)
        return;
    open_loops(self, self->c.of->graph.scopes.items[innermost].parent);
    write_scope_opening(&self->c, innermost);
    write_scope(self, innermost);
}
// NOLINTEND(misc-no-recursion)

static void write_output(printer *self, const assignment *output)
{
    open_loops(self, output->scope);
    write_indent(&self->c);
    text_add(self->c.output, "out[");
    write_position(&self->c, output->target);
    text_add(self->c.output, "] = ");
    write_pattern(self, self->higher && !varies(self, output->value) ? "0;\n" : "$v;\n",
                  output->value);
    while (self->c.indent > 1)
        write_scope_closing(&self->c);
}

void write_statements(text *output, const schedule *plan, int piece, bool higher, precision reals)
{
    printer self = {{output, plan->of, 1}, plan, plan->of->graph.nodes, piece, higher, reals};
    write_scope(&self, ROOT_SCOPE);
    for (size_t k = 0; k < plan->outputs->count && plan->goal != FOR_PARAMETERS; k++)
        if (plan->output_pieces[k] == piece)
            write_output(&self, &plan->outputs->items[k]);
}
