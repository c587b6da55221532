#include "exact/field.h"

#include <stdlib.h>
#include <string.h>

/* Enough for every literal of a double or quad kernel in the first attempt, as a rule. */
enum { LAMBDA_BITS = 1024, FIRST_BITS = 64 };

void field_init(field *self)
{
    fmpq_poly_init(self->minimal);
    fmpq_poly_set_coeff_si(self->minimal, 1, 1);
    self->root = 0;
    arb_init(self->lambda);
}

void field_clear(field *self)
{
    fmpq_poly_clear(self->minimal);
    arb_clear(self->lambda);
}

bool field_is_rational(const field *self) { return fmpq_poly_degree(self->minimal) == 1; }

void field_set_root(field *self, const fmpz_poly_t irreducible, slong index)
{
    const slong degree = fmpz_poly_degree(irreducible);
    acb_ptr roots = _acb_vec_init(degree);
    arb_fmpz_poly_complex_roots(roots, irreducible, 0, LAMBDA_BITS); /* real ones first, upward */
    arb_set(self->lambda, acb_realref(roots + index));
    self->root = index;
    fmpq_poly_set_fmpz_poly(self->minimal, irreducible);
    _acb_vec_clear(roots, degree);
}

void number_set_lambda(number *x, const field *in)
{
    fmpq_poly_zero(x);
    fmpq_poly_set_coeff_si(x, 1, 1);
    fmpq_poly_rem(x, x, in->minimal);
}

void number_multiply(number *product, const number *x, const number *y, const field *in)
{
    fmpq_poly_mul(product, x, y);
    if (fmpq_poly_length(product) >= fmpq_poly_length(in->minimal))
        fmpq_poly_rem(product, product, in->minimal);
}

void number_invert(number *inverse, const number *x, const field *in)
{
    if (number_is_rational(x)) {
        fmpq_poly_inv(inverse, x);
        return;
    }
    fmpq_poly_t one, of_x, of_minimal;
    fmpq_poly_init(one);
    fmpq_poly_init(of_x);
    fmpq_poly_init(of_minimal);
    fmpq_poly_xgcd(one, of_x, of_minimal, x, in->minimal);
    fmpq_poly_swap(inverse, of_x);
    fmpq_poly_clear(one);
    fmpq_poly_clear(of_x);
    fmpq_poly_clear(of_minimal);
}

slong number_bits(const number *x)
{
    return FLINT_MAX(labs(_fmpz_vec_max_bits(x->coeffs, x->length)), (slong)fmpz_bits(x->den));
}

bool number_is_rational(const number *x) { return fmpq_poly_length(x) <= 1; }

static void evaluate(arb_t value, const fmpq_poly_t polynomial, const arb_t at, slong bits)
{
    _arb_fmpz_poly_evaluate_arb(value, polynomial->coeffs, polynomial->length, at, bits);
    arb_div_fmpz(value, value, polynomial->den, bits);
}

/* One interval Newton step, which about doubles the correct bits. */
static void refine_root(arb_t root, const fmpq_poly_t polynomial, slong bits)
{
    fmpq_poly_t derivative;
    arb_t middle, value, slope;
    fmpq_poly_init(derivative);
    arb_init(middle);
    arb_init(value);
    arb_init(slope);
    fmpq_poly_derivative(derivative, polynomial);
    arb_get_mid_arb(middle, root);
    evaluate(value, polynomial, middle, bits);
    evaluate(slope, derivative, root, bits);
    arb_div(value, value, slope, bits);
    arb_sub(root, middle, value, bits);
    fmpq_poly_clear(derivative);
    arb_clear(middle);
    arb_clear(value);
    arb_clear(slope);
}

void number_enclose(arb_t ball, const number *x, const field *in, slong bits)
{
    arb_t lambda;
    arb_init(lambda);
    arb_set(lambda, in->lambda);
    for (slong working = LAMBDA_BITS;; working *= 2) {
        evaluate(ball, x, lambda, working);
        if (arb_rel_accuracy_bits(ball) >= bits)
            break;
        refine_root(lambda, in->minimal, 2 * working);
    }
    arb_clear(lambda);
}

int number_sign(const number *x, const field *in)
{
    arb_t ball;
    arb_init(ball);
    number_enclose(ball, x, in, FIRST_BITS);
    const int sign = arf_sgn(arb_midref(ball));
    arb_clear(ball);
    return sign;
}

int number_compare(const number *x, const number *y, const field *in)
{
    fmpq_poly_t difference;
    fmpq_poly_init(difference);
    fmpq_poly_sub(difference, x, y);
    const int sign = number_sign(difference, in);
    fmpq_poly_clear(difference);
    return sign;
}

double number_approximate(const number *x, const field *in)
{
    arb_t ball;
    arb_init(ball);
    number_enclose(ball, x, in, FIRST_BITS);
    const double value = arf_get_d(arb_midref(ball), ARF_RND_NEAR);
    arb_clear(ball);
    return value;
}

static void ball_bounds(fmpq_t low, fmpq_t high, const arb_t ball)
{
    arf_t end;
    arf_init(end);
    arb_get_lbound_arf(end, ball, ARF_PREC_EXACT);
    arf_get_fmpq(low, end);
    arb_get_ubound_arf(end, ball, ARF_PREC_EXACT);
    arf_get_fmpq(high, end);
    arf_clear(end);
}

static void write_term(text *output, fmpq_t coefficient, slong power, bool first)
{
    text_add(output, fmpq_sgn(coefficient) < 0 ? "-" : first ? "" : "+");
    fmpq_abs(coefficient, coefficient);
    if (power == 0 || !fmpq_is_one(coefficient)) {
        rational_write(output, coefficient);
        text_add(output, power > 0 ? "*" : "");
    }
    text_add(output, power > 0 ? "lambda" : "");
    if (power > 1)
        text_format(output, "^%ld", (long)power);
}

void number_write(text *output, const number *x)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    const slong degree = fmpq_poly_degree(x);
    text_add(output, degree < 0 ? "0" : "");
    for (slong power = degree; power >= 0; power--) {
        fmpq_poly_get_coeff_fmpq(coefficient, x, power);
        if (!fmpq_is_zero(coefficient))
            write_term(output, coefficient, power, power == degree);
    }
    fmpq_clear(coefficient);
}

/* An irrational number is never a tie, so both ends of a small enough ball round alike. */
void number_write_decimal(text *output, const number *x, const field *in, slong digits)
{
    fmpq_t low, high;
    arb_t ball;
    fmpq_init(low);
    fmpq_init(high);
    arb_init(ball);
    fmpq_poly_get_coeff_fmpq(low, x, 0);
    bool decided = number_is_rational(x);
    for (slong bits = FIRST_BITS + 4 * digits; !decided; bits *= 2) {
        text below = {0}, above = {0};
        number_enclose(ball, x, in, bits);
        ball_bounds(low, high, ball);
        rational_write_decimal(&below, low, digits);
        rational_write_decimal(&above, high, digits);
        decided = strcmp(text_string(&below), text_string(&above)) == 0;
        text_clear(&below);
        text_clear(&above);
    }
    rational_write_decimal(output, low, digits);
    fmpq_clear(low);
    fmpq_clear(high);
    arb_clear(ball);
}
