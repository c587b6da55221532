/* The reals of emitted code. */
#ifndef PRECISION_H
#define PRECISION_H

#include "exact/libraries.h"
#include "support/text.h"

typedef enum precision { PRECISION_DOUBLE, PRECISION_QUAD } precision;

static inline slong precision_bits(precision reals) { return reals == PRECISION_QUAD ? 113 : 53; }

/* The magnitude of a number that has been rounded to those bits, as a C constant. */
void precision_write_literal(text *output, const mpfr_t rounded, precision reals);

#endif
