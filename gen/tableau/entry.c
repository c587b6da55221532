#include "tableau/entry.h"

#include <string.h>

enum { LARGEST_TRIED_FACTOR = 100000 };

const char *entry_generator_name(const tableau *self)
{
    const matrix *lambda = tableau_block(self, "lambda", 0);
    if (field_is_rational(&self->field))
        return NULL;
    if (lambda && fmpq_poly_is_gen(lambda->entries))
        return "lambda";
    return fmpq_poly_degree(self->field.minimal) == 2 ? NULL : "alpha";
}

static void write_in_terms_of(text *output, const number *x, const char *name)
{
    text plain = {0};
    number_write(&plain, x);
    const char *rest = plain.bytes;
    for (const char *next; (next = strstr(rest, "lambda")); rest = next + strlen("lambda"))
        text_format(output, "%.*s%s", (int)(next - rest), rest, name);
    text_add(output, rest);
    text_clear(&plain);
}

void entry_write_generator(text *root, text *polynomial, const tableau *self)
{
    write_in_terms_of(polynomial, self->field.minimal, entry_generator_name(self));
    text_format(root, "root(%s,%ld)", text_string(polynomial), (long)self->field.root + 1);
}

/* The generator as a polynomial in sqrt(radicand), from the formula for a quadratic's zeros. */
static void solve_quadratic(number *generator, fmpz_t radicand, const field *in)
{
    const fmpz *coefficients = in->minimal->coeffs;
    fmpz_t outside;
    fmpz_init_set_si(outside, (in->root ? 1 : -1) * fmpz_sgn(coefficients + 2));
    fmpz_mul(radicand, coefficients, coefficients + 2);
    fmpz_mul_si(radicand, radicand, -4);
    fmpz_addmul(radicand, coefficients + 1, coefficients + 1);
    for (slong k = 2; k < LARGEST_TRIED_FACTOR && fmpz_cmp_si(radicand, k * k) >= 0; k++)
        for (; fmpz_divisible_si(radicand, k * k); fmpz_mul_si(outside, outside, k))
            fmpz_divexact_si(radicand, radicand, k * k);
    fmpq_poly_set_fmpz(generator, coefficients + 1);
    fmpq_poly_neg(generator, generator);
    fmpq_poly_set_coeff_fmpz(generator, 1, outside);
    fmpq_poly_scalar_div_fmpz(generator, generator, coefficients + 2);
    fmpq_poly_scalar_div_si(generator, generator, 2);
    fmpz_clear(outside);
}

void entry_write_exact(text *output, const tableau *self, const number *x)
{
    if (number_is_rational(x) || entry_generator_name(self)) {
        write_in_terms_of(output, x, entry_generator_name(self));
        return;
    }
    fmpq_poly_t in_root;
    fmpq_t radicand;
    text name = {0};
    fmpq_poly_init(in_root);
    fmpq_init(radicand);
    solve_quadratic(in_root, fmpq_numref(radicand), &self->field);
    fmpq_poly_compose(in_root, x, in_root);
    text_add(&name, "sqrt(");
    rational_write(&name, radicand);
    text_add(&name, ")");
    write_in_terms_of(output, in_root, name.bytes);
    text_clear(&name);
    fmpq_poly_clear(in_root);
    fmpq_clear(radicand);
}

/* The digits of x down to that power of ten; 0 if it does not end there. */
static slong digits_down_to(const number *x, int place)
{
    fmpq_t scaled;
    fmpq_init(scaled);
    fmpq_poly_get_coeff_fmpq(scaled, x, 0);
    fmpq_abs(scaled, scaled);
    rational_scale_by_ten(scaled, -place);
    text whole = {0};
    if (number_is_rational(x) && fmpz_is_one(fmpq_denref(scaled)))
        rational_write(&whole, scaled);
    const slong digits = (slong)whole.length;
    text_clear(&whole);
    fmpq_clear(scaled);
    return digits;
}

void entry_write(text *output, const tableau *self, const block *each, slong index, slong digits)
{
    const number *x = &each->values.entries[index];
    if (!digits && each->spellings && each->spellings[index].digits)
        digits = digits_down_to(x, each->spellings[index].place);
    if (digits)
        number_write_decimal(output, x, &self->field, digits);
    else
        entry_write_exact(output, self, x);
}
