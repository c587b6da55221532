/* Calls of the user's right-hand sides: counted, checked, and zero where a part is absent. */
#ifndef IMEX_EVALUATE_H
#define IMEX_EVALUATE_H

#include "worker.h"

imex_status imex_evaluate_implicit(imex_worker *worker, imex_real t, const imex_real *y,
                                   imex_real *f);

#endif
