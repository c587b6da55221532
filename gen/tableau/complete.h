#ifndef COMPLETE_H
#define COMPLETE_H

#include "tableau/tableau.h"

/* Gives the derived blocks their values: c from the row sums, and b1, b2, ... from the last rows.
 * A general linear method with A = lambda I and U = I becomes a parallel one. False if weights are
 * missing and the last node is not 1. */
bool tableau_complete(tableau *self);

#endif
