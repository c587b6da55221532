/* What a single run and a sweep have in common. */
#ifndef RUN_REQUEST_H
#define RUN_REQUEST_H

#include "run/cache.h"

typedef struct run_request {
    double t0, t1;
    imex_options options;
    long samples;
    const char *plot; /* or NULL */
    bool shows_statistics;
} run_request;

/* Those of --set, after `vacant` places, and without the sizes, which are already in the code. The
 * caller frees them. */
imex_setting *run_list_settings(const model *equations, size_t vacant);

bool run_check_start(const model *equations, const double *parameters, const double *y,
                     failure *why);
void run_print_statistics(const compiled *code, const imex_statistics *counts, double seconds);

#endif
