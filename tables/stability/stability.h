/* The linear stability of a method's implicit part, or of the whole if it has no parts. */
#ifndef STABILITY_H
#define STABILITY_H

#include "stability/angle.h"

typedef struct stability {
    characteristic polynomial; /* for a one-step method, in lowest terms */
    reading reading;
    double allowance; /* by which rounded entries may have raised the spectral radius */
    angle sector;
    answer a_stable, l_stable;
    bool vanishes_at_infinity;
} stability;

/* Clear it even after a failure. */
bool stability_analyse(stability *result, const tableau *method, failure *why);
void stability_clear(stability *result);

#endif
