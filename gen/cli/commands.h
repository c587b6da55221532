#ifndef COMMANDS_H
#define COMMANDS_H

#include "emit/precision.h"
#include "plan/matrix_plan.h"
#include "support/command.h"

extern const command list_command, emit_command, run_command;

#define SOLVER_HELP                                                                                \
    "one of auto, dense, banded, klu, umfpack, transforms, krylov-transforms, krylov-ilu"

void print_warnings(const char *method_name, const text *warnings);
bool read_precision(precision *reals, const arguments *given, failure *why);
bool read_solver(linear_solver *solver, const arguments *given, failure *why);

/* With the values of --set. */
bool read_model(model *equations, const char *path, const arguments *given, failure *why);

#endif
