/* Equal steps. */
#include "schedule/steps.h"

#include <limits.h>

/* Keeps step numbers exact as reals, and steps x tasks within 63 bits. */
#define MOST_STEPS 1e12

typedef struct grid {
    imex_steps base;
    imex_real t0, h;
    imex_real longest; /* the first leg's step, which later legs do not exceed */
} grid;

/* Computed from the step number, so that rounding does not accumulate; ends exactly on t1. */
static imex_real time_after(const grid *self, long steps)
{
    return steps == self->base.count ? self->base.t1 : self->t0 + (imex_real)steps * self->h;
}

static void propose(const imex_steps *steps, long step, imex_task *task)
{
    const grid *self = (const grid *)steps;
    task->step = step;
    task->t = time_after(self, step);
    task->t_next = time_after(self, step + 1);
    task->h = task->h_before = self->h;
    task->t0 = self->t0;
}

static imex_status begin(imex_steps *steps, imex_worker *worker, const imex_leg *leg,
                         imex_task *first)
{
    grid *self = (grid *)steps;
    const long given = leg->is_first ? worker->setup->options.steps : 0;
    const imex_real size = leg->is_first ? worker->setup->options.step_size : self->longest;
    const imex_real length = real_abs(leg->t1 - leg->t0);
    /* Rounding in t0, t1 or the step size must not add a step. */
    const imex_real resolution = 2 * REAL_EPSILON * real_max(real_abs(leg->t0), real_abs(leg->t1));
    const imex_real count =
        given ? (imex_real)given : real_max(1, real_ceil((length - 2 * resolution) / size));
    if (count > real_min(MOST_STEPS, (imex_real)LONG_MAX))
        return imex_fail(&worker->fault, IMEX_BAD_ARGUMENT,
                         "%g steps are too many; the limit is %g", (double)count, MOST_STEPS);
    if ((count > 1 && length / count <= resolution) ||
        (!given && size <= 4 * resolution && size < length))
        return imex_fail(&worker->fault, IMEX_BAD_ARGUMENT,
                         "steps of %g are lost in the rounding of t = %.15g; take fewer",
                         (double)(given ? length / count : size), (double)leg->t0);
    steps->count = steps->planned = (long)count;
    self->t0 = leg->t0;
    self->h = (leg->t1 - leg->t0) / count;
    self->longest = given ? real_abs(self->h) : size;
    propose(steps, 0, first);
    return IMEX_OK;
}

imex_steps *imex_grid_create(imex_arena *arena)
{
    grid *self = imex_arena_take(arena, 1, sizeof *self);
    if (self)
        self->base = (imex_steps){.begin = begin, .propose = propose};
    return (imex_steps *)self;
}
