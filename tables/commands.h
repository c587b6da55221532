#ifndef TABLES_COMMANDS_H
#define TABLES_COMMANDS_H

#include "support/command.h"

#include <jansson.h>

extern const command show_command, check_command, stability_command, design_command;

/* Reads --format. */
bool wants_json(bool *json, const arguments *given, failure *why);

/* Clears the text. */
json_t *json_take_string(text *words);
json_t *json_real_or_null(double x);

#endif
