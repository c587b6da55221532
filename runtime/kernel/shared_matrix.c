/* Under step control, parallel stages share one J and its factors. Both are made before the stages
 * run, and kept for as long as they serve. */
#include "kernel/attempt.h"

#include "linear/linear.h"

enum { MOST_AGE = 50 }; /* attempts */

#define SLOW_RATE 0.1 /* of Newton's iteration */
#define MOST_CHANGE 4 /* of h; a larger one shows that the problem has changed */

#define NOISE_CHANGE 2                  /* of h */
#define MOST_NOISE (1e6 * REAL_EPSILON) /* of the largest component */

static imex_real take_worst_rate(const imex_worker *worker)
{
    imex_real worst = 0;
    for (int k = 0; k < worker->setup->method->matrices; k++) {
        imex_experience *past = &imex_linear_system(worker, k)->experience;
        worst = real_max(past->worst_rate, worst);
        past->worst_rate = 0;
    }
    return imex_across_max(worker->setup->options.ranks, worst);
}

/* After a rejection the rates are of no use: which stages ran depends on the threads. */
static bool needs_jacobian(const imex_worker *worker, const imex_task *task)
{
    imex_linear *linear = worker->linear.shared;
    const imex_system *system = linear->systems;
    const imex_real rate = take_worst_rate(worker), change = real_abs(task->h / linear->shared.h);
    if (!system->op->jacobian.is_known)
        return true;
    if (task->t == linear->shared.t)
        return system->op->jacobian.t != task->t;
    return rate > SLOW_RATE || change > MOST_CHANGE || change * MOST_CHANGE < 1 ||
           worker->attempt.number - system->experience.taken_in > MOST_AGE;
}

/* The measurement costs a third of a step, and matters only near rounding. */
static imex_status follow_noise(imex_worker *worker, const imex_task *task)
{
    imex_linear *linear = worker->linear.shared;
    const imex_attempt last = linear->shared.measured;
    const imex_real change = real_abs(last.h / task->h);
    if (change < NOISE_CHANGE && change * NOISE_CHANGE > 1 &&
        worker->attempt.number - last.number <= MOST_AGE)
        return IMEX_OK;
    const imex_accuracy *accuracy = &worker->setup->accuracy;
    const imex_real most =
        MOST_NOISE * (imex_real)worker->setup->method->estimate_gain / accuracy->share;
    imex_real *weights = worker->problem.weights;
    linear->shared.measured = worker->attempt;
    imex_set_weights(worker, task->before, task->before, NULL);
    if (most * imex_largest(worker, task->before, task->size) *
            imex_largest(worker, weights, task->size) >
        1)
        return imex_linear_measure_noise(worker, task->t, task->before, linear->shared.noise);
    vector_zero(linear->shared.noise, task->size);
    return IMEX_OK;
}

imex_status imex_prepare_stages(imex_worker *worker, const imex_task *task)
{
    imex_linear *linear = worker->linear.shared;
    const imex_real step = linear->systems->scale * task->h;
    if (!linear->is_shared || !linear->backend)
        return IMEX_OK;
    const bool renews = imex_has_nonlinear_part(worker) && needs_jacobian(worker, task);
    linear->shared.t = task->t;
    linear->shared.h = renews ? task->h : linear->shared.h;
    imex_status status = (renews ? imex_linear_refresh
                                 : imex_linear_rescale)(worker, 0, step, task->t, task->before);
    if (!status)
        status = imex_linear_require_response(worker, 0, 1, IMEX_LEAST_FILTER);
    if (!status)
        status = follow_noise(worker, task);
    worker->kernel.has_met_ranks = true;
    return imex_agree(&worker->fault, worker->setup->options.ranks, status);
}

/* With fixed steps on ranks only one may have these factors, and the largest estimate counts. */
imex_status imex_filter_estimate(imex_worker *worker, int matrix, imex_real *estimate)
{
    const imex_system *system = imex_linear_system(worker, matrix);
    if (!worker->linear.shared->backend || system->scale == 0)
        return IMEX_OK;
    if (system->op->factors.are_valid)
        return imex_solve_product(worker, matrix, estimate);
    vector_zero(estimate, worker->context.size);
    return IMEX_OK;
}
