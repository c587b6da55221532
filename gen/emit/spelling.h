/* The words of C that all printers of a model share. */
#ifndef EMIT_SPELLING_H
#define EMIT_SPELLING_H

#include "emit/precision.h"
#include "model/graph.h"

/* A number, pi, or an index outside any loop. */
void write_literal(text *output, const node *x, precision reals);

/* Of a function or a power. */
void write_function_name(text *output, const node *x, precision reals);

/* What stands before a term of a sum. */
void write_sign(text *output, bool is_subtracted, bool is_first);

/* A C string literal that no byte of the text can end or escape from. */
void write_string_literal(text *output, const char *string);

#endif
