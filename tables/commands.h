#ifndef TABLES_COMMANDS_H
#define TABLES_COMMANDS_H

#include "support/command.h"

extern const command show_command, check_command;

/* Reads --format. */
bool wants_json(bool *json, const arguments *given, failure *why);

#endif
