#ifndef COMMANDS_H
#define COMMANDS_H

#include "support/command.h"

extern const command list_command, emit_command;

#endif
