/* All write exact entries if `digits` is 0, and otherwise round them to so many digits. */
#ifndef WRITE_H
#define WRITE_H

#include "tableau/tableau.h"

#include <jansson.h>

void tableau_write_text(text *output, const tableau *self, slong digits);
void tableau_write_json(text *output, const tableau *self, slong digits);
void tableau_write_latex(text *output, const tableau *self, slong digits);
void tableau_write_c(text *output, const tableau *self, slong digits); /* 0 gives doubles */

/* One member a line, and one line for each row of a matrix. Takes over the reference. */
void write_json_object(text *output, json_t *object);

#endif
