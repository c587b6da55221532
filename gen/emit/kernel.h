#ifndef KERNEL_H
#define KERNEL_H

#include "emit/precision.h"
#include "plan/matrix_plan.h"
#include "tableau/tableau.h"

typedef struct kernel {
    text source, header;
} kernel;

typedef struct kernel_request {
    const char *name;
    precision reals;
    linear_solver solver; /* for the model */
} kernel_request;

/* The contents of NAME.c and NAME.h. Either the method or the model may be NULL. */
bool kernel_generate(kernel *result, const tableau *method, model *equations, kernel_request wanted,
                     failure *why);
void kernel_clear(kernel *self);

#endif
