#include "emit/spelling.h"

#include <ctype.h>
#include <float.h>

enum { LONGEST_COMMENT = 40 };

void write_literal(text *output, const node *x, precision reals)
{
    if (x->op == OP_INDEX) {
        text_format(output, "%ld", (long)x->index[0].constant);
        return;
    }
    text exact = {0};
    mpfr_t rounded;
    mpfr_init2(rounded, precision_bits(reals));
    if (x->op == OP_PI) {
        mpfr_const_pi(rounded, MPFR_RNDN);
        text_add(&exact, "pi");
    } else {
        fmpq_get_mpfr(rounded, &x->value, MPFR_RNDN);
        rational_write(&exact, &x->value);
    }
    const bool is_negative = mpfr_sgn(rounded) < 0;
    text_add(output, is_negative ? "(" : "");
    if (x->op == OP_NUMBER && fmpz_is_one(fmpq_denref(&x->value)) && exact.length < DBL_DIG &&
        reals == PRECISION_DOUBLE) {
        text_format(output, "%s.0", exact.bytes);
    } else {
        text_add(output, is_negative ? "-" : "");
        precision_write_literal(output, rounded, reals);
        if (exact.length <= LONGEST_COMMENT)
            text_format(output, " /* %s */", exact.bytes);
    }
    text_add(output, is_negative ? ")" : "");
    mpfr_clear(rounded);
    text_clear(&exact);
}

void write_function_name(text *output, const node *x, precision reals)
{
    text_format(output, reals == PRECISION_QUAD ? "IMEX_MATH(%s)" : "%s",
                operation_rules(x->op)->c_function);
}

void write_sign(text *output, bool is_subtracted, bool is_first)
{
    if (is_first)
        text_add(output, is_subtracted ? "-" : "");
    else
        text_add(output, is_subtracted ? " - " : " + ");
}

void write_string_literal(text *output, const char *string)
{
    text_add(output, "\"");
    for (const unsigned char *byte = (const unsigned char *)string; *byte; byte++)
        text_format(output, isalnum(*byte) || *byte == '_' ? "%c" : "\\%03o", *byte);
    text_add(output, "\"");
}
