/* A model file's text, and messages that point into it. */
#ifndef SOURCE_H
#define SOURCE_H

#include "support/text.h"

enum { MODEL_MOST_BYTES = 4 << 20 };

typedef struct source {
    const char *path;
    text contents;
} source;

/* "path:line:column: message", the line, and a caret under `place`, which points into the text.
 * Returns false. */
PRINTF_LIKE(4)
bool source_fail(failure *why, const source *self, const char *place, const char *format, ...);

long source_line(const source *self, const char *place);

#endif
