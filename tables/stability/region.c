#include "stability/region.h"

#include <math.h>

/* The stiff eigenvalue runs along both edges of its sector, where the maximum principle puts the
 * worst case: 0, and four to a decade from 0.03 to 1e5. */
enum { STIFF_RADII = 28, STIFF_SAMPLES = 2 * STIFF_RADII, RAYS = 24, RADII = 110 };

#define MOST_RADIUS (1 + 1e-7)
#define LEAST_EXTENT 2e-3
#define GROWTH 1.12

static bool is_stable_with(const region *self, double complex z, int sample)
{
    const int quarters = sample / 2 - 7;
    const double radius = sample < 2 ? 0 : pow(10, quarters / 4.0),
                 turn = self->degrees * M_PI / 180;
    return spectrum_radius(self->step, z, -radius * cexp(I * (sample % 2 ? turn : -turn))) <=
           MOST_RADIUS;
}

static bool holds(void *data, double x, double y)
{
    region *self = data;
    const double complex z = x + y * (double complex)I;
    if (self->kind != REGION_CONSTRAINED)
        return spectrum_radius(self->step, self->kind == REGION_EXPLICIT ? z : 0,
                               self->kind == REGION_IMPLICIT ? z : 0) <= MOST_RADIUS;
    const int stride = self->degrees > 0 ? 1 : 2;
    for (int k = 0; k < STIFF_SAMPLES; k += stride)
        if (!is_stable_with(self, z, (self->last_failure + k) % STIFF_SAMPLES)) {
            self->last_failure = (self->last_failure + k) % STIFF_SAMPLES;
            return false;
        }
    return true;
}

plane_set region_as_set(region *self)
{
    return (plane_set){holds, self, true, self->kind == REGION_CONSTRAINED};
}

void region_fit_window(window *frame, region *self)
{
    *frame = (window){0};
    for (int ray = 0; ray <= RAYS; ray++) {
        const double complex direction =
            cexp(I * M_PI * (ray == RAYS / 2 ? 0.505 : (double)ray / RAYS));
        bool was_stable = false;
        for (int k = 0; k < RADII; k++) {
            const double complex z = LEAST_EXTENT * pow(GROWTH, k) * direction;
            const bool is_stable = holds(self, creal(z), cimag(z));
            if (k > 0 && is_stable != was_stable)
                *frame = (window){fmin(frame->left, creal(z)), fmax(frame->right, creal(z)), 0,
                                  fmax(frame->top, cimag(z))};
            was_stable = is_stable;
        }
    }
    const double size = fmax(frame->right - frame->left, 2 * frame->top),
                 half = size > 0 ? 0.56 * size : 5;
    const double middle = (frame->left + frame->right) / 2;
    *frame = (window){middle - half, middle + half, -half, half};
}

double region_real_extent(region *self)
{
    double inside = 0, outside = LEAST_EXTENT;
    for (int k = 0; holds(self, -outside, 0); k++) {
        if (k == RADII)
            return INFINITY;
        inside = outside;
        outside *= outside < 0.1 ? 2 : GROWTH;
    }
    for (int k = 0; k < 14 && inside > 0; k++) {
        const double middle = (inside + outside) / 2;
        *(holds(self, -middle, 0) ? &inside : &outside) = middle;
    }
    return inside;
}
