/* V has rank one and M(infinity) is nilpotent, so each eigenvalue w of M(z) satisfies
 * (1 - lambda z) w = A(x) and z = x A(x) for some x, with a polynomial A of degree s - 1. As w =
 * e^z up to order s, Lagrange's inversion gives A_k = [z^k] (e^z (1 - lambda z))^(k+1) / (k + 1).
 * The locus |w| = 1 is therefore where A(x) (1 + lambda w x) = w. */
#include "methods/dimsim_angle.h"

#include "methods/parallel_glm.h"

#include <complex.h>
#include <math.h>

enum { SAMPLES = 160, MOST_SWEEPS_OVER_ROOTS = 500, POLISHING_STEPS = 6 };

/* Near z = 0 the locus follows the axis to order s; below this sine, hardware cannot tell sides. */
#define DOUBTFUL 1e-6

typedef long double complex point;

typedef struct locus {
    slong degree, precision;
    arb_t lambda;
    acb_poly_t a;
    long double rounded_lambda, rounded_a[GLM_MOST_ORDER];
    point roots[GLM_MOST_ORDER];
} locus;

static long double rounded(const arb_t x)
{
    mpfr_t value;
    mpfr_init2(value, 64);
    arf_get_mpfr(value, arb_midref(x), MPFR_RNDN);
    const long double result = mpfr_get_ld(value, MPFR_RNDN);
    mpfr_clear(value);
    return result;
}

static void derive_a(locus *self)
{
    const slong s = self->degree;
    acb_poly_t base, factor, power;
    acb_t coefficient;
    acb_poly_init(base);
    acb_poly_init(factor);
    acb_poly_init(power);
    acb_init(coefficient);
    acb_poly_set_coeff_si(power, 1, 1);
    acb_poly_exp_series(base, power, s, self->precision);
    arb_neg(acb_realref(coefficient), self->lambda);
    acb_poly_one(factor);
    acb_poly_set_coeff_acb(factor, 1, coefficient);
    acb_poly_mullow(base, base, factor, s, self->precision);
    acb_poly_one(power);
    for (slong k = 0; k < s; k++) {
        acb_poly_mullow(power, power, base, s, self->precision);
        acb_poly_get_coeff_acb(coefficient, power, k);
        acb_div_si(coefficient, coefficient, k + 1, self->precision);
        acb_poly_set_coeff_acb(self->a, k, coefficient);
        self->rounded_a[k] = rounded(acb_realref(coefficient));
    }
    acb_poly_clear(base);
    acb_poly_clear(factor);
    acb_poly_clear(power);
    acb_clear(coefficient);
}

static void locus_init(locus *self, const fmpz_poly_t minimal, long root)
{
    const slong s = self->degree = fmpz_poly_degree(minimal);
    field in;
    self->precision = 128 + 16 * s;
    field_init(&in);
    field_set_root(&in, minimal, root - 1);
    arb_init(self->lambda);
    arb_set(self->lambda, in.lambda);
    field_clear(&in);
    self->rounded_lambda = rounded(self->lambda);
    acb_poly_init(self->a);
    derive_a(self);
    for (slong k = 0; k < s; k++)
        self->roots[k] = cexpl(I * (0.4L + 2 * M_PI * (long double)k / (long double)s)) /
                         (1 + self->rounded_lambda);
}

static point a_at(const locus *self, point x)
{
    point value = 0;
    for (slong k = self->degree; k-- > 0;)
        value = value * x + self->rounded_a[k];
    return value;
}

static long double size_of(point x) { return fabsl(creall(x)) + fabsl(cimagl(x)); }

/* Weierstrass's iteration, from the roots of the previous sample. */
static void follow_roots(locus *self, point w)
{
    const point leading = self->rounded_a[self->degree - 1] * self->rounded_lambda * w;
    long double change = 1;
    for (int sweep = 0; sweep < MOST_SWEEPS_OVER_ROOTS && change > 1e-11L; sweep++) {
        change = 0;
        for (slong i = 0; i < self->degree; i++) {
            const point x = self->roots[i];
            point others = leading;
            for (slong j = 0; j < self->degree; j++)
                others *= j == i ? 1 : x - self->roots[j];
            const point step = (a_at(self, x) * (1 + self->rounded_lambda * w * x) - w) / others;
            self->roots[i] -= step;
            change = fmaxl(change, size_of(step) / size_of(x));
        }
    }
}

/* -Re z / |z| for the root near `guess`, by Newton's iteration at full precision. */
static double polished_sine(const locus *self, point guess, double angle)
{
    const slong precision = self->precision;
    acb_ptr numbers = _acb_vec_init(6);
    acb_ptr x = numbers, w = x + 1, lambda_w = x + 2, a = x + 3, slope = x + 4, factor = x + 5;
    acb_set_d_d(x, (double)creall(guess), (double)cimagl(guess));
    acb_set_d_d(w, 0, angle);
    acb_exp(w, w, precision);
    acb_mul_arb(lambda_w, w, self->lambda, precision);
    for (int step = 0; step < POLISHING_STEPS; step++) {
        acb_poly_evaluate2(a, slope, self->a, x, precision);
        acb_one(factor);
        acb_addmul(factor, lambda_w, x, precision);
        acb_mul(slope, slope, factor, precision);
        acb_addmul(slope, a, lambda_w, precision);
        acb_mul(a, a, factor, precision);
        acb_sub(a, a, w, precision);
        acb_div(a, a, slope, precision);
        acb_sub(x, x, a, precision);
        acb_get_mid(x, x);
    }
    acb_poly_evaluate(a, self->a, x, precision);
    acb_mul(a, a, x, precision);
    const long double re = rounded(acb_realref(a)), im = rounded(acb_imagref(a));
    _acb_vec_clear(numbers, 6);
    return (double)(-re / hypotl(re, im));
}

/* The largest -Re z / |z| on the locus, or 0; stops early on reaching `enough`. The samples crowd
 * towards w = 1, where a large lambda has all its structure. */
static double largest_sine(const fmpz_poly_t minimal, long root, double enough)
{
    locus self;
    locus_init(&self, minimal, root);
    const double least_angle = 0.01 / (1 + (double)self.rounded_lambda);
    double largest = 0;
    for (int sample = 0; sample <= SAMPLES && largest < enough; sample++) {
        const double angle = M_PI * pow(least_angle / M_PI, pow((double)sample / SAMPLES, 1.5));
        follow_roots(&self, cexpl(I * angle));
        for (slong i = 0; i < self.degree; i++) {
            const point z = self.roots[i] * a_at(&self, self.roots[i]);
            const double sine = (double)(-creall(z) / cabsl(z));
            const bool doubtful = largest < DOUBTFUL && fabs(sine) < DOUBTFUL;
            largest = fmax(largest, doubtful ? polished_sine(&self, self.roots[i], angle) : sine);
        }
    }
    arb_clear(self.lambda);
    acb_poly_clear(self.a);
    return fmin(largest, 1);
}

double dimsim_shortfall(const fmpz_poly_t minimal, long root)
{
    return asin(largest_sine(minimal, root, 1)) * 180 / M_PI;
}

long dimsim_widest_root(const fmpz_poly_t minimal)
{
    long widest = 1;
    double least = 1;
    for (long root = 1; root <= fmpz_poly_degree(minimal) && least > 0; root++) {
        const double sine = largest_sine(minimal, root, least);
        widest = sine < least ? root : widest;
        least = fmin(least, sine);
    }
    return widest;
}
