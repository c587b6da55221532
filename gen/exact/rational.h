/* Rationals to and from text, whatever the locale. */
#ifndef RATIONAL_H
#define RATIONAL_H

#include "exact/libraries.h"
#include "support/text.h"

enum { RATIONAL_MOST_EXPONENT = 5000 };

/* Reads an unsigned decimal such as 12, .5 or 1.5e-3 (or Fortran's 1.5d-3) exactly. Returns where
 * it ends, or NULL if there is none or its exponent is beyond the limit. */
const char *rational_scan(fmpq_t value, const char *source);

/* Reads a whole word: a signed decimal, or a fraction of two. */
bool rational_read(fmpq *value, const char *word);

void rational_write(text *output, const fmpq_t value);

/* To so many significant digits; ties go to even. */
void rational_write_decimal(text *output, const fmpq_t value, slong digits);

void rational_scale_by_ten(fmpq_t value, slong exponent);

/* The nearest double. */
double rational_round(const fmpq_t value);

/* True for zero, and for what is neither too large nor too small for a normal double. */
bool rational_fits_double(const fmpq *value);

/* 1 / n! */
void rational_inverse_factorial(fmpq_t value, slong n);

#endif
