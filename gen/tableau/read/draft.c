#include "tableau/read/draft.h"

#include "support/memory.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

draft_block *draft_add_block(draft *self, const char *label, long line)
{
    draft_block *added = memory_zeroed(1, sizeof *added);
    *added =
        (draft_block){memory_string(label, strlen(label)), line, self->section, NULL, 0, false};
    self->blocks = memory_grow(self->blocks, self->count, sizeof(draft_block *));
    return self->blocks[self->count++] = added;
}

void draft_add_row(draft_block *self, draft_row *row)
{
    self->rows = memory_grow(self->rows, self->count, sizeof *self->rows);
    self->rows[self->count++] = *row;
    *row = (draft_row){.line = row->line};
}

draft_cell *draft_add_cell(draft_row *row, const char *start, size_t length)
{
    for (; length > 0 && isspace((unsigned char)*start); length--)
        start++;
    while (length > 0 && isspace((unsigned char)start[length - 1]))
        length--;
    row->cells = memory_grow(row->cells, row->count, sizeof *row->cells);
    row->cells[row->count] = (draft_cell){memory_string(start, length), 0, 0};
    return &row->cells[row->count++];
}

void draft_row_shorten(draft_row *row, size_t count)
{
    count = count < row->count ? count : row->count;
    for (size_t k = 0; k < count; k++)
        free(row->cells[k].text);
    row->count -= count;
    if (count > 0)
        memmove(row->cells, row->cells + count, row->count * sizeof *row->cells);
}

size_t draft_row_length(const draft_row *row)
{
    size_t length = row->count;
    while (length > 0 && !*row->cells[length - 1].text)
        length--;
    return length;
}

const char *draft_block_scalar(const draft_block *self)
{
    return self->count == 1 && draft_row_length(self->rows) == 1 ? self->rows->cells->text : NULL;
}

draft_block *draft_constant(const draft *self, const char *name, size_t length)
{
    for (size_t k = 0; k < self->count && k < MOST_DRAFT_BLOCKS; k++) {
        draft_block *each = self->blocks[k];
        if (strncmp(each->label, name, length) == 0 && !each->label[length] &&
            draft_block_scalar(each))
            return each;
    }
    return NULL;
}

void draft_scale(const draft_block *block, const char *before, int before_length, const char *after,
                 int after_length)
{
    for (size_t i = 0; i < block->count && before_length + after_length > 0; i++)
        for (size_t k = 0; k < block->rows[i].count; k++) {
            char **cell = &block->rows[i].cells[k].text;
            text scaled = {0};
            text_format(&scaled, "%.*s(%s)%.*s", before_length, before, *cell, after_length, after);
            free(*cell);
            *cell = scaled.bytes;
        }
}

static bool mentions(const char *words, size_t length, const char *word)
{
    for (size_t k = 0; k + strlen(word) <= length; k++)
        if (strncasecmp(words + k, word, strlen(word)) == 0)
            return true;
    return false;
}

void draft_heading(draft *self, const char *words, size_t length)
{
    const bool names_explicit = mentions(words, length, "explicit");
    if (names_explicit != mentions(words, length, "implicit"))
        self->section = names_explicit ? PART_EXPLICIT : PART_IMPLICIT;
    for (; length > 0 && strchr(" \t#%/*\",;", *words); length--)
        words++;
    while (length > 0 && strchr(" \t/*\",;", words[length - 1]))
        length--;
    const bool is_part = length <= strlen("explicit part:") &&
                         (names_explicit || mentions(words, length, "implicit"));
    const bool is_code = strncmp(words, "import ", strlen("import ")) == 0 ||
                         strncmp(words, "from ", strlen("from ")) == 0;
    const bool is_header = length > 2 && strchr(",;\t", words[1]); /* c,a1,a2 */
    if (!self->title.length && !self->count && !is_part && !is_code && !is_header)
        text_add_bytes(&self->title, words, length);
}

bool draft_fail(const draft *self, long line, const char *format, ...)
{
    char message[FAILURE_MESSAGE_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    for (char *each = message; *each; each++)
        if (iscntrl((unsigned char)*each))
            *each = ' ';
    self->why->is_located = true;
    return fail_input(self->why, "%.900s%s%.0ld: %s", self->path, line ? ":" : "", line, message);
}

void draft_row_clear(draft_row *row)
{
    draft_row_shorten(row, row->count);
    free(row->cells);
    row->cells = NULL;
}

void draft_block_clear(draft_block *self)
{
    for (size_t i = 0; i < self->count; i++)
        draft_row_clear(&self->rows[i]);
    free(self->rows);
    free(self->label);
    *self = (draft_block){0};
}

void draft_clear(draft *self)
{
    for (size_t k = 0; k < self->count; k++) {
        draft_block_clear(self->blocks[k]);
        free(self->blocks[k]);
    }
    free(self->blocks);
    text_clear(&self->title);
}
