/* Copies expressions into another graph, where their loops have other ranges. Guards that the new
 * ranges decide are left out. Nothing else is simplified, so a copy rounds as its original does. */
#ifndef COPIER_H
#define COPIER_H

#include "model/graph.h"

/* An array that holds a node's values, with an index for each scope that the node depends on. */
typedef struct stand_in {
    bool is_used;
    int array, dimensions;
    int scopes[MOST_DIMENSIONS]; /* outermost first */
} stand_in;

/* What a scope has become. */
typedef struct scope_image {
    affine index;
    int inside; /* the scope in which its body now lies */
} scope_image;

typedef struct copier {
    const graph *from;
    graph *to;
    const stand_in *stand_ins; /* for each node, or NULL */
    int *nodes;                /* the copy of each, or NO_NODE */
    scope_image *scopes;
    bool has_overflowed; /* an index grew too large, and the copies are of no use */
} copier;

void copier_init(copier *self, const graph *from, graph *to, const stand_in *stand_ins);
void copier_clear(copier *self);

/* Forgets the copies that depend on a scope of this depth or more. Those must be bound anew. */
void copier_forget(copier *self, int depth);

/* Every scope that v depends on must have its image. It recurses as deep as the expression is. */
int copier_copy(copier *self, int v);

#endif
