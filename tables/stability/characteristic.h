/* The polynomial p(w, z) = det(I - A(z)) det(w I - M(z)) of the step's matrix on h y' = z y, with
 * all of f in the implicit part. For a one-step method it is D(z) w - N(z). */
#ifndef CHARACTERISTIC_H
#define CHARACTERISTIC_H

#include "scheme/scheme.h"
#include "stability/polynomial.h"

typedef struct characteristic {
    const field *field;
    slong degree;     /* in w */
    polynomial *of_w; /* the coefficient of each power */
} characteristic;

/* The scheme whose stability is meant: with its sweeps, and a parallel general linear method in the
 * basis of Taylor coefficients, where rounding does not scatter its multiple eigenvalues. This
 * changes the sheet. */
void stability_scheme_init(scheme *self, sheet *table);

/* Of that scheme; the sheet must be exact. p(w, 0) is monic. False if it would take too long. */
bool characteristic_init_sheet(characteristic *self, sheet *table);
void characteristic_init_copy(characteristic *self, const characteristic *other);
void characteristic_clear(characteristic *self);

/* Takes out the factors that hold z alone. */
void characteristic_cancel(characteristic *self);

/* Also those that do not change the spectral radius: w, and over Q repeated ones. */
void characteristic_simplify(characteristic *self);

slong characteristic_z_degree(const characteristic *self);

#endif
