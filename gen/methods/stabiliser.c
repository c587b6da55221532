#include "methods/stabiliser.h"

void stabiliser_init(stabiliser *self, const tableau *method)
{
    const slong m = tableau_derivatives(method);
    const matrix *weights = tableau_block(method, "stabiliser", 0);
    fmpq_t weight;
    fmpq_init(weight);
    fmpq_poly_init(self->at_stage);
    fmpq_poly_init(self->at_start);
    fmpq_init(self->theta);
    fmpq_one(self->theta);
    if (weights)
        fmpq_poly_get_coeff_fmpq(self->theta, tableau_block(method, "theta", 0)->entries, 0);
    for (slong d = 0; d <= m; d++) {
        rational_inverse_factorial(weight, d);
        fmpq_poly_set_coeff_fmpq(self->at_start, d, weight);
        if (weights && d > 0)
            fmpq_poly_get_coeff_fmpq(weight, &weights->entries[d - 1], 0);
        if (weights ? d > 0 : d % 2 != 0)
            fmpq_neg(weight, weight);
        fmpq_poly_set_coeff_fmpq(self->at_stage, d, weight);
    }
    fmpq_poly_mullow(self->at_start, self->at_start, self->at_stage, m + 1);
    fmpq_clear(weight);
}

void stabiliser_clear(stabiliser *self)
{
    fmpq_poly_clear(self->at_stage);
    fmpq_poly_clear(self->at_start);
    fmpq_clear(self->theta);
}

/* For degrees j over m, s_d = -(-1)^d (j + m - d)! m! / ((j + m)! d! (m - d)!). */
void stabiliser_store_pade(tableau *method, slong numerator_degree)
{
    const slong m = tableau_derivatives(method);
    const matrix *weights = tableau_add_vector(method, "stabiliser", 0, m);
    for (slong d = 1; d <= m; d++) {
        number *weight = &weights->entries[d - 1];
        if (d == 1)
            fmpq_poly_one(weight);
        else
            fmpq_poly_neg(weight, weight - 1);
        fmpq_poly_scalar_mul_si(weight, weight, m - d + 1);
        fmpq_poly_scalar_div_si(weight, weight, d * (numerator_degree + m - d + 1));
    }
    fmpq_poly_one(tableau_add_scalar(method, "theta"));
}
