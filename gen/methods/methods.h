/* From a method's name, FAMILY ORDER [:key=value,...], to its tableau. */
#ifndef METHODS_H
#define METHODS_H

#include "tableau/tableau.h"

/* `method` must be freshly initialised. */
bool method_derive(tableau *method, const char *name, failure *why);

/* A method's name or, failing that, the path of a tableau file. */
bool method_is_file(const char *operand);
bool method_load(tableau *method, const char *operand, failure *why);

/* The families, their options and their limits. */
void methods_describe(text *output);

#endif
