/* A stiff f_I turns the rounding of y, and its own, into slopes. Their smooth part passes through
 * every solve, and grows as a grid is refined. */
#include "linear/backend.h"

#define MARGIN 16 /* 4 for the peaks over the mean, and 4 for the steps after a change of h */

enum { NEIGHBOURS = 32 };

/* One sample is small here and there by chance. So neighbours take the largest of them, or as much
 * less as they are smaller themselves. */
static void fill_gaps(imex_real *noise, const imex_real *y, const imex_real *reach, size_t count)
{
    size_t top = 0;
    for (size_t i = 0; i < count; i++)
        top = noise[i] > noise[top] ? i : top;
    const imex_real most = noise[top], scale = real_abs(y[top]) + reach[top] + REAL_TINY;
    for (size_t i = 0; i < count; i++)
        noise[i] = real_max(most * real_min((real_abs(y[i]) + reach[i]) / scale, 1), noise[i]);
}

imex_status imex_linear_measure_noise(imex_worker *worker, imex_real t, const imex_real *y,
                                      imex_real *noise)
{
    const size_t n = worker->context.size;
    imex_real *moved = worker->linear.scratch + IMEX_TEST_AT * n, *f = moved + n;
    for (size_t i = 0; i < n; i++)
        moved[i] = y[i] * (1 + 4 * REAL_EPSILON * (vector_dither(i) - 1));
    imex_status status = imex_evaluate_implicit(worker, t, y, f);
    if (!status)
        status = imex_evaluate_implicit(worker, t, moved, noise);
    vector_add(noise, -1, f, n);
    for (int pass = 0; pass < 3 && !status;
         pass++) { /* the stage's solve, the filter, and a local mean */
        for (size_t i = 0; i < n && pass == 2; i++)
            noise[i] = real_abs(noise[i] * worker->attempt.h);
        status = imex_linear_correct(worker, 0, noise, 1);
    }
    for (size_t i = 0; i < n; i++)
        noise[i] = status ? 0 : MARGIN * real_abs(noise[i]);
    for (size_t i = 0; i < n; i += NEIGHBOURS)
        fill_gaps(noise + i, y + i, imex_linear_reach(worker, 0) + i,
                  n - i < NEIGHBOURS ? n - i : NEIGHBOURS);
    return imex_is_recoverable(status) ? IMEX_OK : status;
}
