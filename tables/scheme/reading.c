#include "scheme/reading.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum {
    TRUNCATED_DIGITS = 6, /* from here on an entry may have been cut instead of rounded */
    LEAST_FRACTION_BITS = 20,
    FRACTION_SPREAD_BITS = 10, /* fractions that approximate to one accuracy have similar lengths */
    FRACTION_SLACK_BITS = 7,   /* p/q is within 1/q^2 only if it is the best approximation */
    DOUBLE_BITS = DBL_MANT_DIG - 3,
    GUARD_BITS = 72
};

static spelling spelling_of(const block *each, slong index)
{
    return each->spellings && !each->is_derived ? each->spellings[index] : (spelling){0};
}

static slong denominator_bits(const block *each, slong index)
{
    const number *x = &each->values.entries[index];
    const bool is_fraction = each->spellings && !each->is_derived &&
                             !spelling_of(each, index).digits && number_is_rational(x);
    return is_fraction ? (slong)fmpz_bits(x->den) : 0;
}

/* Shorter decimals, such as 0.075 among 16 digits, are taken to be whole. */
static int long_enough(const reading *self)
{
    return FLINT_MAX(4, FLINT_MIN(self->digits / 3 + 1, 12));
}

static bool is_printed_double(const number *x, spelling written)
{
    if (!number_is_rational(x))
        return false;
    fmpq_t value, nearest;
    arf_t binary;
    fmpq_init(value);
    fmpq_init(nearest);
    arf_init(binary);
    fmpq_poly_get_coeff_fmpq(value, x, 0);
    arf_set_fmpq(binary, value, DBL_MANT_DIG, ARF_RND_NEAR);
    arf_get_fmpq(nearest, binary);
    fmpq_sub(value, value, nearest);
    fmpq_abs(value, value);
    rational_scale_by_ten(value, -written.place);
    const bool is_double = fmpq_cmp_si(value, 1) <= 0;
    fmpq_clear(value);
    fmpq_clear(nearest);
    arf_clear(binary);
    return is_double;
}

reading reading_of(const tableau *method)
{
    reading self = {.place = INT_MAX, .fewest_digits = INT_MAX, .are_doubles = true};
    for (int pass = 0; pass < 2; pass++)
        for (size_t k = 0; k < method->block_count; k++) {
            const block *each = method->blocks[k];
            for (slong index = 0; index < each->values.rows * each->values.columns; index++) {
                const spelling written = spelling_of(each, index);
                self.fraction_bits = FLINT_MAX(self.fraction_bits, denominator_bits(each, index));
                self.digits = FLINT_MAX(self.digits, written.digits);
                self.place = written.digits ? FLINT_MIN(self.place, written.place) : self.place;
                if (pass == 0 || written.digits < long_enough(&self))
                    continue;
                self.fewest_digits = FLINT_MIN(self.fewest_digits, written.digits);
                self.are_doubles &= is_printed_double(&each->values.entries[index], written);
            }
        }
    self.are_doubles &= self.digits >= DBL_DIG;
    self.fraction_bits *= self.fraction_bits >= LEAST_FRACTION_BITS;
    return self;
}

bool reading_applies(const reading *self, reading_kind kind)
{
    if (kind == READ_AS_MIXED)
        return self->fewest_digits < self->digits;
    return kind == READ_EXACTLY ||
           (kind == READ_AS_ROUNDED && (self->digits || self->fraction_bits));
}

slong reading_bits(const reading *self)
{
    if (self->kind == READ_TO_TOLERANCE)
        return 2 * GUARD_BITS - (slong)log2(fmax(self->tolerance, DBL_MIN));
    const slong needed = FLINT_MAX(self->digits * 10 / 3, 2 * self->fraction_bits);
    return self->kind == READ_EXACTLY ? 0 : needed + GUARD_BITS;
}

static void set_decimal_radius(mag_t radius, const reading *self, spelling written)
{
    const int padded = FLINT_MAX(written.place - (self->digits - written.digits), self->place);
    const bool ends_here = self->kind == READ_AS_MIXED && written.digits >= long_enough(self);
    const int place = ends_here ? written.place : padded;
    mag_set_ui(radius, 10);
    if (place < 0)
        mag_inv(radius, radius);
    mag_pow_ui(radius, radius, (ulong)abs(place));
    mag_mul_2exp_si(radius, radius, self->digits < TRUNCATED_DIGITS ? -1 : 0);
}

void reading_radius(mag_t radius, const reading *self, const tableau *method, const block *each,
                    slong index)
{
    const spelling written = spelling_of(each, index);
    const slong bits = denominator_bits(each, index);
    mag_zero(radius);
    if (self->kind < READ_AS_ROUNDED)
        return;
    if (written.digits)
        set_decimal_radius(radius, self, written);
    else if (self->digits > 1 && bits == 1 &&
             fabs(number_approximate(&each->values.entries[index], &method->field)) >=
                 pow(10, self->digits - 1))
        mag_set_ui_2exp_si(radius, 1, -1); /* a whole number with no digit to spare */
    else if (bits >= FLINT_MAX(LEAST_FRACTION_BITS, self->fraction_bits - FRACTION_SPREAD_BITS))
        mag_set_ui_2exp_si(radius, 1, FRACTION_SLACK_BITS - 2 * bits);
    if (written.digits && self->are_doubles) {
        mag_t of_double;
        mag_init(of_double);
        mag_set_d(of_double,
                  fmax(1, fabs(number_approximate(&each->values.entries[index], &method->field))));
        mag_mul_2exp_si(of_double, of_double, -DOUBLE_BITS);
        mag_max(radius, radius, of_double);
        mag_clear(of_double);
    }
}

void reading_describe(text *output, const reading *self)
{
    if (self->kind == READ_TO_TOLERANCE)
        text_add(output, "--tol");
    else if (self->kind == READ_AS_MIXED)
        text_format(output, "entries rounded to between %d and %d digits", self->fewest_digits,
                    self->digits);
    else if (self->are_doubles)
        text_add(output, "entries rounded to doubles");
    else if (self->digits)
        text_format(output, "entries rounded to %d digit%s", self->digits,
                    self->digits == 1 ? "" : "s");
    else
        text_format(output, "fractions of %.0f digits that may only approximate",
                    ceil((double)self->fraction_bits * log10(2)));
}
