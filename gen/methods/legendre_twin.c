/* On polynomials of degree below s, taken at the nodes, A is integration modulo w and b the
 * integral over the step. In a rational basis both are rational. That of x^j - x^(j+1), and x^(s-1)
 * last, sums to 1, so it gives a Runge-Kutta table again: a polynomial's coordinates are the
 * partial sums of its coefficients. */
#include "methods/legendre.h"

#include <stdlib.h>

static void fill_column(const tableau *method, const fmpq_poly_t w, slong j)
{
    const slong s = fmpq_poly_degree(w);
    fmpq_poly_t integral;
    fmpq_t value, sum;
    fmpq_poly_init(integral);
    fmpq_init(value);
    fmpq_init(sum);
    fmpq_poly_set_coeff_si(integral, j, 1);
    fmpq_poly_set_coeff_si(integral, j + 1, j + 1 < s ? -1 : 0);
    fmpq_poly_integral(integral, integral);
    fmpq_one(value);
    fmpq_poly_evaluate_fmpq(sum, integral, value);
    fmpq_poly_set_fmpq(&tableau_block(method, "b", 0)->entries[j], sum);
    fmpq_poly_rem(integral, integral, w);
    fmpq_zero(sum);
    for (slong i = 0; i < s; i++) {
        fmpq_poly_get_coeff_fmpq(value, integral, i);
        fmpq_add(sum, sum, value);
        fmpq_poly_set_fmpq(matrix_entry(tableau_block(method, "A", 0), i, j), sum);
    }
    fmpq_poly_clear(integral);
    fmpq_clear(value);
    fmpq_clear(sum);
}

void legendre_make_rational_twin(tableau *method)
{
    fmpq_poly_t w;
    fmpq_poly_init(w);
    legendre_polynomial(w, method->order);
    for (slong j = 0; j < fmpq_poly_degree(w); j++)
        fill_column(method, w, j);
    for (size_t k = 0; k < method->block_count; k++) {
        free(method->blocks[k]->spellings);
        method->blocks[k]->spellings = NULL;
    }
    fmpq_poly_clear(w);
}
