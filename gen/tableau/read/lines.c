/* Text and CSV: labels with their rows, arrays in brackets, and Butcher's layout. */
#include "tableau/read/brackets.h"
#include "tableau/read/butcher.h"
#include "tableau/read/cells.h"

#include "support/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct reader {
    draft *file;
    dialect form;
    char *cursor;
    long line;
    draft_block *open; /* takes the rows that follow */
    size_t margin;     /* the blank cells before each of them, in a spreadsheet */
    butcher layout;
    bool has_data;
} reader;

/* A spreadsheet's #REF! or #N/A is a broken cell, not a comment. */
static bool is_cell_error(const char *place)
{
    const size_t length = strspn(place + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return strncmp(place, "#N/A", 4) == 0 ||
           (length > 2 && place[1 + length] && strchr("!?", place[1 + length]));
}

static bool opens_comment(const char *place, const char *line)
{
    const bool is_first = place == line + strspn(line, " \t\"");
    if (*place == '/')
        return place[1] == '*' || (place[1] == '/' && (is_first || strchr(" \t;,", place[-1])));
    return (*place == '%' || (*place == '#' && !is_cell_error(place))) &&
           (is_first || strchr(" \t];", place[-1]));
}

/* Comments become spaces, so columns stay. A comment that fills a line stays as a heading. */
static void blank_comments(char *contents)
{
    const char *line = contents;
    for (char *each = contents; *each; each++) {
        line = *each == '\n' ? each + 1 : line;
        if (!strchr("#%/", *each) || !opens_comment(each, line))
            continue;
        const char *closing = *each == '/' && each[1] == '*' ? strstr(each + 2, "*/") : NULL;
        const char *end = closing ? closing + 2 : each + strcspn(each, "\n");
        if (!closing && each == line + strspn(line, " \t\"")) {
            memset(each - (each - line), '#', (size_t)(each - line) + 1);
            each += end - each - 1;
            continue;
        }
        for (; each < end; each++)
            *each = *each == '\n' ? '\n' : ' ';
        each--;
    }
}

/* A label alone in its spreadsheet row may have its entries below it, or to the right of that. */
static void drop_blank_column(const draft_block *block)
{
    for (size_t i = 0; i < block->count; i++)
        if (block->rows[i].count == 0 || *block->rows[i].cells->text)
            return;
    for (size_t i = 0; i < block->count; i++)
        draft_row_shorten(&block->rows[i], 1);
}

static bool close_block(reader *self)
{
    if (self->open && !self->margin)
        drop_blank_column(self->open);
    self->open = NULL;
    return butcher_finish(&self->layout, self->file);
}

static bool open_block(reader *self, const char *name, size_t length)
{
    if (!close_block(self))
        return false;
    while (length > 0 && strchr(" \t", name[length - 1]))
        length--;
    char *copy = memory_string(name, length);
    self->open = draft_add_block(self->file, copy, self->line);
    self->margin = 0;
    self->has_data = true;
    free(copy);
    return self->file->count <= MOST_DRAFT_BLOCKS ||
           draft_fail(self->file, self->line, "the file has over %d labels", MOST_DRAFT_BLOCKS);
}

static bool add_row(reader *self, draft_row *row)
{
    for (size_t k = 0; k < self->margin && k < row->count; k++)
        if (*row->cells[k].text)
            return draft_fail(
                self->file, self->line,
                "'%.40s' stands in the column of the labels; move the row to the right",
                row->cells[k].text);
    draft_row_shorten(row, self->margin);
    const bool ok = cells_read_commas(self->file, row, self->form);
    draft_add_row(self->open ? self->open : &self->layout.rows, row);
    self->has_data = true;
    return ok;
}

/* The name in `static const double name[2][2]` or `const name`. */
static const char *declared_name(const char *start, size_t *length)
{
    label known;
    *length = strcspn(start, "[") < *length ? strcspn(start, "[") : *length;
    while (*length > 0 && strchr(" \t", start[*length - 1]))
        --*length;
    const char *name = start + *length;
    while (name > start && !strchr(" \t.", name[-1]))
        name--;
    if (label_read(&known, start, *length))
        return start;
    *length -= (size_t)(name - start);
    return name;
}

/* A setting's or a constant's value is the rest of the line, whatever it holds. */
static void add_whole_value(reader *self, const char *value, const char *end)
{
    draft_row row = {.line = self->line};
    value += strspn(value, " \t\"'");
    while (end > value && strchr(" \t,;\"'", end[-1]))
        end--;
    draft_add_cell(&row, value, end > value ? (size_t)(end - value) : 0);
    draft_add_row(self->open, &row);
    self->open = NULL;
}

/* `label = values` or `label: values` */
static bool read_assignment(reader *self, const char *start, char *sign, char *end)
{
    size_t length = (size_t)(sign - start);
    const bool is_array = *sign == '=' && brackets_open_at(sign + 1);
    const char *name = is_array ? declared_name(start, &length) : start;
    label known;
    const bool is_block = label_read(&known, name, length) && !known.is_setting;
    if (!open_block(self, name, length))
        return false;
    if (is_array || (is_block && brackets_open_at(sign + 1))) {
        draft_block *block = self->open;
        self->open = NULL;
        self->cursor = sign + 1;
        return brackets_read(self->file, block, &self->cursor, &self->line);
    }
    char *semicolon = memchr(sign, ';', (size_t)(end - sign));
    if (semicolon && *sign == '=' && !known.is_setting &&
        memchr(semicolon, '=', (size_t)(end - semicolon)))
        end = self->cursor = semicolon + 1; /* another statement follows */
    if (!is_block) {
        add_whole_value(self, sign + 1, end);
        return true;
    }
    draft_row row = {.line = self->line};
    const char *values = sign + 1 + (sign[1] == '"');
    self->margin = cells_split(&row, start, values, end, self->form) && !*row.cells->text &&
                   draft_row_length(&row) > 0;
    const bool is_statement = row.count == 2 && draft_row_length(&row) == 1; /* d = 1/2; */
    const bool ok = draft_row_length(&row) == 0 || add_row(self, &row);
    self->open = is_statement ? NULL : self->open;
    draft_row_clear(&row);
    return ok;
}

static bool read_bar_row(reader *self, const char *line, const char *bar, const char *end)
{
    if (memchr(bar + 1, '|', (size_t)(end - bar - 1)))
        return draft_fail(self->file, self->line,
                          "a row has two bars; write one tableau below the other, or label the "
                          "blocks");
    draft_row row = {.line = self->line};
    self->open = NULL;
    self->margin = 0;
    draft_add_cell(&row, line, (size_t)(bar - line))->last = cells_column(0, line, bar);
    cells_split(&row, line, bar + 1, end, self->form);
    return add_row(self, &row);
}

/* How many of the row's first cells are a label: all, or those before numbers. */
static size_t leading_label(text *name, const reader *self, const draft_row *row, bool has_columns)
{
    const size_t length = draft_row_length(row);
    if (self->open && draft_constant(self->file, row->cells->text, strlen(row->cells->text)) &&
        length > 1)
        return 0;
    for (size_t count = has_columns || length < 2 ? 1 : length < 3 ? 2 : 3; count > 0; count--) {
        label known;
        text_clear(name);
        for (size_t k = 0; k < count; k++)
            text_format(name, "%s%s", k ? " " : "", row->cells[k].text);
        const bool is_label = label_read(&known, name->bytes, name->length);
        const bool is_constant =
            has_columns && length == 2 && isalpha((unsigned char)*name->bytes) &&
            !strpbrk(name->bytes, " +-*/(") && self->open == NULL && !self->layout.rows.count;
        if (is_label && known.is_setting ? length == count + 1
            : is_label ? count == length || cells_are_numbers(self->file, row, count)
                       : is_constant && cells_are_numbers(self->file, row, 1))
            return count;
    }
    return 0;
}

static bool read_labelled(reader *self, draft_row *row, const text *name, size_t count,
                          bool has_columns)
{
    label known;
    const bool is_block = label_read(&known, name->bytes, name->length) && !known.is_setting;
    if (!open_block(self, name->bytes, name->length))
        return false;
    draft_row_shorten(row, count);
    const bool has_values = draft_row_length(row) > 0;
    if (!is_block && !known.is_setting && !cells_read_commas(self->file, row, self->form))
        return false;
    if (!is_block)
        add_whole_value(self, row->cells->text, row->cells->text + strlen(row->cells->text));
    const bool ok = !is_block || !has_values || add_row(self, row);
    self->margin = is_block && has_columns && has_values;
    return ok;
}

/* Prose among the data could be a mistyped row, which must not be skipped. */
static bool read_prose(reader *self, const draft_row *row, const char *line, const char *end)
{
    size_t with_digits = 0, filled = 0;
    for (size_t k = 0; k < row->count; k++) {
        filled += *row->cells[k].text != '\0';
        with_digits += strpbrk(row->cells[k].text, "0123456789#") != NULL;
    }
    if ((self->open || self->layout.rows.count) && 2 * with_digits >= filled + (filled > 2))
        return draft_fail(self->file, self->line,
                          "'%.*s' is neither a label nor a row of numbers; begin a remark with #",
                          (int)(end - line < 60 ? end - line : 60), line);
    const bool ok = close_block(self);
    draft_heading(self->file, line, (size_t)(end - line));
    return ok;
}

static bool read_cells(reader *self, const char *line, const char *end)
{
    draft_row row = {.line = self->line};
    text name = {0};
    const bool has_columns = cells_split(&row, line, line, end, self->form);
    const size_t count = draft_row_length(&row) ? leading_label(&name, self, &row, has_columns) : 0;
    bool ok = true;
    if (count > 0)
        ok = read_labelled(self, &row, &name, count, has_columns);
    else if (draft_row_length(&row) > 0 && !cells_are_numbers(self->file, &row, 0))
        ok = read_prose(self, &row, line, end);
    else if (!self->open && !has_columns && draft_row_length(&row) > 0)
        ok = !self->has_data && row.count == 1
                 ? read_prose(self, &row, line, end)
                 : draft_fail(
                       self->file, self->line,
                       "these numbers have no label; put A, b or c on the line above them, or "
                       "a bar | between c and A");
    else if (draft_row_length(&row) > 0)
        ok = add_row(self, &row);
    draft_row_clear(&row);
    text_clear(&name);
    return ok;
}

static bool is_rule(const char *line, const char *end)
{
    return line + strspn(line, "-_=+|:,; \t") >= end && line + strcspn(line, "-_=") + 1 < end &&
           line[strcspn(line, "-_=")] == line[strcspn(line, "-_=") + 1];
}

/* The sign after a label, a declaration or a single word; or NULL. */
static char *find_assignment(char *start)
{
    label known;
    char *sign = start + strcspn(start, "=:,;|\n");
    const size_t length = (size_t)(sign - start);
    if ((*sign != '=' && *sign != ':') || isdigit((unsigned char)*start) || length == 0)
        return NULL;
    const size_t word = strcspn(start, " \t=:");
    return label_read(&known, start, length) || word + strspn(start + word, " \t") == length ||
                   (*sign == '=' && brackets_open_at(sign + 1))
               ? sign
               : NULL;
}

/* `A(4,3) = 1`, `A[2] = [1, 0]` or `b /= 6`; but b* is a label. */
static bool changes_a_block(const char *start, const char *end)
{
    label known;
    const char *sign = memchr(start, '=', (size_t)(end - start));
    const size_t length = strcspn(start, "([*/+-=");
    if (!sign || start + length >= sign || !label_read(&known, start, length) || known.is_setting)
        return false;
    const bool has_index = strchr("([", start[length]) &&
                           strcspn(start + length, "0123456789:") < (size_t)(sign - start) - length;
    return has_index ||
           (start + length + 1 == sign && (start[length] != '*' || start[length - 1] == ' '));
}

/* Reads up to the end of the line, or of an array that opens on it. */
static bool read_line(reader *self)
{
    char *line = self->cursor, *end = self->cursor = line + strcspn(line, "\n");
    char *start = line + strspn(line, " \t\""), *sign = find_assignment(start);
    const char *bar = memchr(line, '|', (size_t)(end - line));
    if (*line == '#' && !is_cell_error(line))
        draft_heading(self->file, line, (size_t)(end - line));
    else if (is_rule(line, end))
        butcher_add_rule(&self->layout);
    else if (changes_a_block(start, end))
        return draft_fail(self->file, self->line,
                          "this line changes a block, and no code is run; write the entries out");
    else if (sign)
        return read_assignment(self, start, sign, end);
    else if (bar && line + strspn(line, " \t|") < end)
        return read_bar_row(self, line, bar, end);
    else if (!bar)
        return read_cells(self, line, end);
    return true;
}

bool draft_read_lines(draft *self, char *contents)
{
    blank_comments(contents);
    reader lines = {.file = self, .form = dialect_detect(contents), .cursor = contents, .line = 1};
    bool ok = true;
    while (ok && *lines.cursor) {
        ok = read_line(&lines);
        lines.line += *lines.cursor == '\n';
        lines.cursor += *lines.cursor == '\n';
    }
    ok = ok && close_block(&lines);
    draft_block_clear(&lines.layout.rows);
    return ok;
}
