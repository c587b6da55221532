/* Points on a ring, whole or in parts: y' = d (y_left - 2 y + y_right) - y^3 as f_I, and
 * cos(t) - y_left as f_E. */
#ifndef RING_H
#define RING_H

#include <imex.h>

enum { RING_POINTS = 24, MOST_ARCS = 12 };

/* Part k of several. It answers `answer`, or with IMEX_OK a NaN, after the time `fails_after`. */
typedef struct arc {
    size_t first, size, ghosts[2];
    double fails_after;
    int answer;

    /* Optional: fills all points from each rank's own. */
    void (*gather)(double *whole, const double *own, size_t size);
} arc;

arc ring_arc(int k, int count);
void ring_start(const arc *part, double *y);

/* With time derivatives; for an arc that is not the whole, with GMRES. */
imex_problem ring_problem(arc *part);
imex_partition ring_partition(arc *part);

/* For IMEX_CUSTOM. */
imex_system_solver ring_solve;

#endif
