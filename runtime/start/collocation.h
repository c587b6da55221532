/* One step of Radau collocation, solved with a single real matrix I - gamma J. */
#ifndef IMEX_COLLOCATION_H
#define IMEX_COLLOCATION_H

#include "real.h"
#include "start/radau.h"
#include "worker.h"

/* For the polynomial's highest coefficient, relative to the state. Its error is far smaller. */
#define IMEX_START_TOLERANCE (1000 * REAL_EPSILON)

typedef struct imex_collocation {
    imex_radau rule;
    imex_real t, length; /* times count from t0, so a large t0 costs no digits */
    imex_real end;       /* t + length, as the caller rounds it */
    imex_real gamma;     /* as matrix 0 is factorised */
    imex_real peak;      /* the largest entry of any state so far, rejected ones too */
    imex_real *y;        /* at t */
    imex_real *growth;   /* the stages less y */
    imex_real *work;
    struct imex_collocation_sizes *sizes; /* for each worker */
} imex_collocation;

void imex_collocation_init(imex_collocation *self, size_t n, int workers, imex_arena *arena);

/* Iterates from the guess in `growth`. It stops early, with IMEX_OK, once `error` is clearly above
 * the tolerance. */
imex_status imex_collocation_solve(imex_collocation *self, imex_worker *worker, imex_real *error);

/* Takes the polynomial from x = `from`, over `ratio` times its length, as the next guess. */
void imex_collocation_shift(imex_collocation *self, size_t n, imex_real from, imex_real ratio);

/* The polynomial at time t, and optionally its time derivative. */
void imex_collocation_evaluate(const imex_collocation *self, size_t n, imex_real t, imex_real *y,
                               imex_real *slope);

#endif
