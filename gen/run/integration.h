/* Runs a compiled model and prints its CSV. */
#ifndef INTEGRATION_H
#define INTEGRATION_H

#include "run/cache.h"

typedef struct run_request {
    double t0, t1;
    imex_options options;
    long samples;
    const char *plot; /* or NULL */
    bool shows_statistics;
} run_request;

bool integrate(const model *equations, const compiled *code, const run_request *wanted,
               failure *why);

#endif
