/* How a tableau's entries are written. */
#ifndef ENTRY_H
#define ENTRY_H

#include "tableau/tableau.h"

/* The name that exact entries give the field's generator: "lambda" where it is the method's
 * lambda, and otherwise "alpha". NULL if they need only fractions and one square root. */
const char *entry_generator_name(const tableau *self);

/* The generator as `root(P,k)`, and P alone. */
void entry_write_generator(text *root, text *polynomial, const tableau *self);

/* Exactly if `digits` is 0, and then a decimal from a file as it was given. */
void entry_write(text *output, const tableau *self, const block *each, slong index, slong digits);
void entry_write_exact(text *output, const tableau *self, const number *x);

#endif
