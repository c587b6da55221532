#ifndef IDENTIFIER_H
#define IDENTIFIER_H

#include "support/failure.h"

/* Fails unless a kernel can bear this name, as a symbol and as a header, in C and in C++. */
bool identifier_check(const char *name, failure *why);

#endif
