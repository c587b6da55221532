/* The C compiler: CC and CFLAGS are split at spaces, and never go through a shell. */
#ifndef COMPILER_H
#define COMPILER_H

#include "support/text.h"

/* Adds the command, without its files. */
void compiler_describe(text *command, bool for_batch);

bool compiler_build_library(const char *library, const char *source, bool for_batch, failure *why);

#endif
