#include "support/text.h"

#include "support/memory.h"

#include <ctype.h>
#include <float.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void text_clear(text *self)
{
    free(self->bytes);
    *self = (text){0};
}

const char *text_string(const text *self) { return self->bytes ? self->bytes : ""; }

/* Makes the text longer and returns where the new bytes go. */
static char *extend(text *self, size_t count)
{
    if (self->length + count >= self->capacity) {
        self->capacity = 2 * (self->length + count) + 1;
        self->bytes = memory_resize(self->bytes, self->capacity, 1);
    }
    self->length += count;
    self->bytes[self->length] = '\0';
    return self->bytes + self->length - count;
}

void text_add_bytes(text *self, const char *bytes, size_t count)
{
    memcpy(extend(self, count), bytes, count);
}

void text_add(text *self, const char *string) { text_add_bytes(self, string, strlen(string)); }

void text_format(text *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int needed = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    const size_t count = needed > 0 ? (size_t)needed : 0;
    va_start(arguments, format);
    (void)vsnprintf(extend(self, count), count + 1, format, arguments);
    va_end(arguments);
}

void text_add_double(text *self, double x)
{
    char digits[32];
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        (void)snprintf(digits, sizeof digits, "%.*g", count, x);
        if (strtod(digits, NULL) == x)
            break;
    }
    text_add(self, digits);
}

void text_add_harmless(text *self, const char *words, const char *allowed)
{
    for (; *words; words++)
        text_add_bytes(self,
                       isalnum((unsigned char)*words) || strchr(allowed, *words) ? words : "_", 1);
}
