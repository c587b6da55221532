/* Puts a draft's cells in their places in a vector or a matrix, and evaluates them. */
#ifndef FILL_H
#define FILL_H

#include "tableau/read/expression.h"

/* The entries of a row or a column, up to the last that is not blank. */
size_t fill_vector_length(const draft_block *source);

/* `target` has its size already. A square matrix may be a lower triangle, with or without the
 * diagonal. False with `field_grew` set is no error. */
bool fill_block(evaluator *numbers, block *target, const draft_block *source);

#endif
