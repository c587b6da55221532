/* The stability angle of a DIMSIM's implicit part, from its boundary locus.
 * Roots of lambda's minimal polynomial are counted upward from 1. */
#ifndef DIMSIM_ANGLE_H
#define DIMSIM_ANGLE_H

#include "exact/libraries.h"

/* 90 degrees less the angle. A positive value stems from a point of the locus in the left half
 * plane; 0 means only that the samples found none. */
double dimsim_shortfall(const fmpz_poly_t minimal, long root);

/* The smallest root among those with the widest angle. */
long dimsim_widest_root(const fmpz_poly_t minimal);

#endif
