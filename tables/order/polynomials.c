#include "order/polynomials.h"

#include "exact/matrix.h"

#include <math.h>

static void set_legendre_slope(fmpq_poly_t slope, const scheme *method, int colour, long degree)
{
    double low = 0, high = 1;
    for (slong k = 0; k < method->stages + method->inputs; k++) {
        const bool is_stage = k < method->stages;
        const double point =
            scalar_approximate(is_stage ? &method->nodes[colour][k]
                                        : &method->meanings[colour].points[k - method->stages],
                               method->in);
        low = fmin(low, round(fmax(point, -1e6)));
        high = fmax(high, round(fmin(point, 1e6)));
    }
    fmpq_poly_t onto;
    fmpq_poly_init(onto);
    fmpq_poly_set_coeff_si(onto, 1, 2);
    fmpq_poly_set_coeff_si(onto, 0, -(slong)(low + high));
    fmpq_poly_scalar_div_si(onto, onto, (slong)(high - low));
    fmpq_poly_legendre_p(slope, (ulong)degree - 1);
    fmpq_poly_compose(slope, slope, onto);
    fmpq_poly_clear(onto);
}

/* y, y', ..., y^(derivatives + 1) */
static void init_test_function(matrix *jet, const scheme *method, int colour, long degree,
                               test_basis basis)
{
    matrix_init(jet, 1, method->derivatives + 2);
    if (degree == 0)
        fmpq_poly_one(jet->entries);
    else if (basis == BASIS_POWERS)
        fmpq_poly_set_coeff_si(&jet->entries[1], degree - 1, 1);
    else
        set_legendre_slope(&jet->entries[1], method, colour, degree);
    if (degree > 0)
        fmpq_poly_integral(jet->entries, &jet->entries[1]);
    for (slong d = 2; d < jet->columns; d++)
        fmpq_poly_derivative(&jet->entries[d], &jet->entries[d - 1]);
}

static void evaluate_at_midpoint(arb_t value, const fmpq_poly_t polynomial, const arb_t point,
                                 slong bits)
{
    arb_t middle;
    arb_init(middle);
    arb_get_mid_arb(middle, point);
    _arb_fmpz_poly_evaluate_arb(value, polynomial->coeffs, polynomial->length, middle,
                                bits + number_bits(polynomial));
    arb_div_fmpz(value, value, polynomial->den, bits);
    arb_clear(middle);
}

/* Horner's rule on a ball would blow up its radius, so that comes from the slope, `function + 1`.
 */
static void evaluate(scalar *value, const fmpq_poly_struct *function, const scalar *point,
                     arithmetic *in)
{
    in->work += (double)function->length;
    if (!in->bits) {
        fmpq_poly_compose(&value->exact, function, &point->exact);
        fmpq_poly_rem(&value->exact, &value->exact, in->field->minimal);
        return;
    }
    arb_t change;
    arb_init(change);
    evaluate_at_midpoint(change, function + 1, &point->ball, in->bits);
    arb_get_mag(arb_radref(change), change);
    arf_zero(arb_midref(change));
    mag_mul(arb_radref(change), arb_radref(change), arb_radref(&point->ball));
    evaluate_at_midpoint(&value->ball, function, &point->ball, in->bits);
    arb_add(&value->ball, &value->ball, change, in->bits);
    arb_clear(change);
}

/* The inputs as they should be after so many steps. */
static void evaluate_inputs(scalar *values, const scheme *method, const meaning *inputs,
                            const matrix *jet, int steps)
{
    scalar *point = scalars_create(2, method->in), *term = point + 1;
    for (slong k = 0; k < method->inputs; k++) {
        scalar_set_whole(point, steps, method->in);
        scalar_add(point, 1, &inputs->points[k], method->in);
        for (int d = 0; d < 2; d++) {
            evaluate(term, &jet->entries[d], point, method->in);
            scalar_add_product(&values[k], 1, &(d ? inputs->slopes : inputs->values)[k], term,
                               method->in);
        }
    }
    scalars_free(point, 2, method->in);
}

void polynomial_residuals(scalar *residuals, const scheme *method, int colour, long degree,
                          test_basis basis)
{
    arithmetic *in = method->in;
    const slong s = method->stages, r = method->inputs, depth = method->derivatives + 1;
    scalar *at_stages = scalars_create(s * depth + 2 * r, in), *before = at_stages + s * depth,
           *after = before + r;
    matrix jet;
    init_test_function(&jet, method, colour, degree, basis);
    for (slong k = 0; k < s * depth; k++)
        evaluate(&at_stages[k], &jet.entries[k % depth], &method->nodes[colour][k / depth], in);
    evaluate_inputs(before, method, &method->meanings[colour], &jet, 0);
    evaluate_inputs(after, method, &method->meanings[colour], &jet, 1);
    for (slong row = 0; row < method->rows; row++) {
        scalar_set_whole(&residuals[row], 0, in);
        scalar_add(&residuals[row], -1, row < s ? &at_stages[row * depth] : &after[(row - s) % r],
                   in);
        for (slong k = method->starts[row]; k < method->starts[row + 1]; k++) {
            const term *each = &method->terms[k];
            if (term_has_colour(each, colour))
                scalar_add_product(&residuals[row], 1, &method->weights[k],
                                   each->derivative
                                       ? &at_stages[each->source * depth + each->derivative]
                                       : &before[each->source],
                                   in);
        }
    }
    matrix_clear(&jet);
    scalars_free(at_stages, s * depth + 2 * r, in);
}
