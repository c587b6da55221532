/* Evaluates the step at whole numbers z, and interpolates. */
#include "stability/characteristic.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_EUCLID_DEGREE = 8 }; /* of a field in which greatest common divisors stay cheap */

#define MOST_SECONDS 300.0

static void fill_vandermonde(scalar *vandermonde, const scalar *nodes, slong s, arithmetic *in)
{
    for (slong k = 0; k < s * s; k++) {
        scalar_set_whole(&vandermonde[k], 1, in);
        if (k % s > 0)
            scalar_multiply(&vandermonde[k], &vandermonde[k - 1], &nodes[k / s], in);
        scalar_scale(&vandermonde[k], 1, FLINT_MAX(1, k % s), in);
    }
}

/* C^-1 X C, unless the nodes repeat. */
static void change_basis(scalar *x, const scalar *nodes, slong s, arithmetic *in)
{
    scalar *vandermonde = scalars_create(2 * s * s, in), *product = vandermonde + s * s;
    fill_vandermonde(vandermonde, nodes, s, in);
    for (slong k = 0; k < s * s * s; k++)
        scalar_add_product(&product[k / s], 1, &x[k / s / s * s + k % s],
                           &vandermonde[k % s * s + k / s % s], in);
    const bool is_basis = scalars_solve(vandermonde, product, s, s, NULL, in);
    for (slong k = 0; k < s * s && is_basis; k++)
        scalar_set(&x[k], &product[k], in);
    scalars_free(vandermonde, 2 * s * s, in);
}

void stability_scheme_init(scheme *self, sheet *table)
{
    static const char *const matrices[] = {"B_explicit", "B_implicit", "V"};
    const tableau *method = table->method;
    for (int k = 0; k < 3 && method->shape == SHAPE_PARALLEL_GLM; k++)
        change_basis(sheet_values(table, tableau_find(method, matrices[k], 0)),
                     sheet_values(table, tableau_find(method, "c", 0)), tableau_stages(method),
                     &table->in);
    if (method->shape == SHAPE_PREDICTOR_CORRECTOR)
        scheme_init_sweeps(self, table, method->sweeps, false);
    else
        scheme_init(self, table);
}

/* p is a determinant in which each stage has one column. */
static slong bound_degree(const scheme *method)
{
    int *highest = memory_zeroed((size_t)method->stages, sizeof *highest);
    slong degree = 0;
    for (const term *each = method->terms; each < method->terms + method->count; each++)
        if (each->derivative && term_has_colour(each, IMPLICIT_COLOUR) &&
            each->derivative > highest[each->source]) {
            degree += each->derivative - highest[each->source];
            highest[each->source] = each->derivative;
        }
    free(highest);
    return degree;
}

/* In seconds, roughly. */
static double cost_of(const scheme *method)
{
    const double degree = (double)bound_degree(method), r = (double)method->inputs,
                 s = (double)method->stages;
    const double field_degree = (double)fmpq_poly_degree(method->in->field->minimal);
    double operations = s * s / 10 + r * (double)method->count + r * r * r * r / 16;
    for (slong i = 0; i < method->stages; i++)
        for (slong k = method->starts[i]; k < method->starts[i + 1]; k++)
            operations += method->terms[k].derivative && method->terms[k].source > i
                              ? s / method->derivatives
                              : 0;
    return 3e-7 * degree * operations * (1 + degree / 30) * pow(field_degree, 1.5);
}

/* Writes I - A(z) and U, and below them -B(z) and V, for an s x s and an s x r matrix. */
static void evaluate_terms(scalar *slopes, scalar *inputs, const scheme *method, slong z)
{
    scalar *weight = scalars_create(1, method->in);
    for (slong row = 0; row < method->stages + method->inputs; row++) {
        if (row < method->stages)
            scalar_set_whole(&slopes[row * method->stages + row], 1, method->in);
        for (slong k = method->starts[row]; k < method->starts[row + 1]; k++) {
            const term *each = &method->terms[k];
            if (!term_has_colour(each, IMPLICIT_COLOUR))
                continue;
            scalar_set(weight, &method->weights[k], method->in);
            for (int d = 0; d < each->derivative; d++)
                scalar_scale(weight, z, 1, method->in);
            if (each->derivative)
                scalar_add(&slopes[row * method->stages + each->source], -1, weight, method->in);
            else
                scalar_add(&inputs[row * method->inputs + each->source], 1, weight, method->in);
        }
    }
    scalars_free(weight, 1, method->in);
}

/* Berkowitz's algorithm, which never divides. Extends the coefficients of the leading k x k block's
 * characteristic polynomial, highest first, by one row and column. */
static void extend_characteristic(scalar *coefficients, const scalar *m, slong n, slong k,
                                  arithmetic *in)
{
    scalar *vector = scalars_create(3 * k + 1, in), *next = vector + k, *moments = next + k;
    scalar_set(moments, &m[k * n + k], in);
    for (slong i = 0; i < k; i++)
        scalar_set(&vector[i], &m[i * n + k], in);
    for (slong power = 1; power <= k; power++) {
        scalar_dot(&moments[power], &m[k * n], vector, k, in);
        for (slong i = 0; i < k && power < k; i++)
            scalar_dot(&next[i], &m[i * n], vector, k, in);
        for (slong i = 0; i < k; i++)
            scalar_set(&vector[i], &next[i], in);
    }
    for (slong j = k + 1; j > 0; j--)
        for (slong i = 0; i < j; i++)
            scalar_add_product(&coefficients[j], -1, &coefficients[i], &moments[j - 1 - i], in);
    scalars_free(vector, 3 * k + 1, in);
}

/* The coefficients of p(., z), highest first. False at a pole. */
static bool evaluate_at(scalar *coefficients, const scheme *method, slong z)
{
    const slong s = method->stages, r = method->inputs;
    scalar *slopes = scalars_create((s + r) * (s + r), method->in), *inputs = slopes + (s + r) * s,
           *step = inputs + s * r;
    evaluate_terms(slopes, inputs, method, z);
    const bool is_regular = scalars_solve(slopes, inputs, s, r, coefficients, method->in);
    for (slong k = 0; k < r * r && is_regular; k++)
        for (slong j = 0; j < s; j++)
            scalar_add_product(&step[k], -1, &slopes[(s + k / r) * s + j], &inputs[j * r + k % r],
                               method->in);
    for (slong k = 0; k < r && is_regular; k++)
        extend_characteristic(coefficients, step, r, k, method->in);
    scalars_free(slopes, (s + r) * (s + r), method->in);
    return is_regular;
}

/* Newton's divided differences, in place, and then Horner's rule. */
static void interpolate(polynomial *result, const scalar *values, slong stride, const slong *points,
                        slong count)
{
    matrix c;
    fmpq_poly_t term;
    matrix_init(&c, 1, count);
    fmpq_poly_init(term);
    for (slong k = 0; k < count; k++)
        fmpq_poly_set(&c.entries[k], &values[k * stride].exact);
    for (slong level = 1; level < count; level++)
        for (slong k = count - 1; k >= level; k--) {
            fmpq_poly_sub(&c.entries[k], &c.entries[k], &c.entries[k - 1]);
            fmpq_poly_scalar_div_si(&c.entries[k], &c.entries[k], points[k] - points[k - level]);
        }
    for (slong level = count - 2; level >= 0; level--)
        for (slong k = level; k + 1 < count; k++) {
            fmpq_poly_scalar_mul_si(term, &c.entries[k + 1], points[level]);
            fmpq_poly_sub(&c.entries[k], &c.entries[k], term);
        }
    fmpq_poly_clear(term);
    polynomial_take(result, c);
}

static void init_zero(characteristic *self, slong degree, const field *in)
{
    *self = (characteristic){in, degree, memory_zeroed((size_t)degree + 1, sizeof(polynomial))};
}

static void init_by_interpolation(characteristic *self, const scheme *method)
{
    const slong count = bound_degree(method) + 1, width = method->inputs + 1;
    scalar *values = scalars_create(count * width, method->in);
    slong *points = memory_zeroed((size_t)count, sizeof *points);
    for (slong found = 0, z = 0; found < count; z = z < 0 ? -z : -z - 1) {
        points[found] = z;
        found += evaluate_at(values + found * width, method, z);
    }
    init_zero(self, method->inputs, method->in->field);
    for (slong k = 0; k < width; k++)
        interpolate(&self->of_w[method->inputs - k], values + k, width, points, count);
    scalars_free(values, count * width, method->in);
    free(points);
}

bool characteristic_init_sheet(characteristic *self, sheet *table)
{
    scheme steps;
    stability_scheme_init(&steps, table);
    const bool is_in_reach = cost_of(&steps) <= MOST_SECONDS;
    if (is_in_reach)
        init_by_interpolation(self, &steps);
    scheme_clear(&steps);
    return is_in_reach;
}

void characteristic_init_copy(characteristic *self, const characteristic *other)
{
    init_zero(self, other->degree, other->field);
    for (slong k = 0; k <= self->degree; k++)
        polynomial_set(&self->of_w[k], &other->of_w[k]);
}

void characteristic_clear(characteristic *self)
{
    for (slong k = 0; self->of_w && k <= self->degree; k++)
        matrix_clear(&self->of_w[k]);
    free(self->of_w);
    *self = (characteristic){0};
}

slong characteristic_z_degree(const characteristic *self)
{
    slong degree = 0;
    for (slong k = 0; k <= self->degree; k++)
        degree = FLINT_MAX(degree, polynomial_degree(&self->of_w[k]));
    return degree;
}

void characteristic_cancel(characteristic *self)
{
    if (fmpq_poly_degree(self->field->minimal) > MOST_EUCLID_DEGREE)
        return;
    polynomial common = {0};
    fmpq_poly_t factor;
    fmpq_poly_init(factor);
    for (slong k = self->degree; k >= 0 && common.columns != 1; k--)
        polynomial_gcd(&common, &common, &self->of_w[k], self->field);
    number_invert(factor, common.entries, self->field); /* it divides p(w, 0), which is monic */
    matrix_scale(&common, factor, self->field);
    for (slong k = 0; k <= self->degree && common.columns > 1; k++)
        polynomial_divide(&self->of_w[k], NULL, &self->of_w[k], &common, self->field);
    matrix_clear(&common);
    fmpq_poly_clear(factor);
}

static void drop_repeated_factors(characteristic *self)
{
    fmpq_mpoly_ctx_t variables;
    fmpq_mpoly_t whole, common;
    fmpq_t coefficient;
    fmpq_mpoly_ctx_init(variables, 2, ORD_LEX);
    fmpq_mpoly_init(whole, variables);
    fmpq_mpoly_init(common, variables);
    fmpq_init(coefficient);
    const slong length = characteristic_z_degree(self) + 1;
    for (slong k = self->degree; k >= 0; k--)
        for (slong j = self->of_w[k].columns; j-- > 0;) {
            fmpq_poly_get_coeff_fmpq(coefficient, &self->of_w[k].entries[j], 0);
            fmpq_mpoly_set_coeff_fmpq_ui(whole, coefficient, (const ulong[]){(ulong)k, (ulong)j},
                                         variables);
        }
    fmpq_mpoly_derivative(common, whole, 0, variables);
    if (fmpq_mpoly_gcd(common, whole, common, variables))
        fmpq_mpoly_divides(whole, whole, common, variables);
    characteristic simple;
    init_zero(&simple, fmpq_mpoly_degree_si(whole, 0, variables), self->field);
    for (slong k = 0; k <= simple.degree; k++) {
        matrix row;
        matrix_init(&row, 1, length);
        for (slong j = 0; j < length; j++) {
            fmpq_mpoly_get_coeff_fmpq_ui(coefficient, whole, (const ulong[]){(ulong)k, (ulong)j},
                                         variables);
            fmpq_poly_set_fmpq(&row.entries[j], coefficient);
        }
        polynomial_take(&simple.of_w[k], row);
    }
    characteristic_clear(self);
    *self = simple;
    fmpq_clear(coefficient);
    fmpq_mpoly_clear(whole, variables);
    fmpq_mpoly_clear(common, variables);
    fmpq_mpoly_ctx_clear(variables);
}

void characteristic_simplify(characteristic *self)
{
    while (self->degree > 1 && self->of_w[0].columns == 0) {
        matrix_clear(&self->of_w[0]);
        memmove(self->of_w, self->of_w + 1, (size_t)self->degree-- * sizeof *self->of_w);
    }
    (field_is_rational(self->field) ? drop_repeated_factors : characteristic_cancel)(self);
}
