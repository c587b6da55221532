#include "methods/sweep_model.h"

#include "methods/stabiliser.h"
#include "support/memory.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The norm of the power 2^24 gives a spectral radius to about 1e-6. */
enum { SQUARINGS = 24 };

static void round_stabiliser(sweep_model *self, const tableau *method)
{
    stabiliser term;
    fmpq_t value;
    stabiliser_init(&term, method);
    fmpq_init(value);
    self->theta = fmpq_get_d(term.theta);
    for (slong d = 0; d <= self->derivatives; d++) {
        fmpq_poly_get_coeff_fmpq(value, term.at_stage, d);
        self->at_stage[d] = fmpq_get_d(value);
        fmpq_poly_get_coeff_fmpq(value, term.at_start, d);
        self->at_start[d] = fmpq_get_d(value);
    }
    fmpq_clear(value);
    stabiliser_clear(&term);
}

static void round_rule(sweep_model *self, const tableau *method)
{
    const slong s = self->nodes, size = (s + 1) * s;
    const number *nodes = tableau_block(method, "c", 0)->entries;
    for (slong l = s; l >= 0; l--) {
        self->c[l] = l == s ? 1 : number_approximate(&nodes[l], &method->field);
        self->end = self->c[l] == 1 ? l : self->end;
    }
    for (slong k = 0; k < self->derivatives * size; k++) {
        const bool is_final = k % size >= s * s;
        const matrix *values = tableau_block(method, is_final ? "b" : "B", k / size + 1);
        self->rounded[k] =
            number_approximate(&values->entries[k % size - (is_final ? s * s : 0)], &method->field);
    }
}

void sweep_model_init(sweep_model *self, const tableau *method, slong most_sweeps)
{
    const slong s = tableau_stages(method), m = tableau_derivatives(method), size = (s + 1) * s;
    const slong sweeps = FLINT_MIN(method->sweeps, most_sweeps), side = FLINT_MAX(sweeps + 1, s);
    *self =
        (sweep_model){.variant = method->variant, .nodes = s, .derivatives = m, .sweeps = sweeps};
    self->c = memory_zeroed((size_t)(s + 1 + 2 * (m + 1) + m * size), sizeof(double));
    self->at_stage = self->c + s + 1;
    self->at_start = self->at_stage + m + 1;
    self->rounded = self->at_start + m + 1;
    self->weights = memory_zeroed((size_t)(size + 3 * (s + 1) + sweeps + 1 + 2 * side * side),
                                  sizeof(complex_number));
    self->predicted = self->weights + size;
    self->stages = self->predicted + s + 1;
    self->previous = self->stages + s + 1;
    self->ends = self->previous + s + 1;
    self->power = self->ends + sweeps + 1;
    self->square = self->power + side * side;
    round_stabiliser(self, method);
    round_rule(self, method);
}

void sweep_model_clear(sweep_model *self)
{
    free(self->c);
    free(self->weights);
}

static complex_number evaluate(const double *coefficients, slong degree, complex_number z)
{
    complex_number sum = 0;
    for (slong d = degree; d >= 0; d--)
        sum = sum * z + coefficients[d];
    return sum;
}

void sweep_model_set_z(sweep_model *self, complex_number z)
{
    const slong m = self->derivatives, size = (self->nodes + 1) * self->nodes;
    for (slong k = 0; k < size; k++) {
        self->weights[k] = 0;
        for (slong d = m; d-- > 0;)
            self->weights[k] = z * (self->weights[k] + self->rounded[d * size + k]);
    }
    for (slong l = 0; l <= self->nodes; l++)
        self->predicted[l] = evaluate(self->at_start, m, self->c[l] * z) /
                             evaluate(self->at_stage, m, self->c[l] * z);
    self->solve = 1 / evaluate(self->at_stage, m, self->theta * z);
}

static void correct(const sweep_model *self, complex_number start)
{
    memcpy(self->previous, self->stages, (size_t)(self->nodes + 1) * sizeof *self->stages);
    const complex_number *read = self->variant == VARIANT_STAR ? self->stages : self->previous;
    for (slong l = 0; l <= self->nodes; l++) {
        complex_number residual = start - self->previous[l];
        for (slong j = 0; j < self->nodes; j++)
            residual += self->weights[l * self->nodes + j] * read[j];
        self->stages[l] = self->c[l] == 0 ? start : self->previous[l] + residual * self->solve;
    }
}

void sweep_model_step(const sweep_model *self)
{
    const sweep_variant variant = self->variant;
    const slong last = self->sweeps;
    for (slong k = 0; k <= last; k++) {
        const bool from_itself =
            k == last || variant == VARIANT_LOW || (k == 0 && variant == VARIANT_PIPELINED);
        const slong from = variant == VARIANT_SERIAL ? last : k + !from_itself;
        for (slong l = 0; l <= self->nodes && k == 0; l++)
            self->stages[l] = self->ends[from] * self->predicted[l];
        if (k > 0)
            correct(self, self->ends[from]);
        self->ends[k] = self->stages[self->end];
    }
}

/* Scales `power` to the norm 1 and squares it. Returns the norm that it had. */
static double square_power(const sweep_model *self, slong side)
{
    double norm = 0;
    for (slong k = 0; k < side * side; k++)
        norm += fabs(creal(self->power[k])) + fabs(cimag(self->power[k]));
    for (slong k = 0; k < side * side; k++) {
        self->square[k] = norm > 0 ? self->power[k] / norm : 0;
        self->power[k] = 0;
    }
    for (slong i = 0; i < side; i++)
        for (slong k = 0; k < side; k++)
            for (slong j = 0; j < side; j++)
                self->power[i * side + j] +=
                    self->square[i * side + k] * self->square[k * side + j];
    return norm;
}

/* The norms of the powers of `power` bound its spectral radius ever more closely from above. Stops
 * at a bound below `enough`. */
static double bound_radius(const sweep_model *self, slong side, double enough)
{
    double radius = 1;
    for (int k = 0; k <= SQUARINGS && (k == 0 || radius >= enough); k++)
        radius *= pow(square_power(self, side), ldexp(1, -k));
    return radius;
}

static double bound_step_radius(sweep_model *self, complex_number z, double enough)
{
    const slong side = self->variant == VARIANT_SERIAL ? 1 : self->sweeps + 1;
    complex_number *inputs = self->ends + self->sweeps + 1 - side;
    sweep_model_set_z(self, z);
    for (slong i = 0; i < side; i++) {
        for (slong k = 0; k < side; k++)
            inputs[k] = k == i;
        sweep_model_step(self);
        memcpy(self->power + i * side, inputs, (size_t)side * sizeof *inputs);
    }
    return bound_radius(self, side, enough);
}

bool sweep_model_is_stable(sweep_model *self, complex_number z)
{
    const double limit = 1 + ldexp(SQUARINGS, -SQUARINGS);
    return bound_step_radius(self, z, limit) < limit;
}

/* At z = -1e8, or as far out as z^m fits a double. */
double sweep_model_stiff_radius(sweep_model *self)
{
    return bound_step_radius(self, -pow(10, fmin(8, 250 / (double)self->derivatives)), 0);
}

/* Only the terms in z^m are left. */
double sweep_model_contraction(const sweep_model *self)
{
    const slong s = self->nodes, m = self->derivatives;
    const double *top = self->rounded + (m - 1) * (s + 1) * s;
    const double divisor = self->at_stage[m] * pow(self->theta, (double)m);
    for (slong i = 0; i < s; i++) {
        complex_number *after = self->power + i * s;
        for (slong l = 0; l < s; l++) {
            complex_number residual = 0;
            for (slong j = 0; j < s; j++)
                residual +=
                    top[l * s + j] * (self->variant == VARIANT_STAR && j < l ? after[j] : j == i);
            after[l] = self->c[l] == 0 ? 0 : (l == i) + residual / divisor;
        }
    }
    return bound_radius(self, s, 0);
}
