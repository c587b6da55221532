/* Simplified Newton under step control. */
#include "newton/iterate.h"
#include "newton/newton.h"
#include "newton/progress.h"
#include "vector.h"

/* The matrix also filters the error estimate, which so could shrink by as much. */
#define LEAST_RESPONSE 0.1

typedef struct attempt {
    imex_iterate at;
    imex_progress progress;
} attempt;

static imex_status refresh(attempt *self)
{
    const imex_equation *equation = self->at.equation;
    imex_worker *worker = self->at.worker;
    self->progress.refreshes++;
    const imex_status status = imex_linear_refresh(
        worker, equation->matrix, self->at.system->scale * worker->h, equation->t, self->at.x);
    return status ? status : imex_iterate_require_response(&self->at, LEAST_RESPONSE);
}

static bool wants_first_refresh(const imex_worker *worker, const imex_system *system)
{
    const imex_real step = system->scale * worker->h;
    if (!system->op->factored ||
        real_abs(system->op->step - step) > REAL_SQRT_EPSILON * real_abs(step))
        return true;
    return imex_has_nonlinear_part(worker) && system->experience.taken_in != worker->step &&
           (imex_linear_refresh_is_cheap(worker) ||
            system->experience.extra_iterations > imex_linear_refresh_cost(worker));
}

imex_status imex_newton_controlled(imex_worker *worker, const imex_equation *equation, imex_real *x)
{
    const size_t n = worker->context.size, vectors = (size_t)equation->vectors;
    imex_system *system = imex_linear_system(worker, equation->matrix);
    const bool can_refresh = imex_has_nonlinear_part(worker);
    attempt self = {{worker, equation, system, n, vectors * n, x, worker->newton_scratch,
                     worker->newton_scratch + vectors * n, NULL},
                    imex_progress_begin(&worker->setup->options, can_refresh,
                                        imex_linear_refresh_is_cheap(worker))};
    imex_verdict verdict = wants_first_refresh(worker, system) ? IMEX_REFRESH : IMEX_ITERATE;
    for (int k = 0; verdict < IMEX_CONVERGED; k++) {
        worker->statistics.newton_iterations++;
        imex_status status = imex_iterate_evaluate(&self.at);
        if (!status && verdict == IMEX_REFRESH)
            status = refresh(&self);
        if (!status)
            status = imex_iterate_correct(&self.at);
        if (status)
            return status;
        vector_add(x, -1, self.at.correction, vectors * n);
        if (k == 0)
            imex_set_weights(worker, x, x);
        system->experience.extra_iterations += k > 2;
        if (system->op->is_inexact)
            imex_progress_distrust(&self.progress, worker->step);
        verdict = imex_progress_judge(&self.progress,
                                      imex_weighted_norm(worker, self.at.correction, vectors),
                                      !can_refresh || system->experience.taken_in == worker->step);
    }
    return verdict == IMEX_CONVERGED ? IMEX_OK : imex_fail_to_converge(worker, equation->t);
}
