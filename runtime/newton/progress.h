/* When a simplified Newton iteration under step control is done, or in vain (Hairer and Wanner,
 * "Solving ordinary differential equations II", section IV.8). It aims at a share of the tolerance
 * and gives up early: a shorter step is the cheaper cure. */
#ifndef IMEX_PROGRESS_H
#define IMEX_PROGRESS_H

#include "problem/worker.h"

enum { IMEX_MOST_ITERATIONS = 20 * REAL_WIDTH, IMEX_USUAL_ITERATIONS = 3, IMEX_MOST_REFRESHES = 3 };

#define IMEX_NEWTON_SHARE 1e-3 /* of the tolerance; these errors add up, unseen by the estimate */
#define IMEX_NOISE_SHARE 0.1   /* of the tolerance, at which a stall is taken for rounding */
#define IMEX_SHARE_IN_ESTIMATE 0.25 /* that they may have, where it magnifies them */
#define IMEX_SLOW_RATE 0.3
#define IMEX_BEST_RATE 0.01    /* a better one is not trusted to last */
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

static inline imex_progress imex_progress_begin(const imex_setup *setup, bool can_refresh,
                                                bool refresh_is_cheap)
{
    const imex_options *options = &setup->options;
    const imex_real rtol = setup->accuracy.rtol;
    const imex_real gain = (imex_real)setup->method->estimate_gain;
    const imex_real share = gain * IMEX_NEWTON_SHARE > IMEX_SHARE_IN_ESTIMATE
                                ? IMEX_SHARE_IN_ESTIMATE / gain
                                : IMEX_NEWTON_SHARE;
    return (imex_progress){.rtol = rtol,
                           .goal = imex_progress_goal(share * setup->accuracy.share, rtol),
                           .noise = IMEX_NOISE_SHARE * setup->accuracy.share,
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
    self->goal = real_min(imex_progress_goal(share, self->rtol), self->goal);
    self->noise = 0;
}

/* All later corrections together, at this rate, are within the goal. */
static inline bool imex_progress_meets_goal(const imex_progress *self, imex_real size,
                                            imex_real rate)
{
    return real_max(rate, IMEX_BEST_RATE) * size <= (1 - rate) * self->goal;
}

/* Corrections that have stopped falling, at a size that rounding explains. */
static inline bool imex_progress_has_stalled(const imex_progress *self, imex_real size,
                                             imex_real rate)
{
    const bool is_late = self->iterations > IMEX_USUAL_ITERATIONS;
    return rate > IMEX_SLOW_RATE && (size <= self->goal || (is_late && size <= self->noise));
}

/* The first correction has no rate. It ends the iteration only if it is within the goal itself. */
static inline imex_verdict imex_progress_judge_first(const imex_progress *self, imex_real size,
                                                     bool is_current)
{
    if (size == 0 || (is_current && size <= self->goal))
        return IMEX_CONVERGED;
    const bool has_moved_jacobian = self->refreshes > 0 && size * self->rtol > IMEX_LARGE_CHANGE;
    return has_moved_jacobian && self->refresh_is_cheap ? IMEX_REFRESH : IMEX_ITERATE;
}

static inline imex_verdict imex_progress_judge_later(const imex_progress *self, imex_real size,
                                                     bool is_current)
{
    const imex_real rate = size / self->previous, most_rate = is_current ? 1 : IMEX_SLOW_RATE;
    if (size == 0 || (rate < most_rate && imex_progress_meets_goal(self, size, rate)))
        return IMEX_CONVERGED;
    if (is_current && imex_progress_has_stalled(self, size, rate))
        return IMEX_CONVERGED;
    if (self->iterations > 2 && rate >= 1 && size > 1)
        return IMEX_DIVERGED;
    return rate > IMEX_SLOW_RATE ? IMEX_REFRESH : IMEX_ITERATE;
}

/* A tiny correction proves nothing by itself unless the matrix `is_current`. */
static inline imex_verdict imex_progress_judge(imex_progress *self, imex_real size, bool is_current)
{
    const imex_verdict verdict = self->iterations++ == 0
                                     ? imex_progress_judge_first(self, size, is_current)
                                     : imex_progress_judge_later(self, size, is_current);
    self->previous = size;
    if (verdict >= IMEX_CONVERGED)
        return verdict;
    if (self->iterations >= self->most)
        return IMEX_DIVERGED;
    const bool refreshes =
        verdict == IMEX_REFRESH && self->can_refresh && self->refreshes < IMEX_MOST_REFRESHES;
    self->refreshes += refreshes;
    return refreshes ? IMEX_REFRESH : IMEX_ITERATE;
}

static inline imex_status imex_fail_to_converge(imex_worker *worker, imex_real t)
{
    return imex_fail(&worker->fault, IMEX_NO_CONVERGENCE,
                     "Newton's iteration does not converge at t = %.15g", (double)t);
}

#endif
