/* Loads a compiled kernel into this process. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include "run/compiled.h"

/* After a failure nothing is loaded. */
bool library_load(compiled *self, const char *path, failure *why);

#endif
