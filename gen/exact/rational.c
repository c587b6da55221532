#include "exact/rational.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char DIGITS[] = "0123456789";

void rational_scale_by_ten(fmpq_t value, slong exponent)
{
    fmpz_t power;
    fmpz_init_set_ui(power, 10);
    fmpz_pow_ui(power, power, (ulong)labs(exponent));
    if (exponent >= 0)
        fmpq_mul_fmpz(value, value, power);
    else
        fmpq_div_fmpz(value, value, power);
    fmpz_clear(power);
}

static const char *scan_exponent(long *exponent, const char *source)
{
    *exponent = 0;
    if (!*source || !strchr("eEdD", *source))
        return source;
    if (!isdigit((unsigned char)source[1 + (source[1] == '+' || source[1] == '-')]))
        return source;
    char *end = NULL;
    *exponent = strtol(source + 1, &end, 10);
    return *exponent > RATIONAL_MOST_EXPONENT || *exponent < -RATIONAL_MOST_EXPONENT ? NULL : end;
}

const char *rational_scan(fmpq_t value, const char *source)
{
    const size_t whole = strspn(source, DIGITS);
    const char *fraction = source + whole + (source[whole] == '.');
    const size_t decimals = strspn(fraction, DIGITS);
    long exponent = 0;
    const char *end = whole + decimals > 0 ? scan_exponent(&exponent, fraction + decimals) : NULL;
    if (!end)
        return NULL;
    text digits = {0};
    text_add_bytes(&digits, source, whole);
    text_add_bytes(&digits, fraction, decimals);
    fmpq_zero(value);
    fmpz_set_str(fmpq_numref(value), text_string(&digits), 10);
    text_clear(&digits);
    rational_scale_by_ten(value, exponent - (slong)decimals);
    return end;
}

bool rational_read(fmpq *value, const char *word)
{
    fmpq_t divisor;
    fmpq_init(divisor);
    fmpq_one(divisor);
    const char *end = rational_scan(value, word + (*word == '-' || *word == '+'));
    if (end && *end == '/')
        end = rational_scan(divisor, end + 1);
    const bool ok = end && *end == '\0' && !fmpq_is_zero(divisor);
    if (ok)
        fmpq_div(value, value, divisor);
    if (*word == '-')
        fmpq_neg(value, value);
    fmpq_clear(divisor);
    return ok;
}

void rational_write(text *output, const fmpq_t value)
{
    char *string = fmpq_get_str(NULL, 10, value);
    text_add(output, string);
    flint_free(string);
}

static void round_to_integer(fmpz_t nearest, const fmpq_t value)
{
    fmpz_t twice_rest;
    fmpz_init(twice_rest);
    fmpz_fdiv_qr(nearest, twice_rest, fmpq_numref(value), fmpq_denref(value));
    fmpz_mul_2exp(twice_rest, twice_rest, 1);
    const int side = fmpz_cmp(twice_rest, fmpq_denref(value));
    if (side > 0 || (side == 0 && fmpz_is_odd(nearest)))
        fmpz_add_ui(nearest, nearest, 1);
    fmpz_clear(twice_rest);
}

/* The leading digits of |value|, which is d.ddd x 10^exponent. Free the result with flint_free. */
static char *leading_digits(slong *exponent, const fmpq_t value, slong digits)
{
    fmpq_t scaled;
    fmpz_t rounded;
    fmpq_init(scaled);
    fmpz_init(rounded);
    char *string = NULL;
    /* Start too low, since the sizes may each be one too large. */
    *exponent = (slong)fmpz_sizeinbase(fmpq_numref(value), 10) -
                (slong)fmpz_sizeinbase(fmpq_denref(value), 10) - 3;
    do {
        ++*exponent;
        flint_free(string);
        fmpq_abs(scaled, value);
        rational_scale_by_ten(scaled, digits - 1 - *exponent);
        round_to_integer(rounded, scaled);
        string = fmpz_get_str(NULL, 10, rounded);
    } while ((slong)strlen(string) > digits);
    fmpq_clear(scaled);
    fmpz_clear(rounded);
    return string;
}

void rational_write_decimal(text *output, const fmpq_t value, slong digits)
{
    if (fmpq_is_zero(value)) {
        text_add(output, "0");
        return;
    }
    slong exponent = 0;
    char *string = leading_digits(&exponent, value, digits);
    const bool positional = exponent >= -4 && exponent < digits;
    const int before_point = positional ? (int)exponent + 1 : 1;
    text_add(output, fmpq_sgn(value) < 0 ? "-" : "");
    if (before_point <= 0)
        text_format(output, "0.%.*s%s", -before_point, "000", string);
    else
        text_format(output, "%.*s%s%s", before_point, string, before_point < digits ? "." : "",
                    string + before_point);
    if (!positional)
        text_format(output, "e%ld", (long)exponent);
    flint_free(string);
}

void rational_inverse_factorial(fmpq_t value, slong n)
{
    fmpq_one(value);
    fmpz_fac_ui(fmpq_denref(value), (ulong)n);
}

double rational_round(const fmpq_t value)
{
    mpfr_t nearest;
    mpfr_init2(nearest, DBL_MANT_DIG);
    fmpq_get_mpfr(nearest, value, MPFR_RNDN);
    const double result = mpfr_get_d(nearest, MPFR_RNDN);
    mpfr_clear(nearest);
    return result;
}

bool rational_fits_double(const fmpq *value)
{
    const double size = fabs(rational_round(value));
    return fmpq_is_zero(value) || (size >= DBL_MIN && size < DBL_MAX);
}
