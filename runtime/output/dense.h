/* The solution between the ends of a step.
 *
 * The kernel's polynomial is used where its last term shows it to be accurate. On stiff components
 * it can be far off although both ends are right; the step is then crossed again by the starting
 * procedure's collocation, with a matrix of its own, so that the method's steps do not change. */
#ifndef IMEX_DENSE_H
#define IMEX_DENSE_H

#include "start/path.h"

/* Hermite interpolation through the knots that a kernel gives for a step. */

enum { IMEX_MOST_KNOTS = 104 };

/* y += factor u(x) */
void imex_hermite_add(imex_real *y, imex_real factor, const imex_knot *knots, int count,
                      imex_real x, size_t n);

/* term = u(x) less the interpolant of one datum fewer. */
void imex_hermite_last_term(imex_real *term, const imex_knot *knots, int count, imex_real x,
                            size_t n);

typedef struct imex_dense_output {
    imex_task task;
    imex_knot knots[IMEX_MOST_KNOTS];
    int knot_count; /* -1 until the kernel has been asked */
    imex_real *doubt;
    imex_path path;
    bool has_path;
    imex_real *end_gap; /* the step's end less the path's */
} imex_dense_output;

void imex_dense_init(imex_dense_output *self, const imex_setup *setup, int workers,
                     imex_arena *arena);
void imex_dense_set_step(imex_dense_output *self, const imex_task *task, bool has_knots);
imex_status imex_dense_evaluate(imex_dense_output *self, imex_worker *worker, imex_real t,
                                imex_real *y);

#endif
