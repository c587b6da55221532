/* From syntax to graph: shared by statements.c, expressions.c and references.c. */
#ifndef LOWERING_H
#define LOWERING_H

#include "model/model.h"

/* What a name stands for depends on where it is used. */
typedef enum reading {
    IN_EQUATION,
    IN_INITIAL_VALUE, /* a state is its own initial value */
    IN_INDEX          /* a parameter is its number */
} reading;

typedef struct binding {
    const char *name;
    affine value;
    const struct binding *outer;
} binding;

typedef struct surroundings {
    reading as;
    int scope;
    const binding *indices;
} surroundings;

typedef struct symbol {
    const statement *declaration;
    int which;             /* among the parameters or the states */
    bool is_size, is_open; /* open: its definition is being read */
    const statement **boundaries;
    size_t boundary_count;
} symbol;

typedef struct lowering {
    model *result;
    graph *graph;
    failure *why;
    symbol *symbols;
    int symbol_count;
    table names, references;
    int depth;
    bool found_new_size;
} lowering;

/* All return NO_NODE, or false, after a failure. */
PRINTF_LIKE(3) int lowering_fail(lowering *self, const syntax *at, const char *format, ...);
int lower(lowering *self, const syntax *expression, surroundings around);
bool lower_index(affine *index, lowering *self, const syntax *expression, surroundings around);
int lower_name(lowering *self, const syntax *name, surroundings around);

/* NULL, with a message, if the name is unknown. */
symbol *lowering_find(lowering *self, const syntax *name, const binding *indices);
bool lowering_require_dimensions(lowering *self, const syntax *use, const symbol *named);

/* Fails if an index's name is taken. */
bool lowering_check_index_name(lowering *self, const syntax *index, const binding *indices);

/* One index to the left of '=': a range, a free name, which takes `whole`, or a constant.
 * *name is NULL for the last. */
bool lower_pattern(interval *covered, const char **name, lowering *self, const syntax *index,
                   interval whole);

bool lower_statements(lowering *self);

#endif
