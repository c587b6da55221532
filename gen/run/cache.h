/* Compiles a model with a method, keeps the result by its content, and loads it. */
#ifndef CACHE_H
#define CACHE_H

#include "model/model.h"

#include <imex.h>

typedef struct compiled {
    void *library;
    const imex_method *method;
    const imex_model *model;
    text warnings;
} compiled;

bool compiled_load(compiled *self, model *equations, const char *method_name, bool for_batch,
                   failure *why);
void compiled_clear(compiled *self);

#endif
