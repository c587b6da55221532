#include "tableau/read/expression.h"

#include "exact/extension.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DEPTH = 60, MOST_LITERAL = 20000, MOST_BITS = 140000, MOST_POWER = 5000 };

enum { SHORT_DECIMAL = 5 }; /* characters; as a part of a formula, like 0.5 or 0.125, it is exact */

/* In products of machine words, about: a few seconds. */
#define MOST_WORK 4000000000L

typedef struct parser {
    evaluator *all;
    const char *cell, *cursor;
    spelling *written;
    const char *fault;
    const draft_block *faulty_constant;
    int depth;
    bool has_variable; /* inside root(P,k), where a number is a polynomial in any name */
} parser;

typedef bool rule(parser *self, number *x);
static rule parse_sum, parse_signed, parse_atom;

static bool refuse(parser *self, const char *fault)
{
    self->fault = self->fault ? self->fault : fault;
    return false;
}

static bool take(parser *self, const char *word)
{
    self->cursor += strspn(self->cursor, " \t\n\v");
    const size_t length = strlen(word);
    if (strncmp(self->cursor, word, length) != 0 ||
        (isalpha((unsigned char)word[length - 1]) && isalpha((unsigned char)self->cursor[length])))
        return false;
    self->cursor += length;
    return true;
}

static bool is_affordable(parser *self, const number *x)
{
    const long words = fmpq_poly_length(x) * (number_bits(x) / FLINT_BITS + 1);
    self->all->work += 1000 + words * (number_bits(x) / FLINT_BITS);
    if (number_bits(x) > MOST_BITS || fmpq_poly_degree(x) > FIELD_MOST_DEGREE)
        return refuse(self, "is too large; the limit is 40000 digits, and degree 64");
    return self->all->work <= MOST_WORK || refuse(self, "takes too long to evaluate");
}

static bool multiply(parser *self, number *x, const number *y)
{
    if (self->has_variable)
        fmpq_poly_mul(x, x, y);
    else
        number_multiply(x, x, y, self->all->field);
    return is_affordable(self, x);
}

static bool invert(parser *self, number *x)
{
    if (fmpq_poly_is_zero(x) || (self->has_variable && !number_is_rational(x)))
        return refuse(self, "divides by zero, or by the variable of a polynomial");
    number_invert(x, x, self->all->field);
    return is_affordable(self, x);
}

static bool take_radical(parser *self, number *x, slong n)
{
    if (self->has_variable && n > 1)
        return refuse(self, "has a root inside the polynomial of root(P,k)");
    self->fault = evaluator_radical(self->all, x, n);
    return !self->fault && !self->all->field_grew;
}

static bool read_small(parser *self, slong *numerator, slong *denominator, const number *x)
{
    const bool ok = number_is_rational(x) && fmpz_cmp_si(x->den, MOST_POWER) <= 0 &&
                    (x->length == 0 || fmpz_bits(x->coeffs) < 30);
    *numerator = ok && x->length ? fmpz_get_si(x->coeffs) : 0;
    *denominator = ok ? fmpz_get_si(x->den) : 1;
    return (ok && labs(*numerator) <= MOST_POWER) ||
           refuse(self, "has an exponent that is irrational, or over the limit of 5000");
}

static bool raise_to(parser *self, number *x, const number *exponent)
{
    slong power = 0, root = 1;
    bool ok = read_small(self, &power, &root, exponent) &&
              (root == 1 || take_radical(self, x, root)) && (power >= 0 || invert(self, x));
    fmpq_poly_t base;
    fmpq_poly_init(base);
    fmpq_poly_swap(base, x);
    fmpq_poly_one(x);
    for (power = labs(power); ok && power > 0; power /= 2)
        ok = (power % 2 == 0 || multiply(self, x, base)) &&
             (power == 1 || multiply(self, base, base));
    fmpq_poly_clear(base);
    return ok;
}

static void note_digits(spelling *written, const char *start, const char *end)
{
    const char *point = memchr(start, '.', (size_t)(end - start));
    const char *stop = start + strspn(start, "0123456789.");
    stop = stop < end ? stop : end;
    const char *first = start + strspn(start, "0.");
    const long exponent = stop < end ? strtol(stop + 1, NULL, 10) : 0;
    const long digits = stop - first - (point && point > first);
    const long place = exponent - (point ? stop - point - 1 : 0);
    if (first < stop && (place < 0 || (point && point + 1 < stop)) && digits > written->digits)
        *written = (spelling){(int)digits, (int)place};
}

static bool parse_literal(parser *self, number *x)
{
    const char *start = self->cursor;
    if (strspn(start, "0123456789.") > MOST_LITERAL)
        return refuse(self, "has over 20000 digits, the limit");
    if (start[0] == '0' && isdigit((unsigned char)start[1]))
        return refuse(self, "has a leading zero, as a date has; a spreadsheet may have made it "
                            "from a fraction");
    fmpq_t value;
    fmpq_init(value);
    const char *end = rational_scan(value, start);
    fmpq_poly_set_fmpq(x, value);
    fmpq_clear(value);
    if (!end)
        return refuse(self, "has an exponent over the limit of 5000");
    const bool stands_alone = start == self->cell + strspn(self->cell, "+- ") && !*end;
    if (stands_alone || end - start > SHORT_DECIMAL)
        note_digits(self->written, start, end);
    self->cursor = end;
    return is_affordable(self, x);
}

// NOLINTBEGIN(misc-no-recursion): MOST_DEPTH bounds it
static bool parse_closed(parser *self, number *x, const char *closing)
{
    return parse_sum(self, x) &&
           (take(self, closing) || refuse(self, "has a bracket that is not closed"));
}

/* LaTeX takes a single digit without braces, as in \frac12. */
static bool parse_argument(parser *self, number *x)
{
    self->cursor += strspn(self->cursor, " ");
    if (!isdigit((unsigned char)*self->cursor))
        return parse_atom(self, x);
    fmpq_poly_set_si(x, *self->cursor++ - '0');
    return true;
}

static bool parse_fraction(parser *self, number *x, number *spare)
{
    return parse_argument(self, x) && parse_argument(self, spare) && invert(self, spare) &&
           multiply(self, x, spare);
}

static bool parse_latex_root(parser *self, number *x, number *spare)
{
    fmpq_poly_set_si(spare, 2);
    return (!take(self, "[") || parse_closed(self, spare, "]")) && parse_argument(self, x) &&
           invert(self, spare) && raise_to(self, x, spare);
}

static bool parse_zero_of(parser *self, number *x, number *spare)
{
    slong index = 0, denominator = 1;
    if (self->has_variable)
        return refuse(self, "has a root inside the polynomial of root(P,k)");
    self->has_variable = true;
    const bool ok = parse_sum(self, spare);
    self->has_variable = false;
    if (!ok || !take(self, ",") || !parse_closed(self, x, ")") ||
        !read_small(self, &index, &denominator, x) || denominator != 1)
        return refuse(self, "must have the form root(x^2-2,1)");
    self->fault = evaluator_zero(self->all, x, spare, index - 1);
    return !self->fault && !self->all->field_grew;
}

static size_t name_length(const char *name)
{
    size_t length = 0;
    while (isalpha((unsigned char)name[length]) ||
           (length && (name[length] == '_' || isdigit((unsigned char)name[length]))) ||
           strncmp(name + length, "\xce", 1) == 0 || strncmp(name + length, "\xcf", 1) == 0)
        length += name[length] & 0x80 ? 2 : 1; /* a Greek letter */
    return length;
}

static bool parse_name(parser *self, number *x)
{
    const char *name = self->cursor + (*self->cursor == '\\');
    const size_t length = name_length(name);
    draft_block *constant = draft_constant(self->all->file, name, length);
    if (length == 0 || (!constant && !self->has_variable))
        return refuse(self, length ? "holds an unknown name; define it as `name = value`; the "
                                     "functions are sqrt, cbrt and root"
                                   : "is not a number");
    self->cursor = name + length;
    if (self->has_variable) {
        fmpq_poly_zero(x);
        fmpq_poly_set_coeff_si(x, 1, 1);
        return true;
    }
    const char *cell = self->cell;
    self->cell = self->cursor = draft_block_scalar(constant);
    constant->is_named = true;
    const bool ok = parse_sum(self, x) && (!*self->cursor || refuse(self, "is not a number"));
    self->faulty_constant = ok || self->faulty_constant ? self->faulty_constant : constant;
    self->cell = cell;
    self->cursor = name + length;
    return ok;
}

static bool parse_any_atom(parser *self, number *x, number *spare)
{
    if (take(self, "("))
        return parse_closed(self, x, ")");
    if (take(self, "{"))
        return parse_closed(self, x, "}");
    if (isdigit((unsigned char)self->cursor[*self->cursor == '.']))
        return parse_literal(self, x);
    if (take(self, "\\frac") || take(self, "\\tfrac") || take(self, "\\dfrac"))
        return parse_fraction(self, x, spare);
    if (take(self, "\\sqrt"))
        return parse_latex_root(self, x, spare);
    if (take(self, "sqrt") || take(self, "\u221a") || take(self, "np.sqrt") ||
        take(self, "math.sqrt"))
        return parse_atom(self, x) && take_radical(self, x, 2);
    if (take(self, "cbrt"))
        return parse_atom(self, x) && take_radical(self, x, 3);
    return take(self, "root(") ? parse_zero_of(self, x, spare) : parse_name(self, x);
}

static bool parse_atom(parser *self, number *x)
{
    if (self->depth >= MOST_DEPTH)
        return refuse(self, "is nested too deeply, or is defined by itself");
    fmpq_poly_t spare;
    fmpq_poly_init(spare);
    self->depth++;
    const bool ok = parse_any_atom(self, x, spare);
    self->depth--;
    fmpq_poly_clear(spare);
    return ok;
}

static bool parse_signed(parser *self, number *x)
{
    const bool is_negative = take(self, "-");
    if (!is_negative)
        take(self, "+");
    bool ok = parse_atom(self, x);
    if (ok && (take(self, "^") || take(self, "**"))) {
        fmpq_poly_t exponent;
        fmpq_poly_init(exponent);
        self->depth++;
        ok = parse_signed(self, exponent) && raise_to(self, x, exponent);
        self->depth--;
        fmpq_poly_clear(exponent);
    }
    fmpq_poly_scalar_mul_si(x, x, is_negative ? -1 : 1);
    return ok;
}

/* As in 2\sqrt{3} or 2(1-x). 1\frac{1}{2} could be a mixed number. */
static bool is_implied_factor(const char *next)
{
    return *next == '(' || strncmp(next, "\u221a", strlen("\u221a")) == 0 ||
           (name_length(next + (*next == '\\')) > 0 &&
            (*next != '\\' || strncmp(next + strcspn(next, "f"), "frac", 4) != 0 ||
             strcspn(next, "f") > 2));
}

static bool parse_product(parser *self, number *x, number *factor)
{
    bool ok = parse_signed(self, x);
    for (bool divided = false; ok;) {
        if (take(self, "*") || take(self, "\\cdot") || take(self, "\\times") ||
            take(self, "\u00d7") || take(self, "\u00b7"))
            divided = false;
        else if (take(self, "//") || take(self, "/"))
            divided = true;
        else if (!is_implied_factor(self->cursor))
            break;
        else if (divided)
            return refuse(self, "is ambiguous; put brackets around the divisor, or write *");
        ok = parse_signed(self, factor) && (!divided || invert(self, factor)) &&
             multiply(self, x, factor);
    }
    return ok;
}

static bool parse_sum(parser *self, number *x)
{
    matrix work;
    matrix_init(&work, 1, 2);
    bool ok = parse_product(self, x, work.entries);
    while (ok && (*self->cursor == '+' || *self->cursor == '-')) {
        ok = parse_product(self, &work.entries[1], work.entries);
        fmpq_poly_add(x, x, &work.entries[1]);
        ok = ok && is_affordable(self, x);
    }
    matrix_clear(&work);
    return ok;
}

// NOLINTEND(misc-no-recursion)

/* What a spreadsheet makes of a fraction: 1/2/2024, 2024-11-12 or 1.2.2024. */
static bool is_date(const char *cell)
{
    const size_t first = strspn(cell, "0123456789");
    const char mark = cell[first];
    if (first == 0 || !mark || !strchr("/-.", mark))
        return false;
    const size_t second = strspn(cell + first + 1, "0123456789");
    const char *rest = cell + first + 1 + second;
    return second > 0 && *rest == mark && !rest[1 + strspn(rest + 1, "0123456789")];
}

bool expression_evaluate(evaluator *self, number *value, spelling *written, const char *cell,
                         long line)
{
    parser reading = {.all = self, .cell = cell, .cursor = cell, .written = written};
    *written = (spelling){0};
    fmpq_poly_zero(value);
    if (is_date(cell))
        reading.fault = "looks like a date, which a spreadsheet may have made from a fraction";
    else if (!*cell || (parse_sum(&reading, value) && !*reading.cursor))
        return true;
    if (self->field_grew)
        return false;
    if (reading.faulty_constant) {
        cell = draft_block_scalar(reading.faulty_constant);
        line = reading.faulty_constant->line;
    }
    return draft_fail(self->file, line, "'%.60s%s' %s", cell, strlen(cell) > 60 ? "..." : "",
                      reading.fault ? reading.fault : "is not a number");
}
