/* Newton's iteration: to rounding level with fixed steps, and otherwise to the tolerance. */
#ifndef IMEX_NEWTON_H
#define IMEX_NEWTON_H

#include "problem/worker.h"

/* Of a worker's newton_scratch, for each vector of unknowns. */
enum { IMEX_NEWTON_VECTORS = 17 };

/* `remainder`, unless it is NULL, receives what rounding took from the last correction. */
imex_status imex_newton_to_rounding(imex_worker *worker, const imex_equation *equation,
                                    imex_real *x, imex_real *remainder);
imex_status imex_newton_to_tolerance(imex_worker *worker, const imex_equation *equation,
                                     imex_real *x, imex_real *remainder);

#endif
