/* From an expression's syntax to its node. */
#ifndef EXPRESSIONS_H
#define EXPRESSIONS_H

#include "model/lowering.h"

/* What a name stands for depends on where it is used. */
typedef enum reading {
    IN_EQUATION,
    IN_INITIAL_VALUE, /* a state is its own initial value */
    IN_INDEX          /* a parameter is its number */
} reading;

typedef struct surroundings {
    reading as;
    int scope;
    const binding *indices;
} surroundings;

/* These return NO_NODE, or false, after a failure. */
int lower(lowering *self, const syntax *expression, surroundings around);
bool lower_index(affine *index, lowering *self, const syntax *expression, surroundings around);

#endif
