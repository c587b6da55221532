#include "control/stepper.h"

#include "control/controller.h"
#include "control/inline_step.h"
#include "linear/linear.h"
#include "output/output.h"
#include "vector.h"

#include <stdio.h>

#define STRETCH 1.05     /* a step grows this much rather than leave a sliver */
#define NOT_WORTH_IT 1.2 /* less growth does not pay for a costly factorisation */

struct imex_stepper {
    imex_real *records[2]; /* the last accepted one, and the trial */
    imex_real *estimate;
    imex_real t, h_before, next_h;
    imex_controller controller;
    imex_inline_step quick; /* its task is that of any attempt */
    bool is_proposed;
};

imex_stepper *imex_stepper_create(const imex_setup *setup, imex_arena *arena)
{
    imex_stepper *self = imex_arena_take(arena, 1, sizeof *self);
    for (int k = 0; k < 2 && self; k++)
        self->records[k] =
            imex_arena_vectors(arena, (size_t)setup->method->record_vectors, setup->problem.size);
    if (!self)
        return NULL;
    self->estimate = imex_arena_vectors(arena, 1, setup->problem.size);
    imex_inline_step_init(&self->quick, setup, arena);
    return self;
}

/* Brings the task of the next attempt up to date. */
static imex_task *describe(imex_stepper *self, imex_worker *worker, imex_real t_next)
{
    imex_task *task = &self->quick.trial.task;
    task->size = worker->context.size;
    task->t = task->t0 = self->t;
    task->t_next = t_next;
    task->h = worker->h = t_next - self->t;
    task->h_before = self->h_before;
    task->record = self->records[1];
    task->before = task->above = self->records[0];
    task->scratch = worker->kernel_scratch;
    task->estimate = self->estimate;
    return task;
}

static imex_real least_step(const imex_stepper *self, const imex_options *options)
{
    return real_max(options->min_step_size, 16 * REAL_EPSILON * real_abs(self->t) + REAL_TINY);
}

/* A hundredth of the time in which y changes by its own size (Hairer, Nørsett and Wanner, "Solving
 * ordinary differential equations I", section II.4). The first steps can grow quickly. */
static imex_status guess_first_step(imex_real *h, imex_stepper *self, imex_worker *worker,
                                    imex_real span)
{
    const imex_real *y = self->records[0];
    imex_real *f = self->estimate, *f_implicit = worker->curve_scratch;
    imex_status status = imex_evaluate_explicit(worker, self->t, y, f);
    if (!status)
        status = imex_evaluate_implicit(worker, self->t, y, f_implicit);
    vector_add(f, 1, f_implicit, worker->context.size);
    imex_set_weights(worker, y, y);
    const imex_real size = real_max(imex_weighted_norm(worker, y, 1), 100),
                    slope = imex_weighted_norm(worker, f, 1);
    *h = real_min(0.01 * size / (slope + REAL_TINY), 1e-3 * span);
    return status;
}

imex_status imex_stepper_start(imex_stepper *self, imex_worker *worker, imex_real t0, imex_real t1,
                               const imex_real *y0)
{
    const imex_method *method = worker->setup->method;
    const imex_options *options = &worker->setup->options;
    memmove(self->records[0], y0, worker->context.size * sizeof *y0);
    self->t = t0;
    self->controller = imex_controller_begin(method->estimate_order + 1);
    imex_linear_forget(worker->setup);
    imex_inline_step_start(&self->quick, worker);
    self->is_proposed = false;
    imex_real h = 0;
    imex_status status = guess_first_step(&h, self, worker, real_abs(t1 - t0));
    h = real_max(options->first_step_size > 0 ? options->first_step_size : h,
                 64 * least_step(self, &(imex_options){0}));
    h = real_min(real_max(h, options->min_step_size), real_abs(t1 - t0));
    imex_task task = *describe(self, worker, t1 > t0 ? t0 + h : t0 - h);
    task.record = self->records[0];
    self->next_h = self->h_before = task.h;
    worker->step = 0;
    if (!status)
        status = imex_linear_begin(worker, t0, t1, task.record);
    return status || !method->start ? status : method->start(worker, &task);
}

static imex_real choose_end(const imex_stepper *self, const imex_options *options, imex_real t1)
{
    const imex_real most = options->max_step_size > 0 ? options->max_step_size : INFINITY,
                    rest = real_abs(t1 - self->t);
    const imex_real h = real_min(real_max(real_abs(self->next_h), least_step(self, options)), most);
    if (rest <= real_min(STRETCH * h, most * (1 + REAL_SQRT_EPSILON)))
        return t1;
    return t1 > self->t ? self->t + h : self->t - h;
}

static imex_status give_up(const imex_stepper *self, imex_worker *worker, imex_status status)
{
    char cause[IMEX_MESSAGE_SIZE];
    (void)snprintf(cause, sizeof cause, "%s",
                   status ? worker->message
                          : "the error stays above the tolerance; the solution may blow up");
    const bool is_users =
        worker->setup->options.min_step_size >= least_step(self, &worker->setup->options);
    return imex_fail(worker, status && status != IMEX_NO_CONVERGENCE ? status : IMEX_STEP_TOO_SMALL,
                     "the step fell to %s at t = %.15g: %.200s",
                     is_users ? "min_step_size" : "the rounding of t", (double)self->t, cause);
}

static void accept(imex_stepper *self, const imex_worker *worker, const imex_task *task,
                   imex_real error)
{
    imex_real factor = imex_controller_accept(&self->controller, task->h, error);
    if (factor > 1 && factor < NOT_WORTH_IT && !self->quick.is_usable &&
        !imex_linear_refresh_is_cheap(worker))
        factor = 1;
    /* A step that was cut short to end on t1 says little about the next. */
    const bool was_cut = real_abs(task->h) * STRETCH < real_abs(self->next_h) && factor >= 1;
    self->next_h = was_cut && real_abs(task->h * factor) < real_abs(self->next_h)
                       ? self->next_h
                       : task->h * factor;
    self->h_before = task->h;
    self->t = task->t_next;
    self->records[1] = self->records[0];
    self->records[0] = task->record;
}

/* The largest h lambda of a growing mode that is left to the error estimate. */
static imex_real most_growth(const imex_method *method) { return 3 + method->order / 2.0; }

/* The error is relative to the tolerance. */
static imex_status try_step(imex_real *error, imex_worker *worker, const imex_task *task)
{
    const imex_method *method = worker->setup->method;
    imex_set_weights(worker, task->before, task->before);
    imex_status status = method->step(worker, task);
    if (!status)
        status =
            imex_require_finite(worker, task->record, task->size, "the solution", task->t_next);
    if (status)
        return status;
    imex_set_weights(worker, task->before, task->record);
    *error = imex_weighted_norm(worker, task->estimate, 1);
    return *error <= 1 ? imex_linear_require_calm(worker, task->h / most_growth(method)) : IMEX_OK;
}

imex_trial *imex_stepper_propose(imex_stepper *self, imex_worker *worker, imex_real t1)
{
    imex_output_hold(worker);
    worker->step++;
    describe(self, worker, choose_end(self, &worker->setup->options, t1));
    self->is_proposed = true;
    return imex_inline_step_prepare(&self->quick, worker->h / most_growth(worker->setup->method));
}

static imex_status attempt(imex_real *error, imex_stepper *self, imex_worker *worker, imex_real t1)
{
    imex_trial *trial = &self->quick.trial;
    const bool is_taken = self->is_proposed;
    if (!is_taken)
        imex_stepper_propose(self, worker, t1);
    self->is_proposed = false;
    if (!is_taken && self->quick.is_usable)
        worker->setup->method->inline_step(&trial);
    const imex_verdict verdict =
        self->quick.is_usable ? imex_inline_step_conclude(&self->quick, worker) : IMEX_DECLINED;
    worker->statistics.inline_steps += verdict != IMEX_DECLINED;
    worker->statistics.inline_declined += verdict == IMEX_DECLINED && self->quick.is_usable;
    if (verdict == IMEX_DECLINED)
        return try_step(error, worker, &trial->task);
    *error = trial->error;
    return verdict == IMEX_CONVERGED ? IMEX_OK : imex_fail_to_converge(worker, trial->task.t_next);
}

imex_status imex_stepper_step(imex_stepper *self, imex_worker *worker, imex_real t1)
{
    const imex_options *options = &worker->setup->options;
    const imex_task *task = &self->quick.trial.task;
    for (;; worker->statistics.rejected++) {
        imex_real error = INFINITY;
        const imex_status status = attempt(&error, self, worker, t1);
        if (status && !imex_is_recoverable(status))
            return status;
        if (!status && error <= 1) {
            accept(self, worker, task, error);
            return imex_output_step(worker, task);
        }
        if (real_abs(task->h) <= STRETCH * STRETCH * least_step(self, options))
            return give_up(self, worker, status);
        self->next_h = task->h * (status ? imex_controller_fail(&self->controller)
                                         : imex_controller_reject(&self->controller, error));
    }
}
