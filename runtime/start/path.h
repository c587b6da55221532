/* The solution from y0 alone, to near rounding level, by collocation steps of its own choosing. */
#ifndef IMEX_PATH_H
#define IMEX_PATH_H

#include "start/collocation.h"

typedef struct imex_path {
    imex_collocation step; /* the latest one, which covers [t, end] */
    imex_real next_length;
    imex_real *first_slope, first_rate; /* f at y0, and its size relative to y0 */
    long attempts;
    bool met_layer; /* a short step, or a jump of f; the caller clears it */
} imex_path;

/* The matrix's only shift must be 1. */
void imex_path_init(imex_path *self, const imex_setup *setup, int matrix, int workers,
                    imex_arena *arena);

/* Aims at this share of the tolerance instead. */
void imex_path_follow_tolerance(imex_path *self, const imex_accuracy *accuracy, imex_real share);

/* All times here count from the span's origin. */
imex_status imex_path_begin(imex_path *self, imex_worker *worker, imex_span span,
                            const imex_real *y0);

/* Goes on until the latest step covers t. It may run ahead as far as `horizon`. */
imex_status imex_path_reach(imex_path *self, imex_worker *worker, imex_real t, imex_real horizon);

/* y and h f_I(t, y) at a time that the latest step covers. `slope` may be NULL. */
imex_status imex_path_sample(imex_path *self, imex_worker *worker, imex_real t, imex_real *y,
                             imex_real *slope);

#endif
