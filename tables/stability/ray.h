/* Decides exactly whether all roots w of p(w, z) have |w| <= 1 along a whole ray of z. */
#ifndef RAY_H
#define RAY_H

#include "stability/characteristic.h"
#include "stability/sign.h"

/* z = r (-left + i up), for r > 0. */
typedef struct direction {
    slong left, up;
} direction;

/* After ANSWER_NO, `witness` is near a |z| where it fails, or 0 if it fails all along. */
answer ray_is_stable(double *witness, const characteristic *p, direction along);

/* A guess at the time that takes, in seconds. */
double ray_cost(const characteristic *p, direction along);

#endif
