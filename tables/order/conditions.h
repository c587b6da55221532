/* What the checkers of the different shapes share. */
#ifndef CONDITIONS_H
#define CONDITIONS_H

#include "order/order.h"

typedef struct judge {
    const tableau *method;
    const fmpq *tolerance;
} judge;

/* True if the residual is within the tolerance; `size` receives its magnitude, which is 0 only
 * if it is exactly zero. */
bool judge_accepts(const judge *self, const number *residual, double *size);

void check_multiderivative(verdict *found, const judge *self);
void check_parallel_glm(verdict *found, const judge *self);

#endif
