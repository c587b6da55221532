/* Runs a compiled model and prints its CSV. */
#ifndef INTEGRATION_H
#define INTEGRATION_H

#include "run/request.h"

bool integrate(const model *equations, const compiled *code, const run_request *wanted,
               failure *why);

#endif
