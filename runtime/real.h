/* Everything in the runtime that depends on what imex_real is. */
#ifndef IMEX_REAL_H
#define IMEX_REAL_H

#include "imex.h"

#include <float.h>
#include <math.h>

#define REAL_EPSILON DBL_EPSILON
#define REAL_SQRT_EPSILON 0x1p-26
#define REAL_MIN DBL_MIN
#define REAL_TINY (REAL_MIN / REAL_EPSILON) /* below it, differences lose digits to underflow */

static inline imex_real real_abs(imex_real x) { return fabs(x); }
static inline imex_real real_sqrt(imex_real x) { return sqrt(x); }
static inline imex_real real_ceil(imex_real x) { return ceil(x); }
static inline imex_real real_hypot(imex_real x, imex_real y) { return hypot(x, y); }
static inline int real_is_finite(imex_real x) { return isfinite(x); }

/* Unlike fmax and fmin these compile to one instruction; they do not propagate NaNs. */
static inline imex_real real_max(imex_real x, imex_real y) { return x > y ? x : y; }
static inline imex_real real_min(imex_real x, imex_real y) { return x < y ? x : y; }

#endif
