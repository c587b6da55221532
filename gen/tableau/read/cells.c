#include "tableau/read/cells.h"

#include <ctype.h>
#include <string.h>

enum { TAB_WIDTH = 8 };

static bool is_digit(char character) { return isdigit((unsigned char)character); }

static bool is_between_digits(const char *place, const char *start)
{
    return place > start && is_digit(place[-1]) && is_digit(place[1]);
}

/* Numbers with one comma each, and something else between them: `0,5;0,25` or `0,5 0,25`. */
static bool shows_decimal_commas(const char *line, const char *end)
{
    while (line < end && !is_digit(*line))
        line++;
    if (line + strspn(line, "0123456789eE+-.,;/| \t\"") < end)
        return false;
    int commas = 0, in_this_number = 0, numbers = 1;
    for (const char *each = line; each < end; each++) {
        if (*each == ',' && (!is_between_digits(each, line) || in_this_number++ > 0))
            return false;
        commas += *each == ',';
        if (strchr("; \t|", *each) && in_this_number + is_digit(each[-1]) > 0) {
            numbers += each + strspn(each, " \t") < end;
            in_this_number = 0;
        }
    }
    return commas > 0 && numbers > 1;
}

dialect dialect_detect(const char *contents)
{
    dialect form = {false, true};
    size_t usual = 0;
    bool has_inner_tab = false;
    for (const char *line = contents; *line;) {
        const char *end = line + strcspn(line, "\n");
        size_t tabs = 0;
        for (const char *each = line; each < end; each++)
            tabs += *each == '\t';
        has_inner_tab |= tabs > strspn(line, "\t");
        form.has_tab_columns &=
            !tabs || ((!usual || tabs == usual) && !memchr(line, '|', (size_t)(end - line)));
        usual = tabs ? tabs : usual;
        form.has_decimal_commas |= shows_decimal_commas(line, end);
        line = end + (*end != '\0');
    }
    form.has_tab_columns &= has_inner_tab;
    return form;
}

/* The next one outside quotes and brackets, or `end`. */
static const char *find_separator(const char *start, const char *end, const char *separators)
{
    int depth = 0;
    for (bool is_quoted = false; start < end; start++) {
        is_quoted ^= *start == '"';
        depth += (*start == '(' || *start == '{') - (*start == ')' || *start == '}');
        if (!is_quoted && depth <= 0 && strchr(separators, *start))
            break;
    }
    return start;
}

static const char *skip_spaces(const char *start, const char *end)
{
    while (start < end && (*start == ' ' || *start == '\t'))
        start++;
    return start;
}

/* A spreadsheet quotes a cell, and its user may put ' or = before a fraction. */
static draft_cell *add_unquoted(draft_row *row, const char *start, const char *end)
{
    while (start < end && strchr(" \t\"'=", *start))
        start++;
    while (end > start && strchr(" \t\"'", end[-1]))
        end--;
    return draft_add_cell(row, start, (size_t)(end - start));
}

/* `1 - x` is one cell and `1 -x` is two. */
static const char *end_of_expression(const char *start, const char *end)
{
    for (;;) {
        const char *stop = find_separator(start, end, " \t");
        start = skip_spaces(stop, end);
        const bool is_lone_sign =
            start + 1 < end && strchr("+-", *start) && strchr(" \t", start[1]);
        if (start == end || !(strchr("+-*/^", stop[-1]) || strchr("*/^", *start) || is_lone_sign))
            return stop;
    }
}

int cells_column(int column, const char *from, const char *to)
{
    for (; from < to; from++)
        column += *from == '\t' ? TAB_WIDTH - column % TAB_WIDTH : (*from & 0xc0) != 0x80;
    return column;
}

static void split_at_spaces(draft_row *row, const char *line, const char *start, const char *end)
{
    for (int column = 0; (start = skip_spaces(start, end)) < end;) {
        const char *stop = end_of_expression(start, end);
        draft_cell *added = add_unquoted(row, start, stop);
        added->first = cells_column(column, line, start);
        added->last = column = cells_column(added->first, start, stop);
        line = start = stop;
    }
}

bool cells_split(draft_row *row, const char *line, const char *start, const char *end, dialect form)
{
    const char *separator = NULL;
    if (find_separator(start, end, ";") < end)
        separator = ";";
    else if (form.has_tab_columns && find_separator(start, end, "\t") < end)
        separator = "\t";
    else if (!form.has_decimal_commas && find_separator(start, end, ",") < end)
        separator = ",";
    if (!separator)
        split_at_spaces(row, line, start, end);
    for (const char *stop = start; separator && stop < end; start = stop + 1) {
        stop = find_separator(start, end, separator);
        add_unquoted(row, start, stop);
    }
    return separator != NULL;
}

bool cells_read_commas(const draft *file, draft_row *row, dialect form)
{
    for (size_t k = 0; k < row->count; k++) {
        char *cell = row->cells[k].text;
        if (strchr(cell, '.') && (form.has_decimal_commas || strchr(cell, ',')) &&
            !strstr(cell, "root"))
            return draft_fail(file, row->line,
                              "'%.40s' has a point where the file has decimal commas; use only "
                              "one of them, and no separator of thousands",
                              cell);
        for (char *each = cell; *each && !strstr(cell, "root"); each++)
            if (*each == ',' && is_between_digits(each, cell))
                *each = '.';
    }
    return true;
}

static bool begins_as_number(const draft *file, const char *cell)
{
    static const char *const functions[] = {"sqrt", "cbrt", "root(", "\u221a", "\\"};
    cell += strspn(cell, "+-( ");
    for (size_t k = 0; k < sizeof functions / sizeof *functions; k++)
        if (strncmp(cell, functions[k], strlen(functions[k])) == 0)
            return true;
    return is_digit(cell[*cell == '.']) || draft_constant(file, cell, strcspn(cell, "+-*/^) "));
}

bool cells_are_numbers(const draft *file, const draft_row *row, size_t first)
{
    long lead = 0;
    for (size_t k = first; k < row->count; k++)
        if (*row->cells[k].text)
            lead += begins_as_number(file, row->cells[k].text) ? 1 : -1;
    return lead > 0;
}
