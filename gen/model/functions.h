/* The elementary functions, and differentiation on the graph. */
#ifndef FUNCTIONS_H
#define FUNCTIONS_H

#include "model/graph.h"

typedef enum function {
    FUNCTION_SQRT,
    FUNCTION_EXP,
    FUNCTION_LOG,
    FUNCTION_LOG10,
    FUNCTION_SIN,
    FUNCTION_COS,
    FUNCTION_TAN,
    FUNCTION_ASIN,
    FUNCTION_ACOS,
    FUNCTION_ATAN,
    FUNCTION_SINH,
    FUNCTION_COSH,
    FUNCTION_TANH,
    FUNCTION_ASINH,
    FUNCTION_ACOSH,
    FUNCTION_ATANH,
    FUNCTION_ABS, /* from here on they are not smooth, and take only arguments constant in time */
    FUNCTION_FLOOR,
    FUNCTION_CEIL,
    FUNCTION_MIN, /* from here on they take two arguments */
    FUNCTION_MAX,
    FUNCTION_COUNT
} function;

/* In the order above; then "sum", "explicit" and NULL. */
extern const char *const function_names[];

/* Also knows ln, arcsin and the like. -1 if there is none. */
int function_find(const char *name);

/* True if the value is rational for all rational arguments. */
bool function_fold(fmpq_t value, int which, const fmpq_t a, const fmpq_t b);

/* The derivative of a smooth function's node by its argument. Applied again to the functions in
 * that, it soon makes no new node. */
int function_slope(graph *self, int call);

/* Fills derivatives[0 .. last] with the nodes' derivatives by the OP_LOAD node `by`. There must be
 * no OP_SUM among those that are `wanted`; the others get NO_NODE. */
void graph_differentiate(graph *self, int *derivatives, const bool *wanted, int last, int by);

#endif
