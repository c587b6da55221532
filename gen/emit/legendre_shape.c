/* The kernel of Radau IIA and Gauss. Every literal is rounded from a ball, not from the table.
 * The stages are stored from the middle one on, since Newton's iteration takes J at the first. */
#include "emit/shapes.h"

#include "exact/rounding.h"
#include "methods/legendre.h"
#include "methods/splitting.h"

/* Beyond it, extrapolation magnifies the last step's errors more than it gains. */
enum { MOST_GUESS_DEGREE = 7 };

typedef struct shape {
    definitions given;
    legendre_rule rule;
    bool is_radau, is_decided;
    arb_t probe; /* where the second defect is taken */
} shape;

static void define_entry(shape *self, cell where, const arb_t ball)
{
    self->is_decided &= define_ball(&self->given, where, ball);
}

/* <name>[k,j] is the weight of Y_j - y_0 in the collocation polynomial's Taylor coefficient k at x.
 * Its basis polynomial is x / c_j times that of the slopes. */
static void define_expansion(shape *self, const char *name, const arb_t x, slong first, slong last)
{
    const legendre_rule *rule = &self->rule;
    arb_poly_t basis;
    arb_poly_init(basis);
    for (slong j = 0; j < rule->stages; j++) {
        arb_poly_shift_left(basis, &rule->basis[j], 1);
        arb_poly_scalar_div(basis, basis, rule->nodes + j, rule->precision);
        arb_poly_taylor_shift(basis, basis, x, rule->precision);
        for (slong k = first; k <= last; k++)
            define_entry(self, (cell){name, k, j}, basis->coeffs + k);
    }
    arb_poly_clear(basis);
}

/* Sets kappa = w'(1) / (p w(p)) for Radau, and w(1) / (p w(p)) for Gauss, at the probe p. In a
 * stiff mode the defect there is z K p w(p), and the step's error K w'(1) / z or K w(1). */
static void define_defect_scales(shape *self, arb_t kappa)
{
    const slong precision = self->rule.precision;
    arb_poly_t w;
    arb_t at_probe, x;
    arb_poly_init(w);
    arb_init(at_probe);
    arb_init(x);
    arb_poly_set_fmpq_poly(w, self->rule.w, precision);
    arb_poly_evaluate(at_probe, w, self->probe, precision);
    arb_div(x, w->coeffs, at_probe, precision);
    define_entry(self, (cell){"PROBE_SCALE", 0, 0}, x);
    if (self->is_radau)
        arb_poly_derivative(w, w, precision);
    arb_one(x);
    arb_poly_evaluate(kappa, w, x, precision);
    arb_div(kappa, kappa, at_probe, precision);
    arb_div(kappa, kappa, self->probe, precision);
    arb_poly_clear(w);
    arb_clear(at_probe);
    arb_clear(x);
}

/* The partial fractions of kappa det(A) z^m / det(I - zA), with m = s - 2 for Radau and s - 1 for
 * Gauss: the numerator over 1 - a z is kappa det(A) a^(s-1-m) / (the product of a - a'). */
static void define_response(shape *self, const acb_mat_t shifts, const arb_t kappa)
{
    const slong precision = self->rule.precision, count = acb_mat_ncols(shifts);
    acb_t numerator, other, gap;
    acb_init(numerator);
    acb_init(other);
    acb_init(gap);
    for (slong q = 0; q < count; q++) {
        const acb_struct *own = acb_mat_entry(shifts, 0, q);
        acb_pow_ui(numerator, own, self->is_radau && self->rule.stages > 1 ? 2 : 1, precision);
        acb_mul_arb(numerator, numerator, kappa, precision);
        for (slong k = 0; k < 2 * count; k++) {
            (k % 2 ? acb_conj : acb_set)(other, acb_mat_entry(shifts, 0, k / 2));
            if (k == 2 * q || (k % 2 && acb_is_real(other)))
                continue;
            acb_sub(gap, own, other, precision);
            acb_mul(numerator, numerator, other, precision);
            acb_div(numerator, numerator, gap, precision);
        }
        acb_mul_2exp_si(numerator, numerator, !acb_is_real(own));
        define_entry(self, (cell){"RESPONSE_RE", 0, q}, acb_realref(numerator));
        if (!acb_is_real(own))
            define_entry(self, (cell){"RESPONSE_IM", 0, q}, acb_imagref(numerator));
    }
    acb_clear(numerator);
    acb_clear(other);
    acb_clear(gap);
}

static void define_modes(shape *self)
{
    const legendre_rule *rule = &self->rule;
    splitting factors;
    arb_t kappa;
    arb_init(kappa);
    self->is_decided &= splitting_init_at(&factors, rule->w, rule->nodes,
                                          precision_bits(self->given.reals), rule->precision);
    define_count(&self->given, "SHIFTS", factors.count);
    define_balls(&self->given, "SHIFT", factors.shifts);
    define_balls(&self->given, "TO_MODE", factors.to_modes);
    define_balls(&self->given, "FROM_MODE", factors.from_modes);
    define_defect_scales(self, kappa);
    define_response(self, factors.shifts, kappa);
    splitting_clear(&factors);
    arb_clear(kappa);
}

/* Radau's probe lies halfway between its last two nodes, and Gauss's at the end. */
static void define_points(shape *self, slong last)
{
    const legendre_rule *rule = &self->rule;
    const slong s = rule->stages, degree = FLINT_MIN(s, MOST_GUESS_DEGREE);
    arb_t x;
    arb_init(x);
    define_expansion(self, "AT_START", x, 1, 1);
    arb_one(x);
    define_expansion(self, "AT_END", x, self->is_radau, degree);
    define_count(&self->given, "GUESS_DEGREE", degree);
    arb_one(self->probe);
    if (self->is_radau && s > 1)
        arb_add(self->probe, x, rule->nodes + (last + s - 1) % s, rule->precision);
    arb_mul_2exp_si(self->probe, self->probe, -(slong)self->is_radau);
    define_entry(self, (cell){"PROBE", 0, 0}, self->probe);
    define_expansion(self, "AT_PROBE", self->probe, 0, 1);
    arb_clear(x);
}

static void attempt(shape *self, long order, slong precision)
{
    const slong s = legendre_stages(order), first = (s - 1) / 2, last = s - 1 - first;
    self->is_decided = true;
    text_clear(&self->given.m4);
    legendre_rule_init(&self->rule, order, first, precision);
    define_count(&self->given, "STAGES", s);
    define_count(&self->given, "LAST_STAGE", last);
    define_count(&self->given, "IS_RADAU", self->is_radau);
    for (slong j = 0; j < s; j++) {
        define_entry(self, (cell){"NODE", 0, j}, self->rule.nodes + j);
        for (slong i = 0; i < s; i++)
            define_entry(self, (cell){"WEIGHT", i, j}, arb_mat_entry(self->rule.weights, i, j));
    }
    define_points(self, last);
    define_modes(self);
    legendre_rule_clear(&self->rule);
}

void define_legendre(definitions *self, const tableau *method)
{
    shape form = {.given = {.reals = self->reals}, .is_radau = method->order % 2};
    arb_init(form.probe);
    for (slong precision = LEGENDRE_FIRST_BITS; !form.is_decided && precision <= LEGENDRE_LAST_BITS;
         precision *= 2)
        attempt(&form, method->order, precision);
    text_add(&self->m4, text_string(&form.given.m4));
    self->out_of_range |= form.given.out_of_range;
    text_clear(&form.given.m4);
    arb_clear(form.probe);
}
