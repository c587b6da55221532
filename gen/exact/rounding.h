/* Rounding to nearest, once, at the precision that the destination was initialised with. */
#ifndef ROUNDING_H
#define ROUNDING_H

#include "exact/field.h"

void round_number(mpfr_t rounded, const number *x, const field *in);

/* False if the ball is too wide to tell. One that holds zero and is narrower than the smallest
 * double gives zero. */
bool round_ball(mpfr_t rounded, const arb_t ball);

/* As a hexadecimal C literal without a sign. */
void rounded_write_magnitude(text *output, const mpfr_t rounded);

#endif
