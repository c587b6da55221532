/* Chooses step sizes. Errors are relative to the tolerance, so 1 is the most that passes. */
#ifndef IMEX_CONTROLLER_H
#define IMEX_CONTROLLER_H

#include "imex.h"

typedef struct imex_controller {
    int exponent;                  /* the estimate goes as h to this power */
    imex_real h;                   /* of the last accepted step; 0 before it */
    imex_real ideal, most_trusted; /* the factor that its error called for, and a limit on that */
    int careful_steps;             /* left since a failure */
    imex_real confidence;          /* at most, and at first, 1 */
} imex_controller;

imex_controller imex_controller_begin(int exponent);

/* Each gives the factor from this step to the next. */
imex_real imex_controller_accept(imex_controller *self, imex_real h, imex_real error);
imex_real imex_controller_reject(imex_controller *self, imex_real error);
imex_real imex_controller_fail(imex_controller *self);

#endif
