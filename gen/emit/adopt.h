/* Makes a table from a file ready for a kernel. */
#ifndef ADOPT_H
#define ADOPT_H

#include "emit/precision.h"
#include "tableau/tableau.h"

/* Has imextab find its orders, adds warnings, and fails with the cause if no template can run it.
 * Leaves a built-in method as it is. */
bool method_adopt(tableau *method, precision reals, failure *why);

#endif
