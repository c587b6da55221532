/* Runge-Kutta tables in Butcher's layout, and any other as its matrices. Needs amsmath. */
#include "tableau/entry.h"
#include "tableau/write.h"

#include <ctype.h>
#include <string.h>

static void write_formula(text *output, const char *plain)
{
    static const char DIGITS[] = "0123456789";
    while (*plain) {
        const int whole = (int)strspn(plain, DIGITS), after = (int)strspn(plain + 1, DIGITS);
        int used = whole ? whole : 1;
        if (whole && plain[whole] == '/') {
            const int below = (int)strspn(plain + whole + 1, DIGITS);
            text_format(output, "\\frac{%.*s}{%.*s}", whole, plain, below, plain + whole + 1);
            used += 1 + below;
        } else if (*plain == '^' || *plain == 'e') {
            used += plain[1] == '-' ? 1 + (int)strspn(plain + 2, DIGITS) : after;
            text_format(output, "%s^{%.*s}", *plain == 'e' ? "\\cdot10" : "", used - 1, plain + 1);
        } else if (isalpha((unsigned char)*plain)) {
            used = (int)strspn(plain, "abdhlmpqrst");
            text_format(output, "\\%.*s", used, plain);
        } else if (*plain == '(' || *plain == ')') {
            text_add(output, *plain == '(' ? "{" : "}");
        } else if (*plain != '*') {
            text_add_bytes(output, plain, (size_t)used);
        }
        plain += used;
    }
}

static void write_entry(text *output, const tableau *self, const block *each, slong index,
                        slong digits)
{
    text plain = {0};
    entry_write(&plain, self, each, index, digits);
    write_formula(output, plain.bytes);
    text_clear(&plain);
}

static void write_row(text *output, const tableau *self, const block *each, slong row, slong digits)
{
    for (slong j = 0; j < each->values.columns; j++) {
        text_add(output, j ? " & " : "");
        write_entry(output, self, each, row * each->values.columns + j, digits);
    }
    text_add(output, " \\\\\n");
}

static void begin_array(text *output, const char *first_columns, slong columns)
{
    text_format(output, "\\begin{array}{%s", first_columns);
    while (columns-- > 0)
        text_add(output, "c");
    text_add(output, "}\n");
}

static void write_butcher(text *output, const tableau *self, tableau_part part, slong digits)
{
    const block *weights[] = {tableau_find_part(self, "b", part),
                              tableau_find_part(self, "bhat", part)};
    text_add(output, "\\[\n");
    if (part != PART_NONE)
        text_format(output, "\\text{%s:}\\quad\n", tableau_part_suffixes[part] + 1);
    begin_array(output, "c|", tableau_stages(self));
    for (slong i = 0; i < tableau_stages(self); i++) {
        write_entry(output, self, tableau_find_part(self, "c", part), i, digits);
        text_add(output, " & ");
        write_row(output, self, tableau_find_part(self, "A", part), i, digits);
    }
    text_add(output, "\\hline\n");
    for (int k = 0; k < 2 && weights[k]; k++) {
        text_add(output, " & ");
        write_row(output, self, weights[k], 0, digits);
    }
    text_add(output, "\\end{array}\n\\]\n");
}

static void write_block(text *output, const tableau *self, const block *each, slong digits)
{
    const int stem = (int)strcspn(each->label, "_0123456789");
    const char *rest = each->label + stem;
    text_add(output, "\\[\n");
    if (strncmp(each->label, "bhat", strlen("bhat")) == 0)
        text_add(output, "\\hat{b}");
    else if (strcmp(each->label, "stabiliser") == 0)
        text_add(output, "\\mathrm{stabiliser}");
    else
        text_format(output, "%s%.*s", stem > 1 ? "\\" : "", stem, each->label);
    if (*rest)
        text_format(output, *rest == '_' ? "_{\\mathrm{%s}}" : "^{(%s)}", rest + (*rest == '_'));
    text_add(output, " = ");
    if (each->dimensions == 0) {
        write_entry(output, self, each, 0, digits);
    } else {
        text_add(output, "\\left(");
        begin_array(output, "", each->values.columns);
        for (slong i = 0; i < each->values.rows; i++)
            write_row(output, self, each, i, digits);
        text_add(output, "\\end{array}\\right)");
    }
    text_add(output, "\n\\]\n");
}

static void write_generator(text *output, const tableau *self)
{
    text root = {0}, polynomial = {0};
    entry_write_generator(&root, &polynomial, self);
    text_format(output, "\\[\n\\%s \\approx %.12f, \\quad ", entry_generator_name(self),
                arf_get_d(arb_midref(self->field.lambda), ARF_RND_NEAR));
    write_formula(output, polynomial.bytes);
    text_add(output, " = 0\n\\]\n");
    text_clear(&root);
    text_clear(&polynomial);
}

void tableau_write_latex(text *output, const tableau *self, slong digits)
{
    const bool names_generator = !digits && entry_generator_name(self);
    text_add(output, "% ");
    for (const char *each = text_string(&self->name); *each;
         each++) /* TeX reads ^^M as a line end */
        text_add_bytes(output, *each == '^' && each[1] == '^' ? " " : each, 1);
    text_add(output, "\n");
    if (names_generator)
        write_generator(output, self);
    if (self->shape == SHAPE_RUNGE_KUTTA && tableau_is_pair(self))
        write_butcher(output, self, PART_EXPLICIT, digits);
    if (self->shape == SHAPE_RUNGE_KUTTA)
        write_butcher(output, self, tableau_is_pair(self) ? PART_IMPLICIT : PART_NONE, digits);
    for (size_t k = 0; k < self->block_count && self->shape != SHAPE_RUNGE_KUTTA; k++)
        if (!names_generator || strcmp(self->blocks[k]->label, entry_generator_name(self)) != 0)
            write_block(output, self, self->blocks[k], digits);
}
