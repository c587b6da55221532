/* The operations of a model, each with one row of rules. The rules are data: the graph folds by
 * them, the transforms differentiate by them, and the plan and both printers read the recurrences.
 * In a rule, a and b are the operands and v is the result. */
#ifndef OPERATIONS_H
#define OPERATIONS_H

#include "exact/libraries.h"

#include <stdbool.h>

typedef enum operation {
    OP_NUMBER,
    OP_PI,
    OP_TIME,
    OP_INDEX,
    OP_PARAMETER, /* `which`; a is its default */
    OP_LOAD,      /* an entry of the state `which` */
    OP_NEGATE,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER, /* b is constant in time */
    OP_SUM,   /* of a, over the scope `which` */
    OP_SQRT,
    OP_EXP,
    OP_LOG,
    OP_LOG10,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_ABS,
    OP_FLOOR,
    OP_CEIL,
    OP_MIN,
    OP_MAX,
    OP_COUNT
} operation;

/* Each includes those before it. */
typedef enum variation { IS_CONSTANT, VARIES_IN_TIME, IS_LINEAR, IS_NONLINEAR } variation;

typedef enum linearity {
    NOT_LINEAR,
    LINEAR_IN_BOTH,
    LINEAR_IN_EITHER, /* while the other operand is constant */
    LINEAR_IN_A
} linearity;

/* The series that a recurrence reads. The slope is dv/da. */
typedef enum role { ROLE_NONE, ROLE_A, ROLE_B, ROLE_V, ROLE_SLOPE } role;

typedef enum term_kind {
    TERM_NONE,
    TERM_COEFFICIENT, /* left_k */
    TERM_PRODUCT,     /* the sum of left_j right_(k-j), for j = first .. k */
    TERM_CHAIN        /* the sum of (j/k) left_j right_(k-j), for j = 1 .. k */
} term_kind;

typedef struct recurrence_term {
    term_kind kind;
    role left, right;
    int first; /* 0 or 1 */
    bool is_subtracted;
} recurrence_term;

typedef enum recurrence_form {
    TAYLOR_NONE,  /* the operands must be constant in time */
    TAYLOR_TIME,  /* t + h x */
    TAYLOR_GIVEN, /* by the caller */
    TAYLOR_TERMS, /* v_k = (the sum of the terms) / divisor_0 */
    TAYLOR_POWER  /* imex_taylor_power, which must look at the numbers when a is near 0 */
} recurrence_form;

enum { MOST_TERMS = 2 };

/* Gives the Taylor coefficient v_k from lower ones of v, and those of the operands up to k. */
typedef struct recurrence {
    recurrence_form form;
    recurrence_term terms[MOST_TERMS];
    role divisor;
} recurrence;

/* A term that is zero is left out, except a numerator's own: 0 - 0 and -0 differ in their sign. */
static inline bool recurrence_keeps_zero(const recurrence *rule, const recurrence_term *term)
{
    return rule->divisor != ROLE_NONE && term->kind == TERM_COEFFICIENT;
}

typedef struct rules {
    const char *name, *alias; /* of a function, in model files */
    int operands;
    variation varies; /* at least */
    linearity linear;

    /* The value: a function of <math.h>, or else C with $a and $b for the operands. */
    const char *c_function, *c_formula;
    /* Only where the value is rational for all rational operands. b is a if there is just one. */
    void (*fold)(fmpq_t v, const fmpq_t a, const fmpq_t b);

    recurrence taylor;

    /* Formulas as in a model file. The derivative may use da, db and slope. Taking the slopes of
     * the functions in a slope, again and again, must soon bring no new one. */
    const char *slope, *derivative;
} rules;

const rules *operation_rules(operation op);

/* The function of this name or alias; false if there is none. */
bool operation_find(operation *found, const char *name);

#endif
