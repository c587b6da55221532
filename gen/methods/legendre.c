#include "methods/legendre.h"

#include "support/memory.h"

#include <stdlib.h>

/* P_n(2x - 1) is the sum of (-1)^(n-k) binomial(n, k) binomial(n + k, k) x^k. */
static void add_shifted(fmpz_poly_t sum, slong sign, slong n)
{
    fmpz_t term, other;
    fmpz_init(term);
    fmpz_init(other);
    for (slong k = 0; k <= n; k++) {
        fmpz_bin_uiui(term, (ulong)n, (ulong)k);
        fmpz_bin_uiui(other, (ulong)(n + k), (ulong)k);
        fmpz_mul(term, term, other);
        fmpz_poly_get_coeff_fmpz(other, sum, k);
        fmpz_addmul_si(other, term, (n - k) % 2 ? -sign : sign);
        fmpz_poly_set_coeff_fmpz(sum, k, other);
    }
    fmpz_clear(term);
    fmpz_clear(other);
}

void legendre_polynomial(fmpq_poly_t w, long order)
{
    fmpz_poly_t sum;
    fmpz_poly_init(sum);
    add_shifted(sum, 1, legendre_stages(order));
    if (order % 2)
        add_shifted(sum, -1, legendre_stages(order) - 1);
    fmpq_poly_set_fmpz_poly(w, sum);
    fmpz_poly_clear(sum);
}

static void find_nodes(legendre_rule *self, slong first)
{
    fmpz_poly_t whole;
    acb_ptr zeros = _acb_vec_init(self->stages);
    fmpz_poly_init(whole);
    fmpq_poly_get_numerator(whole, self->w);
    arb_fmpz_poly_complex_roots(zeros, whole, 0, self->precision); /* all real, and rising */
    for (slong j = 0; j < self->stages; j++)
        arb_set(self->nodes + j, acb_realref(zeros + (first + j) % self->stages));
    fmpz_poly_clear(whole);
    _acb_vec_clear(zeros, self->stages);
}

/* The basis polynomial is w(x) / ((x - c_j) w'(c_j)), and a_ij its integral from 0 to c_i. */
static void fill_column(legendre_rule *self, slong j)
{
    arb_poly_struct *basis = &self->basis[j];
    arb_poly_t whole;
    arb_t x;
    arb_poly_init(whole);
    arb_init(x);
    arb_poly_set_fmpq_poly(whole, self->w, self->precision);
    for (slong k = self->stages; k > 0; k--) {
        arb_mul(x, x, self->nodes + j, self->precision);
        arb_add(x, x, whole->coeffs + k, self->precision);
        arb_poly_set_coeff_arb(basis, k - 1, x);
    }
    arb_poly_evaluate(x, basis, self->nodes + j, self->precision);
    arb_poly_scalar_div(basis, basis, x, self->precision);
    arb_poly_integral(whole, basis, self->precision);
    arb_one(x);
    for (slong i = 0; i <= self->stages; i++)
        arb_poly_evaluate(arb_mat_entry(self->weights, i, j), whole,
                          i < self->stages ? self->nodes + i : x, self->precision);
    arb_poly_clear(whole);
    arb_clear(x);
}

void legendre_rule_init(legendre_rule *self, long order, slong first, slong precision)
{
    const slong s = legendre_stages(order);
    *self = (legendre_rule){.stages = s,
                            .precision = precision,
                            .nodes = _arb_vec_init(s),
                            .basis = memory_zeroed((size_t)s, sizeof *self->basis)};
    fmpq_poly_init(self->w);
    arb_mat_init(self->weights, s + 1, s);
    legendre_polynomial(self->w, order);
    find_nodes(self, first);
    for (slong j = 0; j < s; j++) {
        arb_poly_init(&self->basis[j]);
        fill_column(self, j);
    }
}

void legendre_rule_clear(legendre_rule *self)
{
    for (slong j = 0; j < self->stages; j++)
        arb_poly_clear(&self->basis[j]);
    free(self->basis);
    _arb_vec_clear(self->nodes, self->stages);
    arb_mat_clear(self->weights);
    fmpq_poly_clear(self->w);
}
