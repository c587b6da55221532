/* Descartes's rule of signs in ball arithmetic, on halves of (0, 1) and of its reciprocal. */
#include "stability/sign.h"

#include <math.h>

enum { MOST_DEPTH = 300, MOST_INTERVALS = 3000, FIRST_BITS = 256, ATTEMPTS = 3 };

typedef struct search {
    slong bits, length;
    int intervals;
    double witness;
} search;

/* On (0, 1): p(1 / (1 + x)) (1 + x)^n has no negative coefficient. */
static bool is_plainly_nonnegative(const search *self, arb_srcptr p)
{
    arb_ptr mapped = _arb_vec_init(self->length);
    arb_t one;
    arb_init(one);
    arb_one(one);
    _arb_poly_reverse(mapped, p, self->length, self->length);
    _arb_poly_taylor_shift(mapped, one, self->length, self->bits);
    slong k = 0;
    while (k < self->length && arb_is_nonnegative(mapped + k))
        k++;
    _arb_vec_clear(mapped, self->length);
    arb_clear(one);
    return k == self->length;
}

// NOLINTBEGIN(misc-no-recursion): MOST_DEPTH, or the degree, bounds it
/* p on (0, 1) stands for the original on (from, from + 2^-depth). */
static answer examine_interval(search *self, arb_srcptr p, double from, int depth)
{
    if (depth > MOST_DEPTH || self->intervals++ > MOST_INTERVALS)
        return ANSWER_UNKNOWN;
    if (is_plainly_nonnegative(self, p))
        return ANSWER_YES;
    arb_ptr left = _arb_vec_init(2 * self->length + 1), right = left + self->length,
            one = right + self->length;
    for (slong k = 0; k < self->length; k++)
        arb_mul_2exp_si(left + k, p + k, -k);
    _arb_vec_set(right, left, self->length);
    arb_one(one);
    _arb_poly_taylor_shift(right, one, self->length, self->bits);
    const double middle = self->witness = from + ldexp(0.5, -depth);
    answer found =
        arb_is_negative(right) ? ANSWER_NO : examine_interval(self, left, from, depth + 1);
    if (found == ANSWER_YES)
        found = examine_interval(self, right, middle, depth + 1);
    _arb_vec_clear(left, 2 * self->length + 1);
    return found;
}

static answer examine_axis(double *witness, const polynomial *p, const field *in, slong bits)
{
    arb_poly_t balls;
    arb_poly_init(balls);
    polynomial_enclose(balls, p, in, bits);
    search self = {bits, balls->length, 0, 0};
    answer found = examine_interval(&self, balls->coeffs, 0, 0);
    *witness = self.witness;
    if (found == ANSWER_YES) {
        _arb_poly_reverse(balls->coeffs, balls->coeffs, balls->length, balls->length);
        found = examine_interval(&self, balls->coeffs, 0, 0);
        *witness = 1 / self.witness;
    }
    arb_poly_clear(balls);
    return found;
}

/* The factors of odd multiplicity, each once: the same signs, and no zero that only touches. */
static void keep_odd_factors(polynomial *p, const field *in)
{
    if (polynomial_degree(p) < 1)
        return;
    polynomial common = {0};
    polynomial_differentiate(&common, p);
    polynomial_gcd(&common, p, &common, in);
    polynomial_divide(p, NULL, p, &common, in);
    keep_odd_factors(&common, in);
    polynomial_divide(p, NULL, p, &common, in);
    matrix_clear(&common);
}
// NOLINTEND(misc-no-recursion)

/* Without its zero at 0, and in r^2 if it is even. Returns that power. */
static slong compress(polynomial *result, const polynomial *p)
{
    slong first = 0, step = 2;
    while (fmpq_poly_is_zero(&p->entries[first]))
        first++;
    for (slong k = first + 1; k < p->columns; k += 2)
        step = fmpq_poly_is_zero(&p->entries[k]) ? step : 1;
    matrix_init(result, 1, (p->columns - 1 - first) / step + 1);
    for (slong k = 0; k < result->columns; k++)
        fmpq_poly_set(&result->entries[k], &p->entries[first + step * k]);
    return step;
}

answer polynomial_is_nonnegative(double *witness, const polynomial *p, const field *in)
{
    if (p->columns == 0)
        return ANSWER_YES;
    polynomial plain;
    const slong step = compress(&plain, p);
    answer found = ANSWER_UNKNOWN;
    for (int attempt = 0; attempt < ATTEMPTS && found == ANSWER_UNKNOWN; attempt++) {
        if (attempt == 1)
            keep_odd_factors(&plain, in);
        found = examine_axis(witness, &plain, in, (FIRST_BITS + 2 * plain.columns) << 2 * attempt);
    }
    *witness = pow(*witness, 1 / (double)step);
    matrix_clear(&plain);
    return found;
}
