/* Numbers that are either all exact or all balls, so that each condition is written once. A ball's
 * radius carries the rounding of the table's entries through to the residual. */
#ifndef SCALAR_H
#define SCALAR_H

#include "exact/field.h"

typedef struct arithmetic {
    const field *field;
    slong bits;  /* of the balls; 0 for exact numbers */
    double work; /* so far, in products of small balls */
} arithmetic;

typedef union scalar {
    arb_struct ball;
    number exact;
} scalar;

scalar *scalars_create(slong count, const arithmetic *in); /* zeros */
void scalars_free(scalar *all, slong count, const arithmetic *in);

void scalar_set(scalar *x, const scalar *value, const arithmetic *in);
void scalar_set_whole(scalar *x, slong value, const arithmetic *in);
void scalar_set_number(scalar *x, const number *value, const arithmetic *in);

/* x += sign y, for a sign of 1 or -1 */
void scalar_add(scalar *x, int sign, const scalar *y, arithmetic *in);
void scalar_multiply(scalar *product, const scalar *x, const scalar *y, arithmetic *in);
void scalar_add_product(scalar *sum, int sign, const scalar *x, const scalar *y, arithmetic *in);
void scalar_invert(scalar *inverse, const scalar *x, arithmetic *in);
void scalar_scale(scalar *x, slong numerator, slong denominator, arithmetic *in);
void scalar_multiply_whole(scalar *x, const fmpz_t factor, arithmetic *in);

/* The arrays may be shallow copies. */
void scalar_dot(scalar *sum, const scalar *x, const scalar *y, slong count, arithmetic *in);

bool scalar_is_zero(const scalar *x, const arithmetic *in);
bool scalar_may_be_zero(const scalar *x, const arithmetic *in);
double scalar_approximate(const scalar *x, const arithmetic *in);

/* Overwrites the n x columns matrix `sides` with the solution, and spoils the n x n matrix.
 * `determinant` may be NULL. False if the matrix is, or may be, singular. */
bool scalars_solve(scalar *matrix, scalar *sides, slong n, slong columns, scalar *determinant,
                   arithmetic *in);

#endif
