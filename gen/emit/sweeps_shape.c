#include "emit/hermite_shapes.h"

/* A stiff component's sweeps contract by 1 - 1 / binomial(2m, m); beyond this, a larger factor
 * would only magnify rounding. */
enum { MOST_SWEEP_FACTOR = 100 };

void define_predictor_corrector(definitions *self, const tableau *method)
{
    rule form;
    fmpq_t value;
    splitting factors;
    fmpq_init(value);
    define_stages(&form, self, method);
    define_weights(self, &form, false);
    define_count(self, "SWEEPS", method->sweeps);
    define_word(self, "VARIANT", sweep_variant_names[method->variant]);
    fmpq_one(value);
    define_rational(self, (cell){"NODE", 0, form.end}, value);
    long sweep_factor = 1;
    for (slong d = 1; d <= form.derivatives; d++) {
        define_row(self, &form, "EMBEDDED", d, 0, tableau_block(method, "bhat", d)->entries, false);
        rational_inverse_factorial(value, d);
        define_rational(self, (cell){"FORWARD", 0, d}, value);
        fmpq_mul_si(value, value, d % 2 ? -1 : 1);
        define_rational(self, (cell){"BACKWARD", 0, d}, value);
        sweep_factor = FLINT_MIN(sweep_factor * (4 * d - 2) / d, MOST_SWEEP_FACTOR);
    }
    define_count(self, "SWEEP_FACTOR", sweep_factor);
    splitting_init_taylor(&factors, form.derivatives, precision_bits(self->reals));
    define_shifts(self, &factors);
    splitting_clear(&factors);
    fmpq_clear(value);
    fmpq_mat_clear(form.nodes);
}
