#include "emit/shapes.h"

#include "methods/history.h"

static void define_polynomial(definitions *self, const char *name, slong row, const fmpq_poly_t p,
                              slong lowest)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong m = lowest; m <= fmpq_poly_degree(p); m++) {
        fmpq_poly_get_coeff_fmpq(coefficient, p, m);
        define_rational(self, (cell){name, row, m - lowest}, coefficient);
    }
    fmpq_clear(coefficient);
}

/* QUADRATURE[0,j] integrates P over its own step, and QUADRATURE[1,j] over the next. */
static void define_quadratures(definitions *self, const history *past)
{
    fmpq_t from, to, weight;
    fmpq_init(from);
    fmpq_init(to);
    fmpq_init(weight);
    for (slong row = 0; row < 2; row++)
        for (slong j = 0; j < past->count; j++) {
            fmpq_set_si(from, row - 1, 1);
            fmpq_set_si(to, row, 1);
            history_weight(weight, past, j, from, to);
            define_rational(self, (cell){"QUADRATURE", row, j}, weight);
        }
    fmpq_clear(from);
    fmpq_clear(to);
    fmpq_clear(weight);
}

static void define_glm_choices(definitions *self, const tableau *method)
{
    const matrix *nodes = tableau_block(method, "c", 0);
    const history_errors errors = history_find_errors(method);
    slong near_zero = 0; /* the last one that is not beyond 0; the nodes rise */
    while (near_zero + 2 < nodes->columns &&
           number_sign(&nodes->entries[near_zero + 1], &method->field) <= 0)
        near_zero++;
    define_count(self, "GATHERS", history_gathers(method));
    define_count(self, "ORIGIN", errors.origin);
    define_count(self, "ESTIMATE_SCALE", errors.estimate_scale);
    define_count(self, "ESTIMATE_GAIN", errors.estimate_gain);
    define_count(self, "NEAR_ZERO", near_zero);
}

void define_history(definitions *self, const tableau *method)
{
    define_count(self, "HAS_HISTORY", history_suits(method));
    if (!history_suits(method))
        return;
    history past;
    fmpq_t gap;
    history_init(&past, method);
    fmpq_init(gap);
    for (slong k = 0; k < past.count; k++) {
        define_rational(self, (cell){"PAST_NODE", 0, past.count - 1 - k}, past.nodes + k);
        define_polynomial(self, "BASIS", k, past.basis + k, 0);
        define_polynomial(self, "INTEGRAL", k, past.integrals + k, 1);
        for (slong level = 1; level <= k; level++) {
            fmpq_sub(gap, past.nodes + k, past.nodes + k - level);
            fmpq_inv(gap, gap);
            define_rational(self, (cell){"INVERSE_GAP", level, k}, gap);
        }
    }
    if (method->shape == SHAPE_TWO_STEP)
        define_quadratures(self, &past);
    else
        define_glm_choices(self, method);
    fmpq_clear(gap);
    history_clear(&past);
}
