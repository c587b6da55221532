#include "model/functions.h"

#include "support/words.h"

#include <string.h>

const char *const function_names[] = {"sqrt", "exp",   "log",   "log10", "sin",      "cos",
                                      "tan",  "asin",  "acos",  "atan",  "sinh",     "cosh",
                                      "tanh", "asinh", "acosh", "atanh", "abs",      "floor",
                                      "ceil", "min",   "max",   "sum",   "explicit", NULL};

int function_find(const char *name)
{
    int found = strcmp(name, "ln") == 0 ? FUNCTION_LOG : words_find(function_names, name);
    for (int k = FUNCTION_ASIN; k <= FUNCTION_ATANH && found < 0; k++)
        if (function_names[k][0] == 'a' && strncmp(name, "arc", 3) == 0 &&
            strcmp(name + 3, function_names[k] + 1) == 0)
            found = k;
    return found < FUNCTION_COUNT ? found : -1;
}

bool function_fold(fmpq_t value, int which, const fmpq_t a, const fmpq_t b)
{
    fmpq_zero(value);
    if (which == FUNCTION_ABS)
        fmpq_abs(value, a);
    else if (which == FUNCTION_FLOOR || which == FUNCTION_CEIL)
        (which == FUNCTION_FLOOR ? fmpz_fdiv_q : fmpz_cdiv_q)(fmpq_numref(value), fmpq_numref(a),
                                                              fmpq_denref(a));
    else if (which == FUNCTION_MIN || which == FUNCTION_MAX)
        fmpq_set(value, (fmpq_cmp(a, b) < 0) == (which == FUNCTION_MIN) ? a : b);
    return which >= FUNCTION_ABS;
}

static int call(graph *self, function which, int a)
{
    return graph_function(self, (int)which, a, NO_NODE);
}

static int reciprocal(graph *self, int a) { return graph_divide(self, graph_integer(self, 1), a); }

/* 1 + u^2, or 1 - u^2 in factors, which do not cancel near u = 1. */
static int one_and_square(graph *self, int u, bool subtracts)
{
    const int one = graph_integer(self, 1);
    if (!subtracts)
        return graph_add(self, one, graph_multiply(self, u, u));
    const int below = graph_subtract(self, one, u);
    return graph_multiply(self, below, graph_add(self, one, u));
}

static int inverse_slope(graph *self, function which, int u)
{
    const bool subtracts = which != FUNCTION_ATAN && which != FUNCTION_ASINH;
    int radicand = one_and_square(self, u, subtracts);
    if (which == FUNCTION_ATAN || which == FUNCTION_ATANH)
        return reciprocal(self, radicand);
    if (which == FUNCTION_ACOSH)
        radicand = graph_negate(self, radicand);
    const int slope = reciprocal(self, call(self, FUNCTION_SQRT, radicand));
    return which == FUNCTION_ACOS ? graph_negate(self, slope) : slope;
}

static int build_slope(graph *self, function which, int u, int v)
{
    switch (which) {
    case FUNCTION_SQRT:
        return reciprocal(self, graph_add(self, v, v));
    case FUNCTION_EXP:
        return v;
    case FUNCTION_LOG:
        return reciprocal(self, u);
    case FUNCTION_LOG10:
        return reciprocal(
            self, graph_multiply(self, u, call(self, FUNCTION_LOG, graph_integer(self, 10))));
    case FUNCTION_SIN:
        return call(self, FUNCTION_COS, u);
    case FUNCTION_COS:
        return graph_negate(self, call(self, FUNCTION_SIN, u));
    case FUNCTION_SINH:
        return call(self, FUNCTION_COSH, u);
    case FUNCTION_COSH:
        return call(self, FUNCTION_SINH, u);
    case FUNCTION_TAN:
    case FUNCTION_TANH:
        return one_and_square(self, v, which == FUNCTION_TANH);
    default:
        return inverse_slope(self, which, u);
    }
}

int function_slope(graph *self, int call)
{
    if (self->nodes[call].slope == NO_NODE) {
        const int slope =
            build_slope(self, (function)self->nodes[call].which, self->nodes[call].a, call);
        self->nodes[call].slope = slope;
    }
    return self->nodes[call].slope;
}

static int derivative_of(graph *self, int v, int da, int db)
{
    const operation op = self->nodes[v].op;
    const int a = self->nodes[v].a, b = self->nodes[v].b;
    switch (op) {
    case OP_NEGATE:
        return graph_negate(self, da);
    case OP_ADD:
        return graph_add(self, da, db);
    case OP_SUBTRACT:
        return graph_subtract(self, da, db);
    case OP_MULTIPLY: {
        const int left = graph_multiply(self, da, b);
        return graph_add(self, left, graph_multiply(self, a, db));
    }
    case OP_DIVIDE:
        return graph_divide(self, graph_subtract(self, da, graph_multiply(self, v, db)), b);
    case OP_POWER: {
        const int lower = graph_power(self, a, graph_subtract(self, b, graph_integer(self, 1)));
        return graph_multiply(self, da, graph_multiply(self, b, lower));
    }
    default:
        return graph_multiply(self, da, function_slope(self, v));
    }
}

void graph_differentiate(graph *self, int *derivatives, const bool *wanted, int last, int by)
{
    const int zero = graph_integer(self, 0);
    for (int v = 0; v <= last; v++) {
        const node *x = &self->nodes[v];
        if (!wanted[v])
            derivatives[v] = NO_NODE;
        else if (x->varies <= VARIES_IN_TIME || x->op == OP_LOAD)
            derivatives[v] = v == by ? graph_integer(self, 1) : zero;
        else
            derivatives[v] = derivative_of(self, v, derivatives[x->a],
                                           x->b == NO_NODE ? zero : derivatives[x->b]);
    }
}
