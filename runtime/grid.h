/* The times of a run with equal steps. */
#ifndef IMEX_GRID_H
#define IMEX_GRID_H

#include "worker.h"

/* Keeps step numbers exact as reals, and steps x tasks within 63 bits. */
#define IMEX_MOST_STEPS 1e12

typedef struct imex_grid {
    imex_real t0, t1, h;
    long steps;
} imex_grid;

/* For t0 != t1; `step_size` counts only if `count` is 0. */
imex_status imex_grid_init(imex_grid *grid, imex_worker *worker, imex_real t0, imex_real t1,
                           long count, imex_real step_size);

/* Computed from the step number, so that rounding does not accumulate; ends exactly on t1. */
static inline imex_real imex_grid_time(const imex_grid *grid, long step)
{
    return step == grid->steps ? grid->t1 : grid->t0 + (imex_real)step * grid->h;
}

/* A task with only its step and times filled in. */
static inline imex_task imex_grid_task(const imex_grid *grid, long step)
{
    return (imex_task){.step = step,
                       .t = imex_grid_time(grid, step),
                       .t_next = imex_grid_time(grid, step + 1),
                       .h = grid->h,
                       .h_before = grid->h,
                       .t0 = grid->t0};
}

#endif
