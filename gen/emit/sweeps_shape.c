#include "emit/hermite_shapes.h"

#include "methods/stabiliser.h"
#include "methods/sweep_model.h"

#include <math.h>

/* Beyond this, a larger factor would only magnify rounding. */
enum { MOST_SWEEP_FACTOR = 100 };

/* 1 / (1 - r), where a stiff component's sweeps contract by r. With the Taylor sum on two nodes r
 * is 1 - 1 / binomial(2m, m). An end of the step that is no node does not contract at all. */
static long sweep_factor(const rule *form)
{
    if (!tableau_find(form->method, "stabiliser", 0)) {
        long binomial = 1;
        for (slong d = 1; d <= form->derivatives; d++)
            binomial = FLINT_MIN(binomial * (4 * d - 2) / d, MOST_SWEEP_FACTOR);
        return binomial;
    }
    sweep_model model;
    sweep_model_init(&model, form->method, 0);
    model.variant = VARIANT_SERIAL; /* the estimate takes all stages from one sweep */
    const double gain = form->end > form->stages ? 0 : 1 - sweep_model_contraction(&model);
    sweep_model_clear(&model);
    return gain * MOST_SWEEP_FACTOR > 1 ? lround(1 / gain) : MOST_SWEEP_FACTOR;
}

static void define_coefficients(definitions *self, const char *name, const fmpq_poly_t sum)
{
    fmpq_t value;
    fmpq_init(value);
    for (slong d = 1; d <= fmpq_poly_degree(sum); d++) {
        fmpq_poly_get_coeff_fmpq(value, sum, d);
        define_rational(self, (cell){name, 0, d}, value);
    }
    fmpq_clear(value);
}

static void define_stabiliser(definitions *self, const tableau *method)
{
    stabiliser term;
    splitting factors;
    stabiliser_init(&term, method);
    splitting_init_factors(&factors, term.at_stage, precision_bits(self->reals));
    define_shifts(self, &factors);
    define_count(self, "TAYLOR_SUM", !tableau_find(method, "stabiliser", 0));
    define_count(self, "UNDAMPED", stabiliser_is_undamped(method));
    define_count(self, "SCALED", !fmpq_is_one(term.theta));
    define_rational(self, (cell){"THETA", 0, 0}, term.theta);
    define_coefficients(self, "AT_START", term.at_start);
    define_coefficients(self, "BACKWARD", term.at_stage);
    fmpq_poly_rescale(term.at_stage, term.at_stage, term.theta);
    define_coefficients(self, "CORRECTOR", term.at_stage);
    splitting_clear(&factors);
    stabiliser_clear(&term);
}

void define_predictor_corrector(definitions *self, const tableau *method)
{
    rule form;
    fmpq_t value;
    fmpq_init(value);
    define_stages(&form, self, method);
    define_weights(self, &form, false);
    define_count(self, "SWEEPS", method->sweeps);
    define_word(self, "VARIANT", sweep_variant_names[method->variant]);
    fmpq_one(value);
    define_rational(self, (cell){"NODE", 0, form.end}, value);
    for (slong d = 1; d <= form.derivatives; d++) {
        define_row(self, &form, "EMBEDDED", d, 0, tableau_block(method, "bhat", d)->entries, false);
        rational_inverse_factorial(value, d);
        define_rational(self, (cell){"FORWARD", 0, d}, value);
    }
    define_count(self, "SWEEP_FACTOR", sweep_factor(&form));
    define_stabiliser(self, method);
    fmpq_clear(value);
    fmpq_mat_clear(form.nodes);
}
