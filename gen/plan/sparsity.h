/* Where the Jacobian of f_I can be nonzero, and how it is best stored. */
#ifndef SPARSITY_H
#define SPARSITY_H

#include "model/model.h"

enum { SMALL_MODEL = 24 };

/* The rows of `target` depend on `load`, over these nested scopes, outermost first. */
typedef struct dependence {
    int target, load;
    int depth;
    int scopes[MOST_LOOP_DEPTH + MOST_DIMENSIONS + 1];
} dependence;

/* Returning false ends the walk. */
typedef bool dependence_visitor(const dependence *found, void *data);
void sparsity_walk(const model *self, dependence_visitor *visit, void *data);

typedef enum storage { STORE_DENSE, STORE_BANDED, STORE_SPARSE } storage;

typedef struct sparsity {
    storage best;
    long lower, upper;
} sparsity;

sparsity sparsity_measure(const model *self, bool has_sparse_solver);

#endif
