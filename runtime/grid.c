#include "grid.h"

#include "real.h"

#include <limits.h>

/* Rounding in t0, t1 or the step size must not add a step. */
static imex_real steps_to_cover(imex_real length, imex_real step_size, imex_real resolution)
{
    return real_max(1, real_ceil((length - 2 * resolution) / step_size));
}

imex_status imex_grid_init(imex_grid *grid, imex_worker *worker, imex_real t0, imex_real t1,
                           long count, imex_real step_size)
{
    const imex_real length = real_abs(t1 - t0);
    const imex_real resolution = 2 * REAL_EPSILON * real_max(real_abs(t0), real_abs(t1));
    const imex_real steps =
        count ? (imex_real)count : steps_to_cover(length, step_size, resolution);
    if (steps > real_min(IMEX_MOST_STEPS, (imex_real)LONG_MAX))
        return imex_fail(worker, IMEX_BAD_ARGUMENT, "%g steps are too many; the limit is %g",
                         (double)steps, IMEX_MOST_STEPS);
    if ((steps > 1 && length / steps <= resolution) ||
        (!count && step_size <= 4 * resolution && step_size < length))
        return imex_fail(worker, IMEX_BAD_ARGUMENT,
                         "steps of %g are lost in the rounding of t = %.15g; take fewer",
                         (double)(count ? length / steps : step_size), (double)t0);
    *grid = (imex_grid){.t0 = t0, .t1 = t1, .h = (t1 - t0) / steps, .steps = (long)steps};
    return IMEX_OK;
}

imex_real imex_stage_time(const imex_task *task, imex_real c)
{
    const imex_real t =
        c < 0 ? task->t0 + ((imex_real)task->step + c) * task->h : task->t + c * task->h;
    const bool beyond = task->h > 0 ? t > task->t_next : t < task->t_next;
    return c == 1 || (c < 1 && beyond) ? task->t_next : t;
}
