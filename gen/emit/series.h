/* Unrolled Taylor coefficients as C for a `number` of imex_lanes.h. The code holds no word of the
 * user's. */
#ifndef EMIT_SERIES_H
#define EMIT_SERIES_H

#include "plan/unrolling.h"

/* It reads t, h, p and coefficient k of state i in y[k * size + i], and writes coefficient k of the
 * output at position j to out[k * count + j]. */
void write_series(text *output, const unrolling *plan);

#endif
