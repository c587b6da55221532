/* A model's indices and loops as C. The index of scope s is `i<s>`. */
#ifndef EMIT_LOOPS_H
#define EMIT_LOOPS_H

#include "model/model.h"

typedef struct c_writer {
    text *output;
    const model *of;
    int indent;
} c_writer;

void write_indent(c_writer *self);
void write_affine(c_writer *self, const affine *x);

/* The place in y of an OP_LOAD. */
void write_position(c_writer *self, int load);

/* " + " and the number of the scope's current pass, unless it has only one. */
void write_pass_number(c_writer *self, int of);

void write_scope_opening(c_writer *self, int of);
void write_scope_closing(c_writer *self);

#endif
