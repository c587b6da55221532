#ifndef CACHE_KEY_H
#define CACHE_KEY_H

#include "run/compiled.h"
#include "tableau/tableau.h"

/* Adds a hash of all that the library depends on. False if imexgen cannot find its own file, and so
 * cannot tell its libraries from those of another build. */
bool cache_write_key(text *hash, const compiled *wanted, const model *equations,
                     const tableau *method);

#endif
