#ifndef IMEX_NEWTON_H
#define IMEX_NEWTON_H

#include "worker.h"

size_t imex_newton_scratch_vectors(const imex_setup *setup);

/* imex_newton, which also writes what rounding took from the last correction. */
imex_status imex_newton_finely(imex_worker *worker, const imex_equation *equation, imex_real *x,
                               imex_real *remainder);

/* imex_newton under step control. */
imex_status imex_newton_controlled(imex_worker *worker, const imex_equation *equation,
                                   imex_real *x);

#endif
