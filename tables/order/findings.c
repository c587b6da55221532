#include "order/findings.h"

#include <float.h>
#include <math.h>

/* The next order's conditions are missed by more than this share even in tuned methods. */
#define DECISIVE_SHARE 0.01

enum { NOISE_BITS = 40 };

void findings_init(findings *self, const reading *how)
{
    *self = (findings){.reading = how};
    for (int rows = 0; rows < GROUPS; rows++)
        self->of[rows] = (finding){.possible = UNBOUNDED, .doubted = UNBOUNDED};
}

static void note_miss(finding *own, miss found)
{
    if (found.which.order - 1 < own->possible)
        own->miss_count = 0;
    own->possible = FLINT_MAX(FLINT_MIN(own->possible, found.which.order - 1), -1);
    own->sure = FLINT_MIN(own->sure, FLINT_MAX(own->possible, 0));
    if (own->miss_count < MOST_MISSES && found.which.order - 1 == own->possible)
        own->misses[own->miss_count++] = found;
}

bool findings_weigh(findings *self, group rows, condition which, const scalar *residual,
                    double scale, bool is_reported, const arithmetic *in)
{
    const bool has_given_tolerance = self->reading->kind == READ_TO_TOLERANCE;
    const bool is_zero =
        in->bits ? arf_cmpabs_2exp_si(arb_midref(&residual->ball),
                                      NOISE_BITS - in->bits + (slong)log2(fmin(scale, 1))) < 0
                 : scalar_is_zero(residual, in);
    const double size =
        is_zero ? 0 : fmin(fmax(fabs(scalar_approximate(residual, in)), DBL_MIN), DBL_MAX);
    const double tolerance = has_given_tolerance ? self->reading->tolerance
                             : in->bits ? fmin(mag_get_d(arb_radref(&residual->ball)), DBL_MAX)
                                        : 0;
    if (!is_zero && (has_given_tolerance ? size > tolerance : !scalar_may_be_zero(residual, in))) {
        note_miss(&self->of[rows], (miss){which, is_reported ? size : 0, tolerance});
        return false;
    }
    if (!is_zero && !has_given_tolerance && tolerance > DECISIVE_SHARE * scale)
        self->of[rows].doubted = FLINT_MIN(self->of[rows].doubted, which.order);
    self->pending[rows][0] = fmax(self->pending[rows][0], is_reported ? size : 0);
    self->pending[rows][1] = fmax(self->pending[rows][1], is_reported ? tolerance : 0);
    return true;
}

void findings_close_order(findings *self, group rows, long order, bool proves_it)
{
    finding *own = &self->of[rows];
    if (order <= own->possible && order < own->doubted) {
        own->residual = fmax(own->residual, self->pending[rows][0]);
        own->tolerance = fmax(own->tolerance, self->pending[rows][1]);
        own->sure = proves_it ? FLINT_MAX(own->sure, order) : own->sure;
    }
    self->pending[rows][0] = self->pending[rows][1] = 0;
}
