#ifndef KERNEL_H
#define KERNEL_H

#include "tableau/tableau.h"

typedef struct kernel {
    text source, header;
} kernel;

/* The contents of NAME.c and NAME.h. */
bool kernel_generate(kernel *result, const tableau *method, const char *name, failure *why);
void kernel_clear(kernel *self);

#endif
