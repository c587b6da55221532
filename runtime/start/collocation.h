/* One step of Radau collocation, solved with a single real matrix I - gamma J. */
#ifndef IMEX_COLLOCATION_H
#define IMEX_COLLOCATION_H

#include "base/real.h"
#include "problem/worker.h"
#include "start/radau.h"

/* For the polynomial's highest coefficient, relative to the state. Its error is far smaller. */
#define IMEX_START_TOLERANCE (1000 * REAL_EPSILON)

/* Times count from `origin`; `length` of them is `end`, but for rounding. */
typedef struct imex_span {
    imex_real origin, end, length;
} imex_span;

/* The time for f, which rounding does not take beyond the end. */
static inline imex_real imex_span_time(imex_span span, imex_real elapsed)
{
    const imex_real t = span.origin + elapsed;
    const bool overshoots = span.length > 0 ? t > span.end && elapsed <= span.length
                                            : t < span.end && elapsed >= span.length;
    return overshoots ? span.end : t;
}

typedef struct imex_collocation {
    imex_span span;
    int matrix;
    imex_real tolerance;
    bool follows_atol; /* otherwise small components are measured against the largest */
    imex_radau rule;
    imex_real t, length; /* times count from the origin, so a large one costs no digits */
    imex_real end;       /* t + length, as the caller rounds it */
    imex_real gamma;     /* as the matrix is factorised */
    imex_real peak;      /* the largest entry of any state so far, rejected ones too */
    imex_real *y;        /* at t */
    imex_real *growth;   /* the stages less y */
    imex_real *work;
    int workers;
    struct imex_collocation_sizes *sizes; /* for each worker */
} imex_collocation;

void imex_collocation_init(imex_collocation *self, size_t n, int workers, imex_arena *arena);

/* Iterates from the guess in `growth`. It stops early, with IMEX_OK, once `error` is clearly above
 * the tolerance. A step whose length `is_gamble` is given up at once if it converges badly. */
imex_status imex_collocation_solve(imex_collocation *self, imex_worker *worker, bool is_gamble,
                                   imex_real *error);

/* Takes the polynomial from x = `from`, over `ratio` times its length, as the next guess. */
void imex_collocation_shift(imex_collocation *self, size_t n, imex_real from, imex_real ratio);

/* The polynomial at time t, and optionally its time derivative. */
void imex_collocation_evaluate(const imex_collocation *self, size_t n, imex_real t, imex_real *y,
                               imex_real *slope);

#endif
