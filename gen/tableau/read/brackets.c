#include "tableau/read/brackets.h"

#include "tableau/read/cells.h"

#include <string.h>

typedef struct array {
    draft_block *block;
    text pending; /* the row so far */
    long line;    /* where it began */
} array;

bool brackets_open_at(const char *value)
{
    return value[strspn(value, " \t")] == '{' || value[strcspn(value, "[;\n")] == '[';
}

static void end_row(array *self)
{
    draft_row row = {.line = self->line};
    const char *start = text_string(&self->pending), *end = start + self->pending.length;
    while (start < end && strchr(" \t,", *start))
        start++;
    while (end > start && strchr(" \t,", end[-1]))
        end--;
    cells_split(&row, start, start, end, (dialect){0});
    if (row.count > 0)
        draft_add_row(self->block, &row);
    text_clear(&self->pending);
}

/* A row goes on after `...` or a comma. */
static bool goes_on(array *self)
{
    size_t length = self->pending.length;
    char *row = self->pending.bytes;
    while (length > 0 && strchr(" \t", row[length - 1]))
        length--;
    if (length < 3 || strncmp(row + length - 3, "...", 3) != 0)
        return length > 0 && row[length - 1] == ',';
    memset(row + length - 3, ' ', 3);
    return true;
}

/* Stops after the bracket that closes the first, or at the end of the file. */
static bool read_rows(draft_block *block, char **cursor, long *line)
{
    array self = {block, {0}, *line};
    int depth = 0;
    do {
        const char character = *(*cursor)++;
        depth += (character == '[' || character == '{') - (character == ']' || character == '}');
        if (strchr("[]{};", character) || (character == '\n' && !goes_on(&self) && depth == 1))
            end_row(&self);
        else if (self.pending.length > 0 || !strchr(" \t\n", character))
            text_add_bytes(&self.pending, character == '\n' ? " " : *cursor - 1, 1);
        *line += character == '\n';
        self.line = self.pending.length > 1 ? self.line : *line;
    } while (depth > 0 && **cursor);
    text_clear(&self.pending);
    return depth == 0;
}

bool brackets_read(draft *file, draft_block *block, char **cursor, long *line)
{
    enum { LONGEST_FACTOR = 60 };
    const char *before = *cursor + strspn(*cursor, " \t");
    *cursor += strcspn(*cursor, "[{");
    int before_length = (int)(*cursor - before);
    while (before_length > 0 && before[before_length - 1] == ' ')
        before_length--;
    if (before_length > 6 && strncmp(before + before_length - 6, "array(", 6) == 0 &&
        strcspn(before, "*/+-") >= (size_t)before_length)
        before_length = 0;
    if (!read_rows(block, cursor, line))
        return draft_fail(file, block->line, "the bracket after '%.40s' is never closed",
                          block->label);
    *cursor += strspn(*cursor, " \t)");
    const bool is_vector = block->count < 2 || block->rows->count < 2;
    *cursor += is_vector ? strspn(*cursor, "' \t") : 0;
    const char *after = *cursor;
    const int after_length = (int)strcspn(after, ";,\n");
    if ((before_length > 0 && before[before_length - 1] != '*') ||
        (after_length > 0 && !strchr("*/", *after)) ||
        before_length + after_length > LONGEST_FACTOR)
        return draft_fail(file, *line,
                          "only a factor may stand beside the brackets of '%.40s'; write its "
                          "entries out, row by row",
                          block->label);
    draft_scale(block, before, before_length, after, after_length);
    *cursor += after_length;
    *cursor += strspn(*cursor, ";, \t");
    return true;
}
