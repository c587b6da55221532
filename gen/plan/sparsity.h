/* Where the Jacobian of f_I can be nonzero. */
#ifndef SPARSITY_H
#define SPARSITY_H

#include "model/model.h"

enum { SMALL_MODEL = 24, MOST_SPARSE_ENTRIES = 200000000 };

/* The rows of `target` depend on `load`, over these nested scopes, outermost first. */
typedef struct dependence {
    int target, load;
    int depth;
    int scopes[MOST_LOOP_DEPTH + MOST_DIMENSIONS + 1];
} dependence;

/* Returning false ends the walk. */
typedef bool dependence_visitor(const dependence *found, void *data);
void sparsity_walk(const model *self, dependence_visitor *visit, void *data);

typedef struct sparsity {
    long lower, upper; /* the diagonals below and above the main one */
    long count;        /* some entries count twice; counting ends beyond MOST_SPARSE_ENTRIES */
} sparsity;

sparsity sparsity_measure(const model *self);

#endif
