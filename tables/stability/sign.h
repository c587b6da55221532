#ifndef SIGN_H
#define SIGN_H

#include "stability/polynomial.h"

typedef enum answer { ANSWER_NO, ANSWER_YES, ANSWER_UNKNOWN } answer;

/* Whether p(r) >= 0 for all r > 0, with proof. If not, `witness` is near an r where it fails. */
answer polynomial_is_nonnegative(double *witness, const polynomial *p, const field *in);

#endif
