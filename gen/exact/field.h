/* Q, or Q(lambda) for one real root lambda of an irreducible polynomial.
 * A number is a polynomial in lambda of lower degree than that one. */
#ifndef FIELD_H
#define FIELD_H

#include "exact/rational.h"

typedef fmpq_poly_struct number;

typedef struct field {
    fmpq_poly_t minimal; /* x for Q */
    slong root;          /* counted upward from 0 */
    arb_t lambda;        /* holds no other root */
} field;

void field_init(field *self); /* Q */
void field_clear(field *self);
bool field_is_rational(const field *self);

/* Q(lambda) for the polynomial's real root of that index, counted upward from 0. */
void field_set_root(field *self, const fmpz_poly_t irreducible, slong index);

void number_set_lambda(number *x, const field *in);
void number_multiply(number *product, const number *x, const number *y, const field *in);
void number_invert(number *inverse, const number *x, const field *in); /* x is not zero */
slong number_bits(const number *x); /* of the longest integer in it */
bool number_is_rational(const number *x);

/* A ball around x with at least so many correct bits. */
void number_enclose(arb_t ball, const number *x, const field *in, slong bits);
int number_sign(const number *x, const field *in);
int number_compare(const number *x, const number *y, const field *in); /* the sign of x - y */
double number_approximate(const number *x, const field *in);

void number_write(text *output, const number *x);
void number_write_decimal(text *output, const number *x, const field *in, slong digits);

#endif
