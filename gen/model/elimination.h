/* An order of elimination for I - gamma J with its pivots on the diagonal, and where that fills. */
#ifndef ELIMINATION_H
#define ELIMINATION_H

#include "model/sparsity.h"

enum { NO_ENTRY = -1 };

/* Rows and columns are counted in the order of elimination. */
typedef struct elimination {
    int size;
    int state[SMALL_MODEL];
    int place[SMALL_MODEL][SMALL_MODEL]; /* among the factors' entries, or NO_ENTRY */
    int places;
    long updates;
} elimination;

/* For the entries from sparsity_differentiate, which take the first places in their own order. */
void elimination_plan(elimination *self, const model *of, const assignments *entries);

#endif
