/* A schedule's nodes as C statements. They hold no word of the user's.
 *
 * The code reads t, h, k, the parameters p and the state's coefficient y, and writes `out`. Rows of
 * the work array are `row` apart; w is row k and w0 is row 0. */
#ifndef EMIT_STATEMENTS_H
#define EMIT_STATEMENTS_H

#include "emit/precision.h"
#include "plan/schedule.h"

/* One piece, for the values or for the Taylor coefficient k > 0. */
void write_statements(text *output, const schedule *plan, int piece, bool higher, precision reals);

#endif
