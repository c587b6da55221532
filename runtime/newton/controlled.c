/* Simplified Newton under step control (Hairer and Wanner, "Solving ordinary differential equations
 * II", section IV.8). It aims at a share of the tolerance and gives up early: a shorter step is the
 * cheaper cure. */
#include "control/tolerance.h"
#include "newton/iterate.h"
#include "newton/newton.h"
#include "vector.h"

enum { MOST_ITERATIONS = 20, MOST_REFRESHES = 3 };

#define SHARE 1e-3      /* of the tolerance; these errors add up, and no estimate sees them */
#define NOISE_SHARE 0.1 /* of the tolerance, at which a stall is taken for rounding */
#define SLOW_RATE 0.3
#define LARGE_CHANGE 1e-3 /* relative; a first correction this large has moved J too */

typedef struct attempt {
    imex_iterate at;
    int refreshes;
} attempt;

static imex_status refresh(attempt *self)
{
    const imex_equation *equation = self->at.equation;
    imex_worker *worker = self->at.worker;
    const bool is_first = !self->at.system->op->evaluated;
    self->refreshes++;
    const imex_status status = imex_linear_refresh(
        worker, equation->matrix, self->at.system->scale * worker->h, equation->t, self->at.x);
    return status || !is_first
               ? status
               : imex_linear_require_response(worker, equation->matrix, equation->t, self->at.x);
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
    const imex_real rtol = imex_rtol(&worker->setup->options),
                    goal = real_max(SHARE, 2 * REAL_EPSILON / rtol);
    const int most = worker->setup->options.newton_iterations
                         ? worker->setup->options.newton_iterations
                         : MOST_ITERATIONS;
    imex_system *system = imex_linear_system(worker, equation->matrix);
    attempt self = {{worker, equation, system, n, vectors * n, x, worker->newton_scratch,
                     worker->newton_scratch + vectors * n, NULL},
                    0};
    const bool can_refresh = imex_has_nonlinear_part(worker),
               is_cheap = imex_linear_refresh_is_cheap(worker);
    bool wants_refresh = wants_first_refresh(worker, system);
    imex_real previous = 0;
    for (int k = 0; k < most; k++) {
        worker->statistics.newton_iterations++;
        imex_status status = imex_iterate_evaluate(&self.at);
        if (!status && wants_refresh)
            status = refresh(&self);
        if (!status)
            status = imex_iterate_correct(&self.at);
        if (status)
            return status;
        vector_add(x, -1, self.at.correction, vectors * n);
        if (k == 0)
            imex_set_weights(worker, x, x);
        const imex_real size = imex_weighted_norm(worker, self.at.correction, vectors);
        const imex_real rate = k > 0 ? size / previous : 0.5;
        /* A tiny correction proves nothing by itself if the matrix is an old one. */
        const bool is_current = !can_refresh || system->experience.taken_in == worker->step;
        const bool has_stalled = rate > SLOW_RATE && size <= real_max(NOISE_SHARE * (k > 2), goal);
        system->experience.extra_iterations += k > 2;
        if (size == 0 || (is_current && has_stalled) ||
            (k > 0 && rate < (is_current ? 1 : SLOW_RATE) &&
             real_max(rate, 0.01) * size <= (1 - rate) * goal))
            return IMEX_OK;
        if (k > 1 && rate >= 1 && size > 1)
            break;
        wants_refresh = can_refresh && self.refreshes < MOST_REFRESHES &&
                        (k == 0 ? is_cheap && self.refreshes > 0 && size * rtol > LARGE_CHANGE
                                : rate > SLOW_RATE);
        previous = size;
    }
    return imex_fail(worker, IMEX_NO_CONVERGENCE,
                     "Newton's iteration does not converge at t = %.15g", (double)equation->t);
}
