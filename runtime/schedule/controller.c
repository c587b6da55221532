/* Step sizes that meet a tolerance, within the user's bounds and ending on t1. */
#include "schedule/steps.h"

#include "kernel/trial.h"
#include "linear/linear.h"
#include "schedule/gustafsson.h"

#include <limits.h>

#define STRETCH 1.05     /* a step grows this much rather than leave a sliver */
#define NOT_WORTH_IT 1.2 /* less growth does not pay for a costly factorisation */

typedef struct controller {
    imex_steps base;
    const imex_options *options;
    imex_gustafsson rule;
    imex_real t, h_before, next_h;
    bool has_costly_factors;
} controller;

static imex_real rounding_of(imex_real t) { return 16 * REAL_EPSILON * real_abs(t) + REAL_TINY; }

static imex_real least_step(const controller *self)
{
    return real_max(self->options->min_step_size, rounding_of(self->t));
}

static void describe(const controller *self, imex_real t_next, imex_task *task)
{
    task->t = task->t0 = self->t;
    task->t_next = t_next;
    task->h = t_next - self->t;
    task->h_before = self->h_before;
}

/* A hundredth of the time in which y changes by its own size (Hairer, Nørsett and Wanner, "Solving
 * ordinary differential equations I", section II.4). The first steps can grow quickly. */
static imex_status guess_first_step(imex_real *h, imex_worker *worker, const imex_leg *leg)
{
    imex_real *f = worker->problem.scratch, *f_implicit = f + worker->context.size;
    imex_status status = imex_evaluate_explicit(worker, leg->t0, leg->y0, f);
    if (!status)
        status = imex_evaluate_implicit(worker, leg->t0, leg->y0, f_implicit);
    vector_add(f, 1, f_implicit, worker->context.size);
    imex_set_weights(worker, leg->y0, leg->y0, NULL);
    const imex_real size = real_max(imex_weighted_norm(worker, leg->y0, 1), 100),
                    slope = imex_weighted_norm(worker, f, 1);
    *h = real_min(0.01 * size / (slope + REAL_TINY), 1e-3 * real_abs(leg->t1 - leg->t0));
    return status;
}

static imex_status begin(imex_steps *steps, imex_worker *worker, const imex_leg *leg,
                         imex_task *first)
{
    controller *self = (controller *)steps;
    const imex_options *options = self->options = &worker->setup->options;
    self->t = leg->t0;
    self->rule = imex_gustafsson_begin(worker->setup->method->estimate_order + 1);
    self->has_costly_factors =
        !imex_trial_suits(worker->setup) && !imex_linear_refresh_is_cheap(worker);
    imex_real h = 0;
    const imex_status status = guess_first_step(&h, worker, leg);
    h = real_max(options->first_step_size > 0 ? options->first_step_size : h,
                 64 * rounding_of(leg->t0));
    h = real_min(real_max(h, options->min_step_size), real_abs(leg->t1 - leg->t0));
    describe(self, leg->t1 > leg->t0 ? leg->t0 + h : leg->t0 - h, first);
    self->next_h = self->h_before = first->h_before = first->h;
    return status;
}

static void propose(const imex_steps *steps, long step, imex_task *task)
{
    const controller *self = (const controller *)steps;
    const imex_real most =
        self->options->max_step_size > 0 ? self->options->max_step_size : INFINITY;
    const imex_real h = real_min(real_max(real_abs(self->next_h), least_step(self)), most);
    (void)step;
    if (real_abs(steps->t1 - self->t) <= real_min(STRETCH * h, most * (1 + REAL_SQRT_EPSILON)))
        describe(self, steps->t1, task);
    else
        describe(self, steps->t1 > self->t ? self->t + h : self->t - h, task);
}

static void accept(imex_steps *steps, const imex_task *task, imex_real error)
{
    controller *self = (controller *)steps;
    imex_real factor = imex_gustafsson_accept(&self->rule, task->h, error);
    if (factor > 1 && factor < NOT_WORTH_IT && self->has_costly_factors)
        factor = 1;
    /* A step that was cut short to end on t1 says little about the next. */
    const bool was_cut = real_abs(task->h) * STRETCH < real_abs(self->next_h) && factor >= 1;
    if (!was_cut || real_abs(task->h * factor) >= real_abs(self->next_h))
        self->next_h = task->h * factor;
    self->h_before = task->h;
    self->t = task->t_next;
}

static imex_status reject(imex_steps *steps, imex_worker *worker, const imex_task *task,
                          imex_status cause, imex_real error)
{
    controller *self = (controller *)steps;
    if (real_abs(task->h) > STRETCH * STRETCH * least_step(self)) {
        self->next_h = task->h * (cause ? imex_gustafsson_fail(&self->rule)
                                        : imex_gustafsson_reject(&self->rule, error));
        return IMEX_OK;
    }
    const bool is_users = self->options->min_step_size >= least_step(self);
    return imex_fail(&worker->fault,
                     cause && cause != IMEX_NO_CONVERGENCE ? cause : IMEX_STEP_TOO_SMALL,
                     "the step fell to %s at t = %.15g: %.200s",
                     is_users ? "min_step_size" : "the rounding of t", (double)self->t,
                     cause ? worker->fault.message
                           : "the error stays above the tolerance; the solution may blow up");
}

imex_steps *imex_controller_create(imex_arena *arena)
{
    controller *self = imex_arena_take(arena, 1, sizeof *self);
    if (self)
        self->base = (imex_steps){begin, propose, accept, reject, .count = LONG_MAX};
    return (imex_steps *)self;
}
