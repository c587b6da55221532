/* Runs a compiled model for each parameter set, and prints a row for each. */
#ifndef SWEEP_H
#define SWEEP_H

#include "run/parameter_sets.h"
#include "run/request.h"

bool sweep(const model *equations, const compiled *code, const run_request *wanted,
           const parameter_sets *sets, failure *why);

#endif
