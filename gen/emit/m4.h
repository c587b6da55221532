#ifndef M4_H
#define M4_H

#include "support/text.h"

/* Expands templates/<name>.m4 after the macro library and the definitions. M4 names the program. */
bool m4_expand(text *output, const char *name, const text *definitions, failure *why);

#endif
