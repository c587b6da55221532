/* Polynomials in one variable over a field. `polynomial p = {0}` is zero. A result may be one of
 * the operands. */
#ifndef POLYNOMIAL_H
#define POLYNOMIAL_H

#include "exact/matrix.h"

typedef matrix polynomial; /* one row, rising, with no zero at its end */

static inline slong polynomial_degree(const polynomial *self) { return self->columns - 1; }

/* Takes over `value`, which may end in zeros. */
void polynomial_take(polynomial *self, matrix value);
void polynomial_set(polynomial *self, const polynomial *value);

/* sum += sign x y */
void polynomial_add_product(polynomial *sum, int sign, const polynomial *x, const polynomial *y,
                            const field *in);

/* Either result may be NULL. */
void polynomial_divide(polynomial *quotient, polynomial *remainder, const polynomial *x,
                       const polynomial *y, const field *in);
void polynomial_gcd(polynomial *monic, const polynomial *x, const polynomial *y, const field *in);
void polynomial_differentiate(polynomial *derivative, const polynomial *x);

/* Each zero once. */
void polynomial_radical(polynomial *result, const polynomial *x, const field *in);

void polynomial_enclose(arb_poly_t balls, const polynomial *self, const field *in, slong bits);

#endif
