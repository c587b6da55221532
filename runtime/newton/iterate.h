/* The state of one Newton solve, and the ways to measure it. */
#ifndef IMEX_ITERATE_H
#define IMEX_ITERATE_H

#include "linear/linear.h"
#include "real.h"

/* A correction can be rounding noise only below this share of its component. */
#define IMEX_NOISE_CEILING REAL_SQRT_EPSILON

typedef struct imex_iterate {
    imex_worker *worker;
    const imex_equation *equation;
    imex_system *system;
    size_t n, length;
    imex_real *x;
    imex_real *residual;   /* at x */
    imex_real *correction; /* M^-1 residual */
    imex_real *scale;      /* each entry's own magnitude */
} imex_iterate;

typedef struct imex_measure {
    imex_real error;     /* the largest correction, relative to its scale */
    imex_real residual;  /* the same for the residual */
    imex_real unsettled; /* the largest correction that is too large to be noise; or 0 */
} imex_measure;

typedef struct imex_response {
    imex_real defect;  /* 0 if M is the residual's Jacobian */
    imex_real largest; /* about 1 then, and near 0 if M is far too large */
    imex_real gain;    /* of the residual itself, whatever M is */
} imex_response;

imex_status imex_iterate_evaluate(imex_iterate *iterate);
imex_status imex_iterate_correct(imex_iterate *iterate);

/* Updates `scale` too. */
imex_measure imex_iterate_measure(imex_iterate *iterate);

/* Fails if the user's J makes M larger than it should be by more than 1 / least. */
imex_status imex_iterate_require_response(const imex_iterate *iterate, imex_real least);

/* Moves x a little in every component and sees whether the correction moves it back. Needs two
 * spare arrays. The iterate is unchanged. */
imex_status imex_iterate_probe(const imex_iterate *iterate, imex_real *spare,
                               imex_response *response);

#endif
