#include "exact/rounding.h"

#include <string.h>

enum { GUARD_BITS = 32, NEGLIGIBLE_EXPONENT = -1100 };

bool round_ball(mpfr_t rounded, const arb_t ball)
{
    if (!arb_is_finite(ball))
        return false;
    if (arb_contains_zero(ball)) {
        mpfr_set_zero(rounded, 1);
        return mag_cmp_2exp_si(arb_radref(ball), NEGLIGIBLE_EXPONENT) < 0;
    }
    arf_t end;
    mpfr_t other;
    arf_init(end);
    mpfr_init2(other, mpfr_get_prec(rounded));
    arb_get_lbound_arf(end, ball, ARF_PREC_EXACT);
    arf_get_mpfr(rounded, end, MPFR_RNDN);
    arb_get_ubound_arf(end, ball, ARF_PREC_EXACT);
    arf_get_mpfr(other, end, MPFR_RNDN);
    const bool decided = mpfr_equal_p(rounded, other);
    arf_clear(end);
    mpfr_clear(other);
    return decided;
}

void round_number(mpfr_t rounded, const number *x, const field *in)
{
    if (number_is_rational(x)) {
        fmpq_t value;
        fmpq_init(value);
        fmpq_poly_get_coeff_fmpq(value, x, 0);
        fmpq_get_mpfr(rounded, value, MPFR_RNDN);
        fmpq_clear(value);
        return;
    }
    arb_t ball;
    arb_init(ball);
    slong bits = mpfr_get_prec(rounded) + GUARD_BITS;
    do {
        number_enclose(ball, x, in, bits);
        bits *= 2;
    } while (!round_ball(rounded, ball));
    arb_clear(ball);
}

/* Written by hand because printf's %a leaves the leading digit to the implementation. */
void rounded_write_magnitude(text *output, const mpfr_t rounded)
{
    if (mpfr_zero_p(rounded)) {
        text_add(output, "0");
        return;
    }
    mpz_t mantissa;
    mpz_init(mantissa);
    mpfr_get_z_2exp(mantissa, rounded);
    mpz_abs(mantissa, mantissa);
    mpz_mul_2exp(mantissa, mantissa, (4 - (mpz_sizeinbase(mantissa, 2) - 1) % 4) % 4);
    char *digits = flint_malloc(mpz_sizeinbase(mantissa, 16) + 2);
    int length = (int)strlen(mpz_get_str(digits, 16, mantissa));
    while (length > 1 && digits[length - 1] == '0')
        length--;
    text_format(output, "0x1%s%.*sp%+ld", length > 1 ? "." : "", length - 1, digits + 1,
                (long)mpfr_get_exp(rounded) - 1);
    flint_free(digits);
    mpz_clear(mantissa);
}
