#include "tableau/entry.h"
#include "tableau/write.h"

#include "exact/rounding.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <string.h>

/* Unless digits are asked for: the fewest that give the nearest double back. */
static void write_literal(text *output, const tableau *self, const block *each, slong index,
                          slong digits)
{
    const size_t start = output->length;
    mpfr_t nearest;
    mpfr_init2(nearest, DBL_MANT_DIG);
    round_number(nearest, &each->values.entries[index], &self->field);
    const double value = mpfr_get_d(nearest, MPFR_RNDN);
    if (digits || !isnormal(value))
        entry_write(output, self, each, index, digits ? digits : DBL_DECIMAL_DIG);
    else
        text_add_double(output, value);
    text_add(output, strpbrk(output->bytes + start, ".e") ? "" : ".0");
    mpfr_clear(nearest);
}

static void write_array(text *output, const tableau *self, const block *each, slong digits)
{
    const matrix *values = &each->values;
    text_add(output, "static const double ");
    text_add(output, isalpha((unsigned char)*text_string(&self->short_name)) ? "" : "method_");
    text_add_harmless(output, text_string(&self->short_name), "");
    text_format(output, "_%s", each->label);
    if (each->dimensions == 2)
        text_format(output, "[%ld]", (long)values->rows);
    if (each->dimensions > 0)
        text_format(output, "[%ld]", (long)values->columns);
    text_add(output, each->dimensions == 2 ? " = {\n" : " = ");
    for (slong i = 0; i < values->rows; i++) {
        text_add(output, each->dimensions == 2 ? "    {" : each->dimensions ? "{" : "");
        for (slong j = 0; j < values->columns; j++) {
            text_add(output, j ? ", " : "");
            write_literal(output, self, each, i * values->columns + j, digits);
        }
        text_add(output, each->dimensions == 2 ? "},\n" : "");
    }
    text_add(output, each->dimensions ? "};\n" : ";\n");
}

void tableau_write_c(text *output, const tableau *self, slong digits)
{
    text_add(output, "/* ");
    text_add_harmless(output, text_string(&self->name), HARMLESS_IN_C);
    text_add(output, " */\n");
    for (size_t k = 0; k < self->block_count; k++)
        write_array(output, self, self->blocks[k], digits);
}
