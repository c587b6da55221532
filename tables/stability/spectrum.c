#include "stability/spectrum.h"

#include "support/memory.h"

#include <lapack.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WORK_VECTORS = 8 };

static bool rows_are_equal(const spectrum *self, slong a, slong b)
{
    const scheme *method = self->method;
    const slong first = method->starts[a], other = method->starts[b];
    const slong count = method->starts[a + 1] - first;
    bool are_equal = method->starts[b + 1] - other == count;
    for (slong k = 0; k < count && are_equal; k++) {
        const term *x = &method->terms[first + k], *y = &method->terms[other + k];
        are_equal = x->source == y->source && x->derivative == y->derivative &&
                    x->colour == y->colour && self->weights[first + k] == self->weights[other + k];
    }
    return are_equal;
}

void spectrum_init(spectrum *self, const scheme *method)
{
    const size_t s = (size_t)method->stages, r = (size_t)method->inputs;
    *self = (spectrum){.method = method, .is_triangular = true};
    self->weights = memory_zeroed((size_t)method->count, sizeof *self->weights);
    for (slong row = 0; row < method->rows; row++)
        for (slong k = method->starts[row]; k < method->starts[row + 1]; k++) {
            self->weights[k] = scalar_approximate(&method->weights[k], method->in);
            self->is_triangular &= !method->terms[k].derivative || method->terms[k].source <= row;
        }
    self->factors =
        memory_zeroed((COLOURS + 1) * ((size_t)method->derivatives + 1), sizeof(double complex));
    self->rows = memory_zeroed((s + r) * r, sizeof(double complex));
    self->work = memory_zeroed((self->is_triangular ? 0 : s * (s + r)) + WORK_VECTORS * r,
                               sizeof(double complex));
    self->pivots = memory_zeroed(s, sizeof *self->pivots);
    self->twins = memory_zeroed(r, sizeof *self->twins);
    for (slong k = 0; k < method->inputs; k++)
        while (!rows_are_equal(self, self->twins[k], method->stages + k))
            self->twins[k]++;
}

void spectrum_clear(spectrum *self)
{
    free(self->weights);
    free(self->factors);
    free(self->rows);
    free(self->work);
    free(self->pivots);
    free(self->twins);
}

static double complex *factor_of(const spectrum *self, int derivative, int colour)
{
    return &self->factors[derivative * (COLOURS + 1) + colour - EITHER_COLOUR];
}

/* A part's time derivative is taken along the whole of f. Ghost values play no part. */
static void set_factors(const spectrum *self, double complex explicit, double complex implicit)
{
    *factor_of(self, 0, EITHER_COLOUR) = *factor_of(self, 0, IMPLICIT_COLOUR) = 1;
    for (int d = 1; d <= self->method->derivatives; d++) {
        const double complex lower = *factor_of(self, d - 1, EITHER_COLOUR);
        *factor_of(self, d, EXPLICIT_COLOUR) = lower * explicit;
        *factor_of(self, d, IMPLICIT_COLOUR) = lower * implicit;
        *factor_of(self, d, EITHER_COLOUR) = lower * (explicit + implicit);
    }
}

static void substitute_row(const spectrum *self, slong row)
{
    const scheme *method = self->method;
    const slong r = method->inputs;
    double complex *own = self->rows + row * r, diagonal = 1;
    memset(own, 0, (size_t)r * sizeof *own);
    for (slong k = method->starts[row]; k < method->starts[row + 1]; k++) {
        const term *each = &method->terms[k];
        const double complex weight =
            self->weights[k] * *factor_of(self, each->derivative, each->colour);
        if (!each->derivative)
            own[each->source] += weight;
        else if (each->source == row)
            diagonal -= weight;
        else
            for (slong j = 0; j < r; j++)
                own[j] += weight * self->rows[each->source * r + j];
    }
    for (slong j = 0; j < r && diagonal != 1; j++)
        own[j] /= diagonal;
}

static bool solve_stages(const spectrum *self)
{
    const scheme *method = self->method;
    const int s = (int)method->stages, r = (int)method->inputs;
    double complex *system = self->work, *sides = system + s * s;
    int info = 0;
    memset(system, 0, (size_t)(s * (s + r)) * sizeof *system);
    for (int row = 0; row < s; row++) {
        system[row * s + row] = 1;
        for (slong k = method->starts[row]; k < method->starts[row + 1]; k++) {
            const term *each = &method->terms[k];
            const double complex weight =
                self->weights[k] * *factor_of(self, each->derivative, each->colour);
            (each->derivative ? system : sides)[each->source * s + row] +=
                each->derivative ? -weight : weight;
        }
    }
    LAPACK_zgesv(&s, &r, system, &s, self->pivots, sides, &s, &info);
    for (int k = 0; k < s * r; k++)
        self->rows[k] = sides[k % r * s + k / r];
    return info == 0;
}

double spectrum_radius(const spectrum *self, double complex explicit, double complex implicit)
{
    const scheme *method = self->method;
    const int r = (int)method->inputs, one = 1, length = 4 * r;
    set_factors(self, explicit, implicit);
    if (!self->is_triangular && !solve_stages(self))
        return INFINITY;
    for (slong row = self->is_triangular ? 0 : method->stages; row < method->stages + r; row++)
        if (row < method->stages || self->twins[row - method->stages] == row)
            substitute_row(self, row);
        else
            memcpy(self->rows + row * r, self->rows + self->twins[row - method->stages] * r,
                   (size_t)r * sizeof *self->rows);
    double complex *step = self->rows + method->stages * r, *values = self->work;
    double radius = 0;
    for (int k = 0; k < r * r; k++)
        radius += fabs(creal(step[k])) + fabs(cimag(step[k]));
    if (r == 1 || !isfinite(radius))
        return isfinite(radius) ? cabs(*step) : INFINITY;
    int info = 0;
    LAPACK_zgeev("N", "N", &r, step, &r, values, NULL, &one, NULL, &one, values + r, &length,
                 (double *)(values + r + length), &info);
    radius = info == 0 ? 0 : INFINITY;
    for (int k = 0; k < r; k++)
        radius = fmax(radius, cabs(values[k]));
    return radius;
}
