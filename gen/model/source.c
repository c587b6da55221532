#include "model/source.h"

#include "support/encoding.h"

#include <stdarg.h>
#include <stdio.h>

enum { CONTEXT = 60 }; /* characters shown on each side of the place */

long source_line(const source *self, const char *place)
{
    long line = 1;
    for (const char *cursor = text_string(&self->contents); cursor < place; cursor++)
        line += *cursor == '\n';
    return line;
}

static void show_line(text *shown, const char *start, long column)
{
    const long first = column > CONTEXT ? column - CONTEXT : 1;
    text_add(shown, first > 1 ? "\n  ..." : "\n  ");
    long count = 1;
    for (; *start && *start != '\n' && count <= column + CONTEXT; count++) {
        const uint32_t character = utf8_next(&start);
        const bool is_control = character < ' ' || (character >= 0x7f && character < 0xa0);
        if (count >= first)
            utf8_add(shown, is_control ? ' ' : character);
    }
    text_format(shown, "%s\n  %*s^", *start && *start != '\n' ? "..." : "",
                (int)(column - first) + (first > 1 ? 3 : 0), "");
}

bool source_fail(failure *why, const source *self, const char *place, const char *format, ...)
{
    char message[FAILURE_MESSAGE_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    const char *start = place;
    while (start > text_string(&self->contents) && start[-1] != '\n')
        start--;
    long column = 1;
    for (const char *cursor = start; cursor < place; column++)
        utf8_next(&cursor);
    text shown = {0};
    show_line(&shown, start, column);
    fail_input(why, "%s:%ld:%ld: %s%s", self->path, source_line(self, place), column, message,
               text_string(&shown));
    why->is_located = true;
    text_clear(&shown);
    return false;
}
