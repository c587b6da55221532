/* The first Taylor coefficients of a model without loops, as straight-line C for a `number` of
 * imex_lanes.h. The code holds no word of the user's. */
#ifndef EMIT_SERIES_H
#define EMIT_SERIES_H

#include "model/model.h"

/* It reads t, h, p and coefficient k of state i in y[k * size + i], and writes coefficient k of
 * output j to out[k * count + j]. Returns roughly how many operations that takes. */
long write_series(text *output, model *of, const assignments *outputs, int depth);

#endif
