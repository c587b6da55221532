/* What is known while syntax is turned into a graph: the declared names, and the indices in use. */
#ifndef LOWERING_H
#define LOWERING_H

#include "model/regions.h"

typedef struct binding {
    const char *name;
    affine value;
    const struct binding *outer;
} binding;

typedef struct symbol {
    const statement *declaration;
    int which;             /* among the parameters or the states */
    bool is_size, is_open; /* open: its definition is being read */
    regions boundaries;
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

/* Returns NO_NODE. */
PRINTF_LIKE(3) int lowering_fail(lowering *self, const syntax *at, const char *format, ...);

/* Makes a symbol for each param, state and let. */
bool lowering_declare(lowering *self);
bool lowering_is_declared(const lowering *self, const char *name);

/* NULL, with a message, if the name is unknown. */
symbol *lowering_find(lowering *self, const syntax *name, const binding *indices);
bool lowering_require_dimensions(lowering *self, const syntax *use, const symbol *named);

/* Fails if an index's name is taken. */
bool lowering_check_index_name(lowering *self, const syntax *index, const binding *indices);

/* Says what to write in place of a call of no known function. Returns NO_NODE. */
int lowering_refuse_function(lowering *self, const syntax *call);

/* NULL if no index has this name. */
const binding *binding_find(const binding *indices, const char *name);

#endif
