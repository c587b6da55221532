#include "stability/probe.h"

#include "support/memory.h"

#include <stdlib.h>

/* The circle is a little wider than 1, so that a root that stays on it is no obstacle. */
enum { FIRST_BITS = 192, MARGIN_BITS = 80 };

static slong bits_at(int level) { return FIRST_BITS << 2 * level; }

static void find_poles(probe *self)
{
    polynomial simple = {0};
    arb_poly_t real;
    acb_poly_t balls;
    arb_poly_init(real);
    acb_poly_init(balls);
    polynomial_radical(&simple, &self->p->of_w[self->p->degree], self->p->field);
    self->pole_count = polynomial_degree(&simple);
    self->poles = _acb_vec_init(self->pole_count);
    self->has_poles = self->pole_count == 0;
    for (int level = 0; level < PROBE_LEVELS && !self->has_poles; level++) {
        const slong bits = bits_at(level) + 4 * self->pole_count;
        polynomial_enclose(real, &simple, self->p->field, bits);
        acb_poly_set_arb_poly(balls, real);
        self->has_poles =
            acb_poly_find_roots(self->poles, balls, NULL, bits, bits) == self->pole_count;
    }
    matrix_clear(&simple);
    arb_poly_clear(real);
    acb_poly_clear(balls);
}

void probe_init(probe *self, const characteristic *p)
{
    *self = (probe){.p = p};
    find_poles(self);
}

void probe_clear(probe *self)
{
    for (int level = 0; level < PROBE_LEVELS; level++) {
        for (slong k = 0; k <= self->p->degree && self->levels[level]; k++)
            arb_poly_clear(&self->levels[level][k]);
        free(self->levels[level]);
    }
    _acb_vec_clear(self->poles, self->pole_count);
}

static const arb_poly_struct *coefficients_at(probe *self, int level)
{
    if (self->levels[level])
        return self->levels[level];
    arb_poly_struct *all = self->levels[level] =
        memory_zeroed((size_t)self->p->degree + 1, sizeof *all);
    arb_t radius, power;
    arb_init(radius);
    arb_init(power);
    arb_one(radius);
    arb_mul_2exp_si(radius, radius, -MARGIN_BITS);
    arb_add_ui(radius, radius, 1, bits_at(level));
    for (slong k = 0; k <= self->p->degree; k++) {
        arb_poly_init(&all[k]);
        polynomial_enclose(&all[k], &self->p->of_w[k], self->p->field, bits_at(level));
        arb_pow_ui(power, radius, (ulong)k, bits_at(level));
        arb_poly_scalar_mul(&all[k], &all[k], power, bits_at(level));
    }
    arb_clear(radius);
    arb_clear(power);
    return all;
}

/* Schur and Cohn's test of one polynomial, which it spoils. `spare` is as long, and one more. */
static answer has_roots_inside(acb_ptr a, acb_ptr spare, slong degree, slong bits)
{
    for (slong n = degree; n > 0; n--) {
        acb_ptr factor = spare + n;
        for (slong j = 0; j < n; j++) {
            acb_conj(factor, a + n);
            acb_mul(spare + j, a + j + 1, factor, bits);
            acb_conj(factor, a + n - 1 - j);
            acb_submul(spare + j, a, factor, bits);
        }
        _acb_vec_set(a, spare, n);
        arb_zero(acb_imagref(a + n - 1));
        if (!arb_is_positive(acb_realref(a + n - 1)))
            return arb_is_negative(acb_realref(a + n - 1)) ? ANSWER_NO : ANSWER_UNKNOWN;
    }
    return ANSWER_YES;
}

bool probe_is_unstable(probe *self, double x, double y)
{
    const slong count = self->p->degree + 1;
    acb_ptr values = _acb_vec_init(2 * count + 1), z = values + 2 * count;
    acb_set_d_d(z, x, y);
    answer inside = ANSWER_UNKNOWN;
    for (int level = 0; level < PROBE_LEVELS && inside == ANSWER_UNKNOWN; level++) {
        for (slong k = 0; k < count; k++)
            arb_poly_evaluate_acb(values + k, &coefficients_at(self, level)[k], z, bits_at(level));
        inside = has_roots_inside(values, values + count, count - 1, bits_at(level));
    }
    _acb_vec_clear(values, 2 * count + 1);
    return inside == ANSWER_NO;
}

bool probe_has_no_pole(const probe *self, direction edge)
{
    arb_t beyond;
    arb_init(beyond);
    bool is_clear = self->has_poles;
    for (slong k = 0; k < self->pole_count && is_clear; k++) {
        arb_abs(beyond, acb_imagref(self->poles + k));
        arb_mul_si(beyond, beyond, edge.left, FIRST_BITS);
        arb_addmul_si(beyond, acb_realref(self->poles + k), edge.up, FIRST_BITS);
        is_clear = arb_is_positive(beyond);
    }
    arb_clear(beyond);
    return is_clear;
}
