#include "exact/rounding.h"
#include "support/exact.h"

static double literal_of(const number *x, const field *in)
{
    mpfr_t rounded;
    text literal = {0};
    mpfr_init2(rounded, 53);
    round_number(rounded, x, in);
    rounded_write_magnitude(&literal, rounded);
    const double value = mpfr_sgn(rounded) * strtod(literal.bytes, NULL);
    mpfr_clear(rounded);
    text_clear(&literal);
    return value;
}

/* IEEE division and square root are correctly rounded, so the hardware is the reference. */
TEST(literals_are_correctly_rounded)
{
    uint64_t seed = 8;
    field in;
    fmpq_t value;
    fmpq_poly_t x;
    fmpz_poly_t minimal;
    field_init(&in);
    fmpq_init(value);
    fmpq_poly_init(x);
    fmpz_poly_init(minimal);
    for (int trial = 0; trial < 500; trial++) {
        const slong p = (slong)(random_real(&seed) * 1e15), q = 1 + random_below(&seed, 1 << 30);
        fmpq_set_si(value, p, (ulong)q);
        fmpq_poly_set_fmpq(x, value);
        require_close("p/q", literal_of(x, &in), (double)p / (double)q, 0);

        fmpz_poly_set_coeff_si(minimal, 2, 1);
        fmpz_poly_set_coeff_si(minimal, 0, -(4 * q + 2)); /* never a square */
        field_set_root(&in, minimal, 1);
        number_set_lambda(x, &in);
        require_close("sqrt", literal_of(x, &in), sqrt((double)(4 * q + 2)), 0);
    }
    field_clear(&in);
    fmpq_clear(value);
    fmpq_poly_clear(x);
    fmpz_poly_clear(minimal);
}

/* Through 64 bits this would first become a tie, and then round down. */
TEST(a_literal_is_rounded_once)
{
    field in;
    fmpq_poly_t x;
    field_init(&in);
    fmpq_poly_init(x);
    fmpq_poly_set_str(x, "1  1267650600228229542234191560705/1267650600228229401496703205376");
    require_close("1 + 2^-53 + 2^-100", literal_of(x, &in), 1 + 0x1p-52, 0);
    fmpq_poly_clear(x);
    field_clear(&in);
}

TEST(decimals_are_read_exactly_and_written_to_nearest)
{
    static const struct {
        const char *input;
        int digits;
        const char *output;
    } cases[] = {
        {"1/3", 4, "0.3333"},  {"-2/3", 1, "-0.7"},    {"0.15", 1, "0.2"},
        {"0.25", 1, "0.2"},    {"9.996", 3, "10.0"},   {"999.6", 3, "1.00e3"},
        {"1d-3", 2, "0.0010"}, {".5E-5", 1, "5e-6"},   {"+12.", 2, "12"},
        {"0/7", 5, "0"},       {"0.5/0.25", 2, "2.0"}, {"0.1", 25, "0.1000000000000000000000000"},
    };
    static const char *const malformed[] = {
        "", "-", ".", "1/", "/2", "1/0", "1e", "1e999999999", "0x10", "1 ", "1/-2", "--1", "1.2.3"};
    fmpq_t value;
    fmpq_init(value);
    for (size_t k = 0; k < COUNT(cases); k++) {
        text written = {0};
        assert_true(rational_read(value, cases[k].input));
        rational_write_decimal(&written, value, cases[k].digits);
        assert_string_equal(written.bytes, cases[k].output);
        text_clear(&written);
    }
    FOR_EACH_NAME (word, malformed)
        require(!rational_read(value, word), "'%s' was read", word);
    fmpq_clear(value);
}

RUN_TESTS(cmocka_unit_test(literals_are_correctly_rounded),
          cmocka_unit_test(a_literal_is_rounded_once),
          cmocka_unit_test(decimals_are_read_exactly_and_written_to_nearest))
