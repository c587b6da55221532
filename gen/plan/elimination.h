/* An order of elimination for I - gamma J with its pivots on the diagonal, and where that fills. */
#ifndef ELIMINATION_H
#define ELIMINATION_H

#include "model/transforms.h"

enum { NO_ENTRY = -1 };

/* Rows and columns are counted in the order of elimination. */
typedef struct elimination {
    int size;
    int *state; /* that each row stands for */
    int *place;
    int places;
    long updates;
} elimination;

/* The Jacobian's entries take the first places, in their own order. */
void elimination_init(elimination *self, int size, const jacobian *of);
void elimination_clear(elimination *self);

/* Among the factors' entries, or NO_ENTRY. */
static inline int elimination_place(const elimination *self, int row, int column)
{
    return self->place[row * self->size + column];
}

#endif
