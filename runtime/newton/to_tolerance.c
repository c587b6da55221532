/* The policy under step control: simplified Newton, judged by its rate. */
#include "newton/iterate.h"
#include "newton/newton.h"
#include "newton/progress.h"

#include <limits.h>

/* The matrix also filters the error estimate, which so could shrink by as much. */
#define LEAST_RESPONSE 0.1

static bool has_current_jacobian(const imex_iterate *at)
{
    return !imex_has_nonlinear_part(at->worker) ||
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
    imex_progress *progress = data;
    imex_worker *worker = at->worker;
    vector_add(at->x, -1, at->correction, at->length);
    if (progress->iterations == 0)
        imex_set_weights(worker, at->x, at->x, imex_linear_reach(worker));
    at->system->experience.extra_iterations += progress->iterations >= IMEX_USUAL_ITERATIONS;
    if (at->system->op->diagnosis.is_inexact)
        imex_progress_distrust(progress, worker->attempt.number);
    const imex_real size =
        imex_weighted_norm(worker, at->correction, (size_t)at->equation->vectors);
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
                                     imex_real *x)
{
    imex_iterate at = imex_iterate_begin(worker, equation, x);
    imex_progress progress = imex_progress_begin(worker->setup, imex_has_nonlinear_part(worker),
                                                 imex_linear_refresh_is_cheap(worker));
    progress.refreshes = is_outdated(&at);
    const imex_newton_policy policy = {judge, NULL, &progress, INT_MAX, LEAST_RESPONSE};
    return imex_iterate_solve(&at, &policy,
                              progress.refreshes ? IMEX_NEEDS_BOTH : IMEX_NEEDS_RESIDUAL);
}
