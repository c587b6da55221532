/* The one Newton iteration, which a policy steers, and the ways to measure an iterate. */
#ifndef IMEX_ITERATE_H
#define IMEX_ITERATE_H

#include "linear/linear.h"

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
    imex_status status;    /* of the latest evaluation or solve, or the reason for giving up */
} imex_iterate;

typedef enum imex_newton_state {
    IMEX_NEEDS_RESIDUAL,   /* x has moved */
    IMEX_NEEDS_BOTH,       /* the residual, and then the matrix */
    IMEX_NEEDS_MATRIX,     /* J is to be taken at x */
    IMEX_NEEDS_CORRECTION, /* the residual is at hand */
    IMEX_IS_SOLVED,
    IMEX_HAS_FAILED
} imex_newton_state;

/* Its functions may move x, and give the next state. */
typedef struct imex_newton_policy {
    imex_newton_state (*judge)(imex_iterate *iterate, void *data); /* a new correction */
    imex_newton_state (*recover)(imex_iterate *iterate, void *data,
                                 imex_newton_state failed); /* optional */
    void *data;
    int most_iterations;
    imex_real least_response; /* of a new matrix; see imex_iterate_require_response */
} imex_newton_policy;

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

/* Takes the first three arrays of the worker's newton_scratch. */
static inline imex_iterate imex_iterate_begin(imex_worker *worker, const imex_equation *equation,
                                              imex_real *x)
{
    const size_t n = worker->context.size, length = n * (size_t)equation->vectors;
    imex_real *space = worker->newton_scratch;
    return (imex_iterate){worker, equation,       imex_linear_system(worker, equation->matrix),
                          n,      length,         x,
                          space,  space + length, space + 2 * length,
                          IMEX_OK};
}

imex_status imex_iterate_solve(imex_iterate *iterate, const imex_newton_policy *policy,
                               imex_newton_state state);

static inline imex_newton_state imex_iterate_end(imex_iterate *iterate, imex_status failure)
{
    iterate->status = failure;
    return IMEX_HAS_FAILED;
}

/* `remainder`, unless it is NULL, receives what rounding takes from the step. */
static inline void imex_iterate_subtract(imex_iterate *iterate, const imex_real *step,
                                         imex_real *remainder)
{
    for (size_t i = 0; remainder && i < iterate->length; i++)
        remainder[i] = (iterate->x[i] - (iterate->x[i] - step[i])) - step[i];
    vector_add(iterate->x, -1, step, iterate->length);
}

/* Gives up, and says what the iteration did. */
imex_newton_state imex_iterate_give_up(imex_iterate *iterate, const char *reason);

/* Updates `scale` too. */
imex_measure imex_iterate_measure(imex_iterate *iterate);

/* Fails if the user's J makes M larger than it should be by more than 1 / least. */
imex_status imex_iterate_require_response(const imex_iterate *iterate, imex_real least);

/* Moves x a little in every component and sees whether the correction moves it back. Needs two
 * spare arrays. The iterate is unchanged. */
imex_status imex_iterate_probe(const imex_iterate *iterate, imex_real *spare,
                               imex_response *response);

#endif
