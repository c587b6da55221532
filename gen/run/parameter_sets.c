#include "run/parameter_sets.h"

#include "model/lexer.h"
#include "support/encoding.h"
#include "support/memory.h"
#include "support/words.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_BYTES = 1 << 28 };

typedef struct reader {
    parameter_sets *sets;
    const model *of;
    failure *why;
    char separator;
    bool has_decimal_points, has_decimal_commas;
} reader;

/* Cuts the next cell off *rest, without its spaces and quotes; *rest is NULL after the last. */
static char *next_cell(char **rest, char separator)
{
    char *start = *rest + strspn(*rest, " ");
    char *closing = *start == '"' ? strchr(start + 1, '"') : NULL;
    char *end = strchr(closing ? closing : start, separator);
    *rest = end ? end + 1 : NULL;
    end = end ? end : start + strlen(start);
    while (end > start && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    if (closing && closing == end - 1) {
        start++;
        end--;
    }
    *end = '\0';
    return start + strspn(start, " \t");
}

static bool add_column(reader *self, const char *const *names, const char *word)
{
    parameter_sets *sets = self->sets;
    int found = 0;
    if (!names[0])
        return fail_input(self->why, "the model has no parameter to sweep");
    if (!words_choose(&found, names, word, "parameter", self->why))
        return false;
    if (self->of->parameters[found].node == NO_NODE)
        return fail_input(self->why, "'%s' is a size, which a sweep cannot change", word);
    if (model_setting(self->of, word))
        return fail_input(self->why, "'%s' is also given with --set", word);
    for (size_t k = 0; k < sets->columns; k++)
        if (sets->names[k] == names[found])
            return fail_input(self->why, "'%s' has two columns", word);
    sets->names = memory_grow(sets->names, sets->columns, sizeof *sets->names);
    sets->names[sets->columns++] = names[found];
    return true;
}

static bool is_blank(const char *rest) { return !rest || !rest[strspn(rest, " \t,;\"")]; }

static bool read_header(reader *self, char *rest)
{
    const char **names = memory_zeroed((size_t)self->of->parameter_count + 1, sizeof *names);
    for (int k = 0; k < self->of->parameter_count; k++)
        names[k] = self->of->parameters[k].name;
    self->separator = *(strchr(rest, ';')                          ? ";"
                        : strchr(rest, '\t') && !strchr(rest, ',') ? "\t"
                                                                   : ",");
    bool ok = true;
    while (ok && !is_blank(rest))
        ok = add_column(self, names, next_cell(&rest, self->separator));
    free(names);
    return ok;
}

/* Only between semicolons is a comma sure to be a decimal one. */
static bool read_number(reader *self, fmpq *value, char *word, const char *name)
{
    char *comma = self->separator == ';' ? strchr(word, ',') : NULL;
    self->has_decimal_points |= strchr(word, '.') != NULL;
    self->has_decimal_commas |= comma != NULL;
    if (self->has_decimal_points && self->has_decimal_commas)
        return fail_input(self->why, "the numbers have both points and commas; use one kind");
    if (comma)
        *comma = '.';
    return (rational_read(value, word) && rational_fits_double(value)) ||
           fail_input(self->why, "'%s' needs a number such as 0.5, 1e-3 or 1/3, not '%.40s'", name,
                      word);
}

static bool read_row(reader *self, char *rest, long line)
{
    parameter_sets *sets = self->sets;
    sets->lines = memory_grow(sets->lines, sets->rows, sizeof *sets->lines);
    sets->values = memory_grow(sets->values, sets->rows, sets->columns * sizeof *sets->values);
    sets->lines[sets->rows] = line;
    fmpq *row = sets->values + sets->rows++ * sets->columns;
    for (size_t k = 0; k < sets->columns; k++)
        fmpq_init(row + k);
    for (size_t k = 0; k < sets->columns; k++) {
        if (!rest)
            return fail_input(self->why, "the row has no value for '%s'", sets->names[k]);
        if (!read_number(self, row + k, next_cell(&rest, self->separator), sets->names[k]))
            return false;
    }
    return is_blank(rest) ||
           fail_input(self->why, "the row has more cells than the header has names%s",
                      self->separator == ',' ? "; a decimal comma needs semicolons" : "");
}

/* A spreadsheet may name its separator first. Its errors, such as #DIV/0!, are no remarks. */
static bool is_remark(const char *line)
{
    const char *start = line + strspn(line, " \t");
    return is_blank(line) || (*start == '#' && (!start[1] || start[1] == ' ')) ||
           (strncmp(line, "sep=", 4) == 0 && strlen(line) == 5);
}

static bool read_lines(reader *self, char *next)
{
    for (long number = 1; next; number++) {
        char *line = next;
        if ((next = strchr(line, '\n')))
            *next++ = '\0';
        if (!is_remark(line) &&
            !(self->sets->columns ? read_row(self, line, number) : read_header(self, line)))
            return fail_on_line(self->why, self->sets->path, number);
    }
    return self->sets->rows > 0 ||
           fail_input(self->why, "%s: a sweep needs a header of parameters, and rows of numbers",
                      self->sets->path);
}

/* The result would have two columns of one name. */
static bool leaves_status_free(const parameter_sets *sets, const model *of, failure *why)
{
    bool is_taken = false;
    for (size_t k = 0; k < sets->columns; k++)
        is_taken |= strcmp(sets->names[k], SWEEP_STATUS) == 0;
    for (int k = 0; k < of->state_count; k++)
        is_taken |= of->states[k].dimensions == 0 && strcmp(of->states[k].name, SWEEP_STATUS) == 0;
    return !is_taken ||
           fail_input(why, "a sweep has its own column '" SWEEP_STATUS "'; rename the model's");
}

bool parameter_sets_read(parameter_sets *self, const char *path, const model *of, failure *why)
{
    text decoded = {0}, plain = {0};
    self->path = path;
    bool ok = encoding_read_file(&decoded, path, MOST_BYTES, why);
    text_add(&plain, "");
    for (char *next = decoded.bytes, *tab; ok && next; next = tab ? tab + 1 : NULL) {
        if ((tab = strchr(next, '\t'))) /* it would become a space */
            *tab = '\0';
        name_normalise(&plain, next);
        text_add(&plain, tab ? "\t" : "");
    }
    ok = ok && read_lines(&(reader){.sets = self, .of = of, .why = why}, plain.bytes) &&
         leaves_status_free(self, of, why);
    text_clear(&decoded);
    text_clear(&plain);
    return ok;
}

void parameter_sets_clear(parameter_sets *self)
{
    for (size_t k = 0; k < self->rows * self->columns; k++)
        fmpq_clear(self->values + k);
    free(self->names);
    free(self->values);
    free(self->lines);
}
