/* The recurrences are those of Taylor arithmetic: the product's is Cauchy's, the quotient's follows
 * from v b = a, and a function's from v' = slope a'. */
#include "model/operations.h"

#include <string.h>

static void fold_negate(fmpq_t v, const fmpq_t a, const fmpq_t b)
{
    (void)b;
    fmpq_neg(v, a);
}

static void fold_abs(fmpq_t v, const fmpq_t a, const fmpq_t b)
{
    (void)b;
    fmpq_abs(v, a);
}

static void fold_floor(fmpq_t v, const fmpq_t a, const fmpq_t b)
{
    (void)b;
    fmpz_fdiv_q(fmpq_numref(v), fmpq_numref(a), fmpq_denref(a));
    fmpz_one(fmpq_denref(v));
}

static void fold_ceil(fmpq_t v, const fmpq_t a, const fmpq_t b)
{
    (void)b;
    fmpz_cdiv_q(fmpq_numref(v), fmpq_numref(a), fmpq_denref(a));
    fmpz_one(fmpq_denref(v));
}

static void fold_min(fmpq_t v, const fmpq_t a, const fmpq_t b)
{
    fmpq_set(v, fmpq_cmp(a, b) < 0 ? a : b);
}

static void fold_max(fmpq_t v, const fmpq_t a, const fmpq_t b)
{
    fmpq_set(v, fmpq_cmp(a, b) < 0 ? b : a);
}

// clang-format off
#define PLUS(x) {TERM_COEFFICIENT, .left = (x)}
#define MINUS(x) {TERM_COEFFICIENT, .left = (x), .is_subtracted = true}

#define SMOOTH(word, other_word, its_slope) \
    {.name = (word), .alias = (other_word), .operands = 1, .c_function = (word), \
     .taylor = {TAYLOR_TERMS, .terms = {{TERM_CHAIN, ROLE_A, ROLE_SLOPE, .first = 1}}}, \
     .slope = (its_slope), .derivative = "da*slope"}

static const rules table[OP_COUNT] = {
    [OP_TIME] = {.varies = VARIES_IN_TIME, .c_formula = "t", .taylor = {.form = TAYLOR_TIME}},
    [OP_LOAD] = {.varies = IS_LINEAR, .taylor = {.form = TAYLOR_GIVEN}},

    [OP_NEGATE] = {
        .operands = 1, .linear = LINEAR_IN_BOTH, .c_formula = "-$a", .fold = fold_negate,
        .taylor = {TAYLOR_TERMS, .terms = {MINUS(ROLE_A)}},
        .derivative = "-da"},
    [OP_ADD] = {
        .operands = 2, .linear = LINEAR_IN_BOTH, .c_formula = "$a + $b", .fold = fmpq_add,
        .taylor = {TAYLOR_TERMS, .terms = {PLUS(ROLE_A), PLUS(ROLE_B)}},
        .derivative = "da + db"},
    [OP_SUBTRACT] = {
        .operands = 2, .linear = LINEAR_IN_BOTH, .c_formula = "$a - $b", .fold = fmpq_sub,
        .taylor = {TAYLOR_TERMS, .terms = {PLUS(ROLE_A), MINUS(ROLE_B)}},
        .derivative = "da - db"},
    [OP_MULTIPLY] = {
        .operands = 2, .linear = LINEAR_IN_EITHER, .c_formula = "$a * $b", .fold = fmpq_mul,
        .taylor = {TAYLOR_TERMS, .terms = {{TERM_PRODUCT, ROLE_A, ROLE_B, .first = 0}}},
        .derivative = "da*b + a*db"},
    [OP_DIVIDE] = {
        .operands = 2, .linear = LINEAR_IN_A, .c_formula = "$a / $b", .fold = fmpq_div,
        .taylor = {TAYLOR_TERMS,
                   .terms = {PLUS(ROLE_A),
                             {TERM_PRODUCT, ROLE_B, ROLE_V, .first = 1, .is_subtracted = true}},
                   .divisor = ROLE_B},
        .derivative = "(da - v*db)/b"},
    [OP_POWER] = {
        .operands = 2, .c_function = "pow",
        .taylor = {.form = TAYLOR_POWER},
        .derivative = "da*(b*a^(b - 1))"},
    /* These are the rules for one pass of its loop. */
    [OP_SUM] = {
        .operands = 1, .linear = LINEAR_IN_BOTH, .c_formula = "$a",
        .taylor = {TAYLOR_TERMS, .terms = {PLUS(ROLE_A)}}},

    /* 1 - a^2 is written in factors, which do not cancel near a = 1. */
    [OP_SQRT]  = SMOOTH("sqrt",  NULL,      "1/(v + v)"),
    [OP_EXP]   = SMOOTH("exp",   NULL,      "v"),
    [OP_LOG]   = SMOOTH("log",   "ln",      "1/a"),
    [OP_LOG10] = SMOOTH("log10", NULL,      "1/(a*log(10))"),
    [OP_SIN]   = SMOOTH("sin",   NULL,      "cos(a)"),
    [OP_COS]   = SMOOTH("cos",   NULL,      "-sin(a)"),
    [OP_TAN]   = SMOOTH("tan",   NULL,      "1 + v*v"),
    [OP_ASIN]  = SMOOTH("asin",  "arcsin",  "1/sqrt((1 - a)*(1 + a))"),
    [OP_ACOS]  = SMOOTH("acos",  "arccos",  "-(1/sqrt((1 - a)*(1 + a)))"),
    [OP_ATAN]  = SMOOTH("atan",  "arctan",  "1/(1 + a*a)"),
    [OP_SINH]  = SMOOTH("sinh",  NULL,      "cosh(a)"),
    [OP_COSH]  = SMOOTH("cosh",  NULL,      "sinh(a)"),
    [OP_TANH]  = SMOOTH("tanh",  NULL,      "(1 - v)*(1 + v)"),
    [OP_ASINH] = SMOOTH("asinh", "arcsinh", "1/sqrt(1 + a*a)"),
    [OP_ACOSH] = SMOOTH("acosh", "arccosh", "1/sqrt(-((1 - a)*(1 + a)))"),
    [OP_ATANH] = SMOOTH("atanh", "arctanh", "1/((1 - a)*(1 + a))"),

    [OP_ABS]   = {.name = "abs",   .operands = 1, .c_function = "fabs",  .fold = fold_abs},
    [OP_FLOOR] = {.name = "floor", .operands = 1, .c_function = "floor", .fold = fold_floor},
    [OP_CEIL]  = {.name = "ceil",  .operands = 1, .c_function = "ceil",  .fold = fold_ceil},
    [OP_MIN]   = {.name = "min",   .operands = 2, .c_function = "fmin",  .fold = fold_min},
    [OP_MAX]   = {.name = "max",   .operands = 2, .c_function = "fmax",  .fold = fold_max},
};
// clang-format on

const rules *operation_rules(operation op) { return &table[op]; }

static bool is_word(const char *word, const char *name) { return word && strcmp(word, name) == 0; }

bool operation_find(operation *found, const char *name)
{
    for (int op = 0; op < OP_COUNT; op++)
        if (is_word(table[op].name, name) || is_word(table[op].alias, name)) {
            *found = (operation)op;
            return true;
        }
    return false;
}
