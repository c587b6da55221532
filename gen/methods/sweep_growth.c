/* Runs the method itself, in doubles: with many nodes the sweeps diverge, although the rule that
 * they aim at is stable. */
#include "methods/sweep_growth.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 28, STEPS = 40, MOST_TRIED_SWEEPS = 100 };

#define CLEAR_GROWTH 10

typedef struct trial {
    const tableau *method;
    slong nodes, derivatives, sweeps;
    slong end;       /* the row that ends the step; row `nodes` holds the final weights */
    double *c;       /* for each row */
    double *rounded; /* [derivative][row][node] */
    double *weights; /* [row][node], at this z */
    double *stages, *previous, *ends;
} trial;

static double backward_taylor(double z, slong derivatives)
{
    double sum = 1;
    for (slong d = derivatives; d > 0; d--)
        sum = 1 - z / (double)d * sum;
    return sum;
}

static void take_step(const trial *self, double z)
{
    const sweep_variant variant = self->method->variant;
    const slong rows = self->nodes + 1, last = self->sweeps;
    const double matrix = backward_taylor(z, self->derivatives);
    for (slong k = 0; k <= last; k++) {
        const bool from_itself =
            k == last || variant == VARIANT_LOW || (k == 0 && variant == VARIANT_PIPELINED);
        const double start = self->ends[variant == VARIANT_SERIAL ? last : from_itself ? k : k + 1];
        memcpy(self->previous, self->stages, (size_t)rows * sizeof(double));
        const double *read = variant == VARIANT_STAR ? self->stages : self->previous;
        for (slong l = 0; l < rows; l++) {
            double residual = start - self->previous[l];
            for (slong j = 0; j < self->nodes && k > 0; j++)
                residual += self->weights[l * self->nodes + j] * read[j];
            self->stages[l] = k == 0 || self->c[l] == 0
                                  ? start / backward_taylor(self->c[l] * z, self->derivatives)
                                  : self->previous[l] + residual / matrix;
        }
        self->ends[k] = self->stages[self->end];
    }
}

static bool grows_at(const trial *self, double z)
{
    const slong size = (self->nodes + 1) * self->nodes;
    for (slong k = 0; k < size; k++) {
        self->weights[k] = 0;
        for (slong d = self->derivatives; d-- > 0;)
            self->weights[k] = z * (self->weights[k] + self->rounded[d * size + k]);
    }
    for (slong k = 0; k <= self->sweeps; k++)
        self->ends[k] = 1;
    for (int step = 0; step < STEPS; step++)
        take_step(self, z);
    return !(fabs(self->ends[self->sweeps]) < CLEAR_GROWTH);
}

double sweeps_find_growth(const tableau *method)
{
    const slong s = tableau_stages(method), m = tableau_derivatives(method), size = (s + 1) * s;
    trial self = {method, s,    m,    FLINT_MIN(method->sweeps, MOST_TRIED_SWEEPS),
                  s,      NULL, NULL, NULL,
                  NULL,   NULL, NULL};
    self.c =
        memory_zeroed((size_t)((m + 1) * size + 3 * (s + 1) + self.sweeps + 1), sizeof(double));
    self.stages = self.c + s + 1;
    self.previous = self.stages + s + 1;
    self.weights = self.previous + s + 1;
    self.rounded = self.weights + size;
    self.ends = self.rounded + m * size;
    for (slong l = s; l >= 0; l--) {
        self.c[l] =
            l == s ? 1
                   : number_approximate(&tableau_block(method, "c", 0)->entries[l], &method->field);
        self.end = self.c[l] == 1 ? l : self.end;
    }
    for (slong k = 0; k < m * size; k++) {
        const bool is_final = k % size >= s * s;
        const matrix *values = tableau_block(method, is_final ? "b" : "B", k / size + 1);
        self.rounded[k] =
            number_approximate(&values->entries[k % size - (is_final ? s * s : 0)], &method->field);
    }
    double z = -0.01;
    int sample = 0;
    for (; sample < SAMPLES && !grows_at(&self, z); sample++)
        z *= 1.5;
    free(self.c);
    return sample < SAMPLES ? z : 0;
}
