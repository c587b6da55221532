/* Rounding alone can lift |R| = 1 above 1, or R(infinity) off 0. Seeded trials show by how much. */
#ifndef ALLOWANCE_H
#define ALLOWANCE_H

#include "stability/characteristic.h"

/* Drops the coefficients of p that are mere noise. Returns a power of two by which the noise of the
 * others may have raised the spectral radius, or 0. */
double allowance_measure(characteristic *p, const tableau *method, const reading *how);

#endif
