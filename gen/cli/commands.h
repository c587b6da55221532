#ifndef COMMANDS_H
#define COMMANDS_H

#include "emit/precision.h"
#include "model/model.h"
#include "support/command.h"

extern const command list_command, emit_command, run_command;

void print_warnings(const char *method_name, const text *warnings);
bool read_precision(precision *reals, const arguments *given, failure *why);

/* With the values of --set. */
bool read_model(model *equations, const char *path, const arguments *given, failure *why);

#endif
