/* From a method's name, FAMILY ORDER [:key=value,...], to its tableau. */
#ifndef METHODS_H
#define METHODS_H

#include "tableau/tableau.h"

/* `method` must be freshly initialised. */
bool method_derive(tableau *method, const char *name, failure *why);

/* The families, their options and their limits. */
void methods_describe(text *output);

#endif
