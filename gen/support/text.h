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

/* The fewest digits that read back as the same double. */
void text_add_double(text *self, double x);

/* Safe in a C string and in a comment. */
#define HARMLESS_IN_C " +-.,:=()[]/"

/* Adds letters, digits and the `allowed` characters, and _ for any other. */
void text_add_harmless(text *self, const char *words, const char *allowed);

#endif
