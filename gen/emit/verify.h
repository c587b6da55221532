#ifndef VERIFY_H
#define VERIFY_H

#include "emit/precision.h"
#include "tableau/tableau.h"

/* Sets the orders from imextab's report. */
bool method_verify(tableau *method, long *stage_order, precision reals, failure *why);

#endif
