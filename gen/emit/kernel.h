#ifndef KERNEL_H
#define KERNEL_H

#include "emit/precision.h"
#include "model/model.h"
#include "tableau/tableau.h"

typedef struct kernel {
    text source, header;
} kernel;

/* The contents of NAME.c and NAME.h. Either the method or the model may be NULL. */
bool kernel_generate(kernel *result, const tableau *method, model *equations, const char *name,
                     precision reals, failure *why);
void kernel_clear(kernel *self);

#endif
