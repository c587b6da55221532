/* Hermite interpolation through the knots that a kernel gives for a step. */
#ifndef IMEX_HERMITE_H
#define IMEX_HERMITE_H

#include "imex_kernel.h"

enum { IMEX_MOST_KNOTS = 104 };

/* y += factor u(x) */
void imex_hermite_add(imex_real *y, imex_real factor, const imex_knot *knots, int count,
                      imex_real x, size_t n);

/* term = u(x) less the interpolant of one datum fewer. */
void imex_hermite_last_term(imex_real *term, const imex_knot *knots, int count, imex_real x,
                            size_t n);

#endif
