/* Text that goes into a kernel after m4 has run, in place of marks such as @NAME@. m4 never sees
 * it, so it cannot be taken for a macro; nor is it searched for further marks. */
#ifndef MARKS_H
#define MARKS_H

#include "support/table.h"
#include "support/text.h"

typedef struct marks {
    table places;
    text **texts;
    size_t count;
} marks;

/* The text for a mark, to be filled; its name is made as by printf. */
PRINTF_LIKE(2) text *marks_add(marks *self, const char *format, ...);
void marks_replace(text *output, const marks *self, const char *source);
void marks_clear(marks *self);

#endif
