/* Compiles a model with a method, keeps the result by its content, and loads it. */
#ifndef COMPILED_H
#define COMPILED_H

#include "emit/precision.h"
#include "plan/matrix_plan.h"

typedef struct compiled {
    const char *method_name; /* these four are set before it is loaded */
    precision reals;
    linear_solver solver;
    bool for_batch;

    void *library;
    const void *method, *model; /* an imex_method and an imex_model of that precision */
    text warnings;
} compiled;

bool compiled_load(compiled *self, model *equations, failure *why);
void compiled_clear(compiled *self);

#endif
