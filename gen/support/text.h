/* A growing string. `text t = {0}` is empty. */
#ifndef TEXT_H
#define TEXT_H

#include "support/failure.h"

#include <stddef.h>

typedef struct text {
    char *bytes;
    size_t length, capacity;
} text;

void text_clear(text *self);
const char *text_string(const text *self);

void text_add(text *self, const char *string);
void text_add_bytes(text *self, const char *bytes, size_t count);
PRINTF_LIKE(2) void text_format(text *self, const char *format, ...);

#endif
