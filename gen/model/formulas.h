/* Builds the formulas of the operations' rules in a graph. */
#ifndef FORMULAS_H
#define FORMULAS_H

#include "model/graph.h"

/* Parses each formula when it is first used. `formulas f = {.graph = g}` is ready. */
typedef struct formulas {
    graph *graph;
    program slopes[OP_COUNT], derivatives[OP_COUNT];
} formulas;

void formulas_clear(formulas *self);

/* The node's slope, which it then remembers; NO_NODE if its rules have none. */
int formulas_slope(formulas *self, int v);

/* The node's derivative, given those of its operands. Its rules must have one. */
int formulas_derivative(formulas *self, int v, int da, int db);

#endif
