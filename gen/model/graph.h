/* Expressions as a graph in which equal ones are one node. A node is a number, and its operands
 * have smaller numbers. It lives in the innermost scope whose index it depends on. */
#ifndef GRAPH_H
#define GRAPH_H

#include "exact/rational.h"
#include "model/operations.h"
#include "model/scopes.h"
#include "model/syntax.h"
#include "support/table.h"

enum { NO_NODE = -1 };

typedef struct node {
    operation op;
    int a, b, which;
    affine index[MOST_DIMENSIONS]; /* OP_LOAD, and the first for OP_INDEX */
    fmpq value;
    variation varies;
    int scope;
    uint64_t depths; /* bit d is set if it depends on the index of a scope of depth d */
    int slope;       /* of a function: its derivative by a, once that is built */
} node;

typedef struct graph {
    node *nodes;
    int count;
    scope_list scopes;
    table known;
} graph;

void graph_init(graph *self);
void graph_clear(graph *self);

int graph_number(graph *self, const fmpq_t value);
int graph_integer(graph *self, long value);
int graph_leaf(graph *self, operation op); /* OP_PI or OP_TIME */
int graph_index(graph *self, affine index);
int graph_parameter(graph *self, int which, int usual);
int graph_load(graph *self, int state, const affine *indices, int dimensions);

/* As it stands, without folding. b is NO_NODE if there is one operand. */
int graph_operation(graph *self, operation op, int a, int b);

/* These fold numbers exactly, and drop zeros and ones. A divisor must not be the number 0. */
int graph_negate(graph *self, int a);
int graph_add(graph *self, int a, int b);
int graph_subtract(graph *self, int a, int b);
int graph_multiply(graph *self, int a, int b);
int graph_divide(graph *self, int a, int b);

/* Takes a further part into a SYNTAX_TERMS or SYNTAX_FACTORS. */
int graph_chain(graph *self, syntax_kind kind, int total, bool is_inverted, int part);

/* Whole exponents become products, which hold at a zero base too. */
int graph_power(graph *self, int a, int b);
int graph_function(graph *self, operation op, int a, int b);

/* Closes the scope, and moves it out of the loops that it does not depend on. */
int graph_sum(graph *self, int over, int a);

/* The node that has this role in the rules of v, or NO_NODE. */
int graph_role(const graph *self, int v, role which);

static inline bool graph_varies(const graph *self, int a)
{
    return self->nodes[a].varies != IS_CONSTANT;
}

static inline bool node_is_literal(const node *x)
{
    return x->op == OP_NUMBER || x->op == OP_PI || x->op == OP_INDEX;
}

bool graph_is_integer(const graph *self, int a, long value);

/* True for an index expression or a whole number of moderate size. */
bool graph_as_affine(affine *result, const graph *self, int a);

#endif
