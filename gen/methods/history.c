#include "methods/history.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

const char *history_obstacle(const tableau *method)
{
    const matrix *nodes = tableau_block(method, "c", 0);
    if (nodes->columns > HISTORY_MOST_STAGES)
        return "it has too many stages";
    if (method->order < 1)
        return "its order is 0";
    if (method->shape == SHAPE_PARALLEL_GLM && method->order < nodes->columns)
        return "its order is below its number of stages";
    for (slong j = 0; j < nodes->columns; j++) {
        if (!number_is_rational(&nodes->entries[j]))
            return "a node is irrational";
        for (slong k = 0; k < j; k++)
            if (fmpq_poly_equal(&nodes->entries[j], &nodes->entries[k]))
                return "two of its nodes are equal";
    }
    return NULL;
}

bool history_suits(const tableau *method)
{
    return (method->shape == SHAPE_PARALLEL_GLM || method->shape == SHAPE_TWO_STEP) &&
           !history_obstacle(method);
}

static void multiply_by_root(fmpq_poly_t product, const fmpq_poly_t factor, const fmpq_t root)
{
    fmpq_poly_t shifted;
    fmpq_poly_init(shifted);
    fmpq_poly_shift_left(shifted, factor, 1);
    fmpq_poly_scalar_mul_fmpq(product, factor, root);
    fmpq_poly_sub(product, shifted, product);
    fmpq_poly_clear(shifted);
}

void history_init(history *self, const tableau *method)
{
    const matrix *nodes = tableau_block(method, "c", 0);
    const slong s = nodes->columns;
    fmpq_poly_struct *polynomials = memory_zeroed(2 * (size_t)s, sizeof *polynomials);
    *self = (history){s, _fmpq_vec_init(s), polynomials, polynomials + s};
    for (slong k = 0; k < s; k++) {
        fmpq_poly_get_coeff_fmpq(self->nodes + k, &nodes->entries[s - 1 - k], 0);
        fmpq_sub_si(self->nodes + k, self->nodes + k, 1);
        fmpq_poly_init(self->basis + k);
        fmpq_poly_init(self->integrals + k);
        if (k == 0)
            fmpq_poly_one(self->basis);
        else
            multiply_by_root(self->basis + k, self->basis + k - 1, self->nodes + k - 1);
        fmpq_poly_integral(self->integrals + k, self->basis + k);
    }
}

void history_clear(history *self)
{
    for (slong k = 0; k < 2 * self->count; k++)
        fmpq_poly_clear(self->basis + k);
    free(self->basis);
    _fmpq_vec_clear(self->nodes, self->count);
}

void history_weight(fmpq_t weight, const history *self, slong j, const fmpq_t from, const fmpq_t x)
{
    const slong own = self->count - 1 - j;
    fmpq_poly_t lagrange;
    fmpq_t value;
    fmpq_poly_init(lagrange);
    fmpq_init(value);
    fmpq_poly_one(lagrange);
    for (slong k = 0; k < self->count; k++)
        if (k != own)
            multiply_by_root(lagrange, lagrange, self->nodes + k);
    fmpq_poly_evaluate_fmpq(value, lagrange, self->nodes + own);
    fmpq_poly_scalar_div_fmpq(lagrange, lagrange, value);
    fmpq_poly_integral(lagrange, lagrange);
    fmpq_poly_evaluate_fmpq(value, lagrange, from);
    fmpq_poly_evaluate_fmpq(weight, lagrange, x);
    fmpq_sub(weight, weight, value);
    fmpq_clear(value);
    fmpq_poly_clear(lagrange);
}

bool history_gathers(const tableau *method)
{
    const matrix *carry = tableau_block(method, "V", 0);
    bool is_identity = true;
    for (slong k = 0; k < carry->rows * carry->columns; k++)
        is_identity &= k % (carry->columns + 1) == 0 ? fmpq_poly_is_one(&carry->entries[k])
                                                     : fmpq_poly_is_zero(&carry->entries[k]);
    return is_identity;
}

/* y = x^(s+1) / (s+1)!, less lambda y' for the implicit part: an external stage at x. */
static void external_stage(number *value, const number *x, slong s, const number *lambda)
{
    fmpq_poly_t slope;
    fmpq_poly_init(slope);
    fmpq_poly_pow(slope, x, (ulong)s);
    fmpq_poly_scalar_div_si(value, x, s + 1);
    if (lambda)
        fmpq_poly_sub(value, value, lambda);
    fmpq_poly_mul(value, value, slope);
    fmpq_poly_clear(slope);
}

/* The local error of external stage i on that solution, times s!. */
static void local_error(number *error, const tableau *method, slong i, bool is_implicit)
{
    const matrix *c = tableau_block(method, "c", 0), *carry = tableau_block(method, "V", 0),
                 *weights = tableau_block(method, is_implicit ? "B_implicit" : "B_explicit", 0);
    const number *lambda = is_implicit ? tableau_block(method, "lambda", 0)->entries : NULL;
    fmpq_poly_t term, next;
    fmpq_poly_init(term);
    fmpq_poly_init(next);
    fmpq_poly_one(next);
    fmpq_poly_add(next, next, &c->entries[i]);
    external_stage(error, next, c->columns, lambda);
    for (slong j = 0; j < c->columns; j++) {
        external_stage(term, &c->entries[j], c->columns, lambda);
        number_multiply(term, term, matrix_entry(carry, i, j), &method->field);
        fmpq_poly_sub(error, error, term);
        fmpq_poly_pow(term, &c->entries[j], (ulong)c->columns);
        fmpq_poly_mul(term, term, matrix_entry(weights, i, j));
        fmpq_poly_sub(error, error, term);
    }
    fmpq_poly_clear(next);
    fmpq_poly_clear(term);
}

/* What V carries on, as stage i, of the local errors; the larger of the two parts'. */
static double lasting_error(const tableau *method, slong i)
{
    const matrix *carry = tableau_block(method, "V", 0);
    fmpq_poly_t sum, term;
    double largest = 0;
    fmpq_poly_init(sum);
    fmpq_poly_init(term);
    for (int is_implicit = 0; is_implicit < 2; is_implicit++) {
        fmpq_poly_zero(sum);
        for (slong j = 0; j < carry->columns; j++) {
            if (fmpq_poly_is_zero(matrix_entry(carry, i, j)))
                continue;
            local_error(term, method, j, is_implicit);
            number_multiply(term, term, matrix_entry(carry, i, j), &method->field);
            fmpq_poly_add(sum, sum, term);
        }
        largest = fmax(fabs(number_approximate(sum, &method->field)), largest);
    }
    fmpq_poly_clear(term);
    fmpq_poly_clear(sum);
    return largest;
}

/* On the same solution the estimate, times s!, is the node polynomial at the next last stage. */
history_errors history_find_errors(const tableau *method)
{
    enum { MOST_GAIN = 1 << 30, USUAL_WEIGHT = 100 };
    enum { MOST_SCALE = 1024 }; /* beyond it the estimate would be rounding */
    const matrix *c = tableau_block(method, "c", 0);
    const double next = number_approximate(&c->entries[c->columns - 1], &method->field) + 1;
    history_errors found = {0, 1, 0};
    double least = lasting_error(method, 0), estimate = 1;
    for (slong i = 1; i < c->columns && history_gathers(method); i++) {
        const double error = lasting_error(method, i);
        found.origin = error < least ? i : found.origin;
        least = fmin(error, least);
    }
    for (slong j = 0; j < c->columns; j++)
        estimate *= fabs(next - number_approximate(&c->entries[j], &method->field));
    while ((double)found.estimate_scale * estimate < least && found.estimate_scale < MOST_SCALE)
        found.estimate_scale *= 2;
    /* The estimate is a difference of order s, and large weights add to what it sees. */
    const double weights = matrix_largest(tableau_block(method, "B_implicit", 0), &method->field);
    found.estimate_gain = (long)fmin(
        ldexp((double)found.estimate_scale * fmax(weights / USUAL_WEIGHT, 1), (int)c->columns),
        MOST_GAIN);
    return found;
}
