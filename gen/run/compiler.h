/* The C compiler: CC and CFLAGS are split at spaces, and never go through a shell. */
#ifndef COMPILER_H
#define COMPILER_H

#include "support/text.h"

/* Adds all that decides what it makes of a file: the command, the programs behind it, their search
 * paths and, if it tunes to this machine, the processor. */
void compiler_identify(text *identity, bool for_batch);

bool compiler_build_library(const char *library, const char *source, bool for_batch, failure *why);

#endif
