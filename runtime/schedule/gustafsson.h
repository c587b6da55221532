/* From errors to changes of the step. Errors are relative to the tolerance, so 1 is the most that
 * passes. */
#ifndef IMEX_GUSTAFSSON_H
#define IMEX_GUSTAFSSON_H

#include "imex.h"

typedef struct imex_gustafsson {
    int exponent;                  /* the estimate goes as h to this power */
    imex_real h;                   /* of the last accepted step; 0 before it */
    imex_real ideal, most_trusted; /* the factor that its error called for, and a limit on that */
    int careful_steps;             /* left since a failure */
    imex_real confidence;          /* at most, and at first, 1 */
} imex_gustafsson;

imex_gustafsson imex_gustafsson_begin(int exponent);

/* Each gives the factor from this step to the next. */
imex_real imex_gustafsson_accept(imex_gustafsson *self, imex_real h, imex_real error);
imex_real imex_gustafsson_reject(imex_gustafsson *self, imex_real error);
imex_real imex_gustafsson_fail(imex_gustafsson *self);

#endif
