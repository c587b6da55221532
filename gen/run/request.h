/* What `imexgen run` is to do. The numbers stay exact until the precision is known. */
#ifndef RUN_REQUEST_H
#define RUN_REQUEST_H

#include "run/compiled.h"
#include "run/parameter_sets.h"

/* Finishes a run that an automatically chosen method cannot. It is loaded when it is needed. */
typedef struct spare_method {
    compiled code;
    model *equations;
} spare_method;

typedef struct run_request {
    const model *equations;
    const compiled *code;
    spare_method *spare;         /* or NULL */
    const parameter_sets *sweep; /* or NULL */
    fmpq t0, t1, rtol, atol, max_step_size;
    long steps, max_steps, threads, blocks, samples;
    const char *plot; /* or NULL */
    bool shows_statistics;
} run_request;

/* Each prints the CSV. They are solve/ as it is compiled without IMEX_QUAD, and with it. */
bool run_in_double(const run_request *wanted, failure *why);
bool run_in_quad(const run_request *wanted, failure *why);

#endif
