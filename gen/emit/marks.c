#include "emit/marks.h"

#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

text *marks_add(marks *self, const char *format, ...)
{
    char name[64];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    table_set(&self->places, name, strlen(name), (int)self->count);
    self->texts = memory_grow(self->texts, self->count, sizeof(text *));
    return self->texts[self->count++] = memory_zeroed(1, sizeof(text));
}

void marks_replace(text *output, const marks *self, const char *source)
{
    for (const char *opening; (opening = strchr(source, '@'));) {
        const size_t length = strcspn(opening + 1, "@");
        const int found = opening[1 + length] ? table_find(&self->places, opening + 1, length) : -1;
        text_add_bytes(output, source, (size_t)(opening - source));
        text_add(output, found < 0 ? "@" : text_string(self->texts[found]));
        source = opening + (found < 0 ? 1 : length + 2);
    }
    text_add(output, source);
}

void marks_clear(marks *self)
{
    for (size_t k = 0; k < self->count; k++) {
        text_clear(self->texts[k]);
        free(self->texts[k]);
    }
    free(self->texts);
    table_clear(&self->places);
}
