/* When a simplified Newton iteration under step control is done, or in vain (Hairer and Wanner,
 * "Solving ordinary differential equations II", section IV.8). It aims at a share of the tolerance
 * and gives up early: a shorter step is the cheaper cure. */
#ifndef IMEX_PROGRESS_H
#define IMEX_PROGRESS_H

#include "control/tolerance.h"

enum { IMEX_MOST_ITERATIONS = 20 * REAL_WIDTH, IMEX_MOST_REFRESHES = 3 };

#define IMEX_NEWTON_SHARE 1e-3 /* of the tolerance; these errors add up, unseen by the estimate */
#define IMEX_NOISE_SHARE 0.1   /* of the tolerance, at which a stall is taken for rounding */
#define IMEX_SLOW_RATE 0.3
#define IMEX_LARGE_CHANGE 1e-3 /* relative; a first correction this large has moved J too */

typedef struct imex_progress {
    imex_real rtol, goal, noise, previous;
    int iterations, most, refreshes;
    bool can_refresh, refresh_is_cheap;
} imex_progress;

/* That share of the tolerance, but no less than rounding. */
static inline imex_real imex_progress_goal(imex_real share, imex_real rtol)
{
    return real_max(share, 2 * REAL_EPSILON / rtol);
}

static inline imex_progress imex_progress_begin(const imex_options *options, bool can_refresh,
                                                bool refresh_is_cheap)
{
    const imex_real rtol = imex_rtol(options);
    return (imex_progress){.rtol = rtol,
                           .goal = imex_progress_goal(IMEX_NEWTON_SHARE, rtol),
                           .noise = IMEX_NOISE_SHARE,
                           .most = options->max_newton_iterations ? options->max_newton_iterations
                                                                  : IMEX_MOST_ITERATIONS,
                           .can_refresh = can_refresh,
                           .refresh_is_cheap = refresh_is_cheap};
}

/* With an inexact J a slow iteration is no sign of rounding. The steps may also be far shorter than
 * the tolerance needs, so the goal falls with their number: all that is left sums to about 1. */
static inline void imex_progress_distrust(imex_progress *self, long step)
{
    const imex_real share = IMEX_NEWTON_SHARE * real_min(1, 100 / (imex_real)(step + 1));
    self->goal = imex_progress_goal(share, self->rtol);
    self->noise = 0;
}

/* A tiny correction proves nothing by itself unless the matrix `is_current`. */
static inline imex_verdict imex_progress_judge(imex_progress *self, imex_real size, bool is_current)
{
    const int k = self->iterations++;
    const imex_real rate = k > 0 ? size / self->previous : 0.5;
    const bool has_stalled =
        rate > IMEX_SLOW_RATE && size <= real_max(self->noise * (k > 2), self->goal);
    self->previous = size;
    if (size == 0 || (is_current && has_stalled) ||
        (k > 0 && rate < (is_current ? 1 : IMEX_SLOW_RATE) &&
         real_max(rate, 0.01) * size <= (1 - rate) * self->goal))
        return IMEX_CONVERGED;
    if ((k > 1 && rate >= 1 && size > 1) || self->iterations >= self->most)
        return IMEX_DIVERGED;
    const bool would_help = k == 0 ? self->refresh_is_cheap && self->refreshes > 0 &&
                                         size * self->rtol > IMEX_LARGE_CHANGE
                                   : rate > IMEX_SLOW_RATE;
    return would_help && self->can_refresh && self->refreshes < IMEX_MOST_REFRESHES ? IMEX_REFRESH
                                                                                    : IMEX_ITERATE;
}

static inline imex_status imex_fail_to_converge(imex_worker *worker, imex_real t)
{
    return imex_fail(worker, IMEX_NO_CONVERGENCE,
                     "Newton's iteration does not converge at t = %.15g", (double)t);
}

#endif
