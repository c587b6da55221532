/* The policy under step control: simplified Newton, judged by its rate. */
#include "newton/iterate.h"
#include "newton/newton.h"
#include "newton/progress.h"

#include <limits.h>

typedef struct control {
    imex_progress progress;
    imex_real *remainder;
} control;

/* Whoever shares a matrix out answers for its age. */
static bool has_current_jacobian(const imex_iterate *at)
{
    return !imex_has_nonlinear_part(at->worker) || at->worker->linear.shared->is_shared ||
           at->system->experience.taken_in == at->worker->attempt.number;
}

static bool is_outdated(const imex_iterate *at)
{
    const imex_factors *factors = &at->system->op->factors;
    const imex_real step = at->system->scale * at->worker->attempt.h;
    if (!factors->are_valid || real_abs(factors->step - step) > REAL_SQRT_EPSILON * real_abs(step))
        return true;
    return !has_current_jacobian(at) &&
           (imex_linear_refresh_is_cheap(at->worker) ||
            at->system->experience.extra_iterations > imex_linear_refresh_cost(at->worker));
}

static imex_newton_state judge(imex_iterate *at, void *data)
{
    control *self = data;
    imex_progress *progress = &self->progress;
    imex_worker *worker = at->worker;
    imex_iterate_subtract(at, at->correction, self->remainder);
    if (progress->iterations == 0)
        imex_set_weights(worker, at->x, at->x, imex_linear_reach(worker, at->equation->matrix));
    at->system->experience.extra_iterations += progress->iterations >= IMEX_USUAL_ITERATIONS;
    if (at->system->op->diagnosis.is_inexact)
        imex_progress_distrust(progress, worker->attempt.number);
    const imex_real size =
        imex_weighted_norm(worker, at->correction, (size_t)at->equation->vectors);
    if (progress->iterations > 0 && size > IMEX_BEST_RATE * progress->goal)
        at->system->experience.worst_rate =
            real_max(size / progress->previous, at->system->experience.worst_rate);
    switch (imex_progress_judge(progress, size, has_current_jacobian(at))) {
    case IMEX_ITERATE:
        return IMEX_NEEDS_RESIDUAL;
    case IMEX_REFRESH:
        return IMEX_NEEDS_BOTH;
    case IMEX_CONVERGED:
        return IMEX_IS_SOLVED;
    default:
        return imex_iterate_end(at, imex_fail_to_converge(worker, at->equation->t));
    }
}

imex_status imex_newton_to_tolerance(imex_worker *worker, const imex_equation *equation,
                                     imex_real *x, imex_real *remainder)
{
    const bool can_refresh = imex_has_nonlinear_part(worker) && !worker->linear.shared->is_shared;
    imex_iterate at = imex_iterate_begin(worker, equation, x);
    control self = {
        imex_progress_begin(worker->setup, can_refresh, imex_linear_refresh_is_cheap(worker)),
        remainder};
    self.progress.refreshes = is_outdated(&at);
    const imex_newton_policy policy = {judge, NULL, &self, INT_MAX, IMEX_LEAST_FILTER};
    return imex_iterate_solve(&at, &policy,
                              self.progress.refreshes ? IMEX_NEEDS_BOTH : IMEX_NEEDS_RESIDUAL);
}
