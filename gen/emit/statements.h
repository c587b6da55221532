/* A schedule's nodes as C statements. They hold no word of the user's.
 *
 * The code reads t, h, k, the parameters p and the state's coefficient y, and writes `out`. Rows of
 * the work array are `row` apart; w is row k and w0 is row 0. */
#ifndef EMIT_STATEMENTS_H
#define EMIT_STATEMENTS_H

#include "emit/precision.h"
#include "emit/schedule.h"

/* One piece, for the values or for the Taylor coefficient k > 0. */
void write_statements(text *output, const schedule *plan, int piece, bool higher, precision reals);

/* A number, pi, or an index outside any loop. */
void write_literal(text *output, const node *x, precision reals);

/* Of a function or a power. */
void write_function_name(text *output, const node *x, precision reals);

#endif
