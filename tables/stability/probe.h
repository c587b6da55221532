/* Certified facts about single points z, in ball arithmetic. */
#ifndef PROBE_H
#define PROBE_H

#include "stability/ray.h"

enum { PROBE_LEVELS = 4 };

typedef struct probe {
    const characteristic *p;
    arb_poly_struct *levels[PROBE_LEVELS]; /* its coefficients, at rising precision */
    acb_ptr poles;
    slong pole_count;
    bool has_poles; /* false if they could not be isolated */
} probe;

void probe_init(probe *self, const characteristic *p);
void probe_clear(probe *self);

/* True only if a root w surely has |w| > 1. */
bool probe_is_unstable(probe *self, double x, double y);

/* True only if the sector between the ray and its mirror image surely holds no pole. */
bool probe_has_no_pole(const probe *self, direction edge);

#endif
