#include "emit/precision.h"

#include "exact/rounding.h"

void precision_write_literal(text *output, const mpfr_t rounded, precision reals)
{
    const bool needs_suffix = reals == PRECISION_QUAD && !mpfr_zero_p(rounded);
    text_add(output, needs_suffix ? "IMEX_LITERAL(" : "");
    rounded_write_magnitude(output, rounded);
    text_add(output, needs_suffix ? ")" : "");
}
