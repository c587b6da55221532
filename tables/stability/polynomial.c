#include "stability/polynomial.h"

void polynomial_take(polynomial *self, matrix value)
{
    for (; value.columns > 0 && fmpq_poly_is_zero(&value.entries[value.columns - 1]);
         value.columns--)
        fmpq_poly_clear(&value.entries[value.columns - 1]);
    matrix_clear(self);
    *self = value;
}

static matrix copy_of(const polynomial *self, slong length)
{
    matrix copy;
    matrix_init(&copy, 1, length);
    for (slong k = 0; k < self->columns && k < length; k++)
        fmpq_poly_set(&copy.entries[k], &self->entries[k]);
    return copy;
}

void polynomial_set(polynomial *self, const polynomial *value)
{
    polynomial_take(self, copy_of(value, value->columns));
}

/* Kronecker's substitution: the coefficients side by side, with room for their products. */
static slong stride_of(const field *in) { return 2 * fmpq_poly_degree(in->minimal) - 1; }

static void init_packed(fmpq_poly_t packed, const polynomial *self, const field *in)
{
    const slong stride = stride_of(in);
    fmpz_t factor;
    fmpz_init(factor);
    fmpq_poly_init2(packed, self->columns * stride);
    for (slong k = 0; k < self->columns; k++)
        fmpz_lcm(packed->den, packed->den, self->entries[k].den);
    for (slong k = 0; k < self->columns; k++) {
        fmpz_divexact(factor, packed->den, self->entries[k].den);
        _fmpz_vec_scalar_mul_fmpz(packed->coeffs + k * stride, self->entries[k].coeffs,
                                  self->entries[k].length, factor);
    }
    _fmpq_poly_set_length(packed, self->columns * stride);
    _fmpq_poly_normalise(packed);
    fmpz_clear(factor);
}

/* Clears `packed`. */
static matrix unpack(fmpq_poly_t packed, const field *in)
{
    const slong stride = stride_of(in);
    matrix result;
    matrix_init(&result, 1, (packed->length + stride - 1) / stride);
    for (slong k = 0; k < result.columns; k++) {
        number *entry = &result.entries[k];
        const slong length = FLINT_MIN(stride, packed->length - k * stride);
        fmpq_poly_fit_length(entry, length);
        _fmpz_vec_set(entry->coeffs, packed->coeffs + k * stride, length);
        fmpz_set(entry->den, packed->den);
        _fmpq_poly_set_length(entry, length);
        fmpq_poly_canonicalise(entry);
        fmpq_poly_rem(entry, entry, in->minimal);
    }
    fmpq_poly_clear(packed);
    return result;
}

void polynomial_add_product(polynomial *sum, int sign, const polynomial *x, const polynomial *y,
                            const field *in)
{
    fmpq_poly_t left, right;
    init_packed(left, x, in);
    init_packed(right, y, in);
    fmpq_poly_mul(left, left, right);
    fmpq_poly_clear(right);
    matrix product = unpack(left, in),
           total = copy_of(sum, FLINT_MAX(sum->columns, product.columns));
    for (slong k = 0; k < product.columns; k++)
        (sign > 0 ? fmpq_poly_add : fmpq_poly_sub)(&total.entries[k], &total.entries[k],
                                                   &product.entries[k]);
    matrix_clear(&product);
    polynomial_take(sum, total);
}

/* Coefficient k of x - quotient y, as far as the quotient is known. */
static void find_rest(number *rest, const polynomial *x, const matrix *quotient,
                      const polynomial *y, slong k, const field *in)
{
    fmpq_poly_t term;
    fmpq_poly_init(term);
    fmpq_poly_set(rest, &x->entries[k]);
    for (slong j = FLINT_MAX(0, k - polynomial_degree(y)); j <= k && j < quotient->columns; j++) {
        fmpq_poly_mul(term, &quotient->entries[j], &y->entries[k - j]);
        fmpq_poly_sub_can(rest, rest, term, 0);
    }
    fmpq_poly_canonicalise(rest);
    fmpq_poly_rem(rest, rest, in->minimal);
    fmpq_poly_clear(term);
}

static matrix long_quotient(const polynomial *x, const polynomial *y, const field *in)
{
    matrix quotient, work;
    matrix_init(&quotient, 1, FLINT_MAX(0, x->columns - y->columns + 1));
    matrix_init(&work, 1, 2);
    number_invert(work.entries, &y->entries[y->columns - 1], in);
    for (slong j = quotient.columns; j-- > 0;) {
        find_rest(&work.entries[1], x, &quotient, y, j + polynomial_degree(y), in);
        number_multiply(&quotient.entries[j], &work.entries[1], work.entries, in);
    }
    matrix_clear(&work);
    return quotient;
}

/* Applies one of FLINT's functions, over Q. */
static matrix over_rationals(void (*operation)(fmpq_poly_t, const fmpq_poly_t, const fmpq_poly_t),
                             const polynomial *x, const polynomial *y, const field *in)
{
    fmpq_poly_t left, right;
    init_packed(left, x, in);
    init_packed(right, y, in);
    operation(left, left, right);
    fmpq_poly_clear(right);
    return unpack(left, in);
}

void polynomial_divide(polynomial *quotient, polynomial *remainder, const polynomial *x,
                       const polynomial *y, const field *in)
{
    polynomial whole = {0}, rest = {0};
    polynomial_take(&whole, field_is_rational(in) ? over_rationals(fmpq_poly_div, x, y, in)
                                                  : long_quotient(x, y, in));
    if (remainder) {
        polynomial_set(&rest, x);
        polynomial_add_product(&rest, -1, &whole, y, in);
        polynomial_take(remainder, rest);
    }
    if (quotient)
        polynomial_take(quotient, whole);
    else
        matrix_clear(&whole);
}

static void make_monic(polynomial *self, const field *in)
{
    fmpq_poly_t inverse;
    fmpq_poly_init(inverse);
    if (self->columns > 0)
        number_invert(inverse, &self->entries[self->columns - 1], in);
    matrix_scale(self, inverse, in);
    fmpq_poly_clear(inverse);
}

void polynomial_gcd(polynomial *monic, const polynomial *x, const polynomial *y, const field *in)
{
    if (field_is_rational(in)) {
        polynomial_take(monic, over_rationals(fmpq_poly_gcd, x, y, in));
        return;
    }
    polynomial pair[2] = {{0}};
    polynomial_set(&pair[0], x);
    polynomial_set(&pair[1], y);
    int k = 0;
    for (make_monic(&pair[0], in); pair[!k].columns > 0; k = !k) {
        make_monic(&pair[!k], in);
        polynomial_divide(NULL, &pair[k], &pair[k], &pair[!k], in);
    }
    polynomial_take(monic, pair[k]);
    matrix_clear(&pair[!k]);
}

void polynomial_differentiate(polynomial *derivative, const polynomial *x)
{
    matrix result;
    matrix_init(&result, 1, FLINT_MAX(0, x->columns - 1));
    for (slong k = 1; k < x->columns; k++)
        fmpq_poly_scalar_mul_si(&result.entries[k - 1], &x->entries[k], k);
    polynomial_take(derivative, result);
}

void polynomial_radical(polynomial *result, const polynomial *x, const field *in)
{
    polynomial common = {0};
    polynomial_differentiate(&common, x);
    polynomial_gcd(&common, x, &common, in);
    polynomial_divide(result, NULL, x, &common, in);
    matrix_clear(&common);
}

void polynomial_enclose(arb_poly_t balls, const polynomial *self, const field *in, slong bits)
{
    arb_t ball;
    arb_init(ball);
    arb_poly_zero(balls);
    for (slong k = self->columns; k-- > 0;) {
        number_enclose(ball, &self->entries[k], in, bits);
        arb_set_round(ball, ball, bits);
        arb_poly_set_coeff_arb(balls, k, ball);
    }
    arb_clear(ball);
}
