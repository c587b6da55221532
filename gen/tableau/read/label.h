/* The labels in a tableau file, however they are spelled: `A implicit`, `a_imp`, `AI`, `b-hat`. */
#ifndef LABEL_H
#define LABEL_H

#include "tableau/tableau.h"

typedef struct label {
    const char *stem; /* a, b, bhat, c, u, v, w, theta, lambda or stabiliser; or a setting */
    long index;       /* of the derivative, or 0 */
    tableau_part part;
    bool is_capital, is_setting;
} label;

/* False if the words are no label. */
bool label_read(label *result, const char *words, size_t length);

#endif
