/* Stability regions in the complex plane, sampled in doubles. */
#ifndef REGION_H
#define REGION_H

#include "stability/contour.h"
#include "stability/spectrum.h"

typedef enum region_kind {
    REGION_IMPLICIT,   /* or of a method that has no parts */
    REGION_EXPLICIT,   /* S */
    REGION_CONSTRAINED /* S_alpha: equation 9b of Roberts, Sarshar and Sandu */
} region_kind;

typedef struct region {
    const spectrum *step;
    region_kind kind;
    double degrees;
    int last_failure; /* the stiff sample to try first */
} region;

plane_set region_as_set(region *self);

/* Around the finite parts of the boundary. */
void region_fit_window(window *frame, region *self);

/* How far along the negative axis it reaches from 0; infinite if beyond all samples. */
double region_real_extent(region *self);

#endif
