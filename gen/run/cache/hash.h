#ifndef CACHE_HASH_H
#define CACHE_HASH_H

#include "support/text.h"

enum { HASH_DIGITS = 32 };

/* Adds FNV-1a with 128 bits, in hexadecimal. It guards against accidents, not against people. */
void hash_write(text *output, const char *bytes, size_t count);

#endif
