/* The conditions that are linear in the weights: a row must be exact where y is a polynomial. They
 * need a scheme whose inputs have meanings. */
#ifndef POLYNOMIALS_H
#define POLYNOMIALS_H

#include "scheme/scheme.h"

/* Rounding hides a high power's miss, which is tiny, but not that of a Legendre polynomial. */
typedef enum test_basis { BASIS_POWERS, BASIS_LEGENDRE } test_basis;

/* Every row's miss for y = t^degree / degree; or for the y whose slope is Legendre's polynomial on
 * the span of the nodes. For degree 0, y = 1. */
void polynomial_residuals(scalar *residuals, const scheme *method, int colour, long degree,
                          test_basis basis);

#endif
