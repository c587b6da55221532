/* imexgen emit ensemble3
 *
 * Parallel IMEX general linear method of order 3, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 20 multiplications for each component. Generated code: do not edit. */
#include "ensemble3.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, and the stages. */
enum { ensemble3_stages = 3 };

static const imex_real ensemble3_nodes[] = {
    0,
    0x1p-1 /* 1/2 */,
    1,
};

static const imex_real ensemble3_lambda[] = {1};
static const imex_shift ensemble3_shifts[] = {{1, 0}};

typedef struct ensemble3_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[ensemble3_stages];
    int solved;
} ensemble3_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void ensemble3_combine(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict solution, imex_real *restrict next, const imex_real *restrict old,
    const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++) {
        const imex_real f0 = f[i], g0 = g[i];
        const imex_real f1 = f[n + i] - f0, g1 = g[n + i] - g0;
        const imex_real f2 = f[2 * n + i] - f0, g2 = g[2 * n + i] - g0;
        const imex_real y0 = old[i] + (
             h * (f0
                + 0x1.5555555555555p-1 /* 2/3 */ * f1
                + 0x1.5555555555555p-3 /* 1/6 */ * f2)
           + g0
           + 0x1.5555555555555p-1 /* 2/3 */ * g1
           - 0x1.aaaaaaaaaaaabp-1 /* 5/6 */ * g2);
        const imex_real y1 = old[n + i] + (
             h * (f0
                - 0x1.5555555555555p-2 /* 1/3 */ * f1
                + 0x1.2aaaaaaaaaaabp+0 /* 7/6 */ * f2)
           + g0
           + 0x1.d555555555555p+1 /* 11/3 */ * g1
           - 0x1.d555555555555p+0 /* 11/6 */ * g2);
        const imex_real y2 = old[2 * n + i] + (
             h * (f0
                - 0x1.aaaaaaaaaaaabp+1 /* 10/3 */ * f1
                + 0x1.9555555555555p+1 /* 19/6 */ * f2)
           + g0
           + 0x1.2aaaaaaaaaaabp+2 /* 14/3 */ * g1
           - 0x1.d555555555555p+0 /* 11/6 */ * g2);
        next[i] = y0;
        next[n + i] = y1;
        next[2 * n + i] = y2;
        solution[i] = y0 + ensemble3_lambda[0] * g[2 * n + i]; /* equation 20 */
    }
}

static imex_status ensemble3_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble3_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    ensemble3_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void ensemble3_guess(size_t n, size_t stage, imex_real *restrict guess,
    const imex_real *restrict g)
{
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = g[2 * n + i];
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = (
             g[i]
           - 0x1.8p+1 /* 3 */ * g[n + i]
           + 0x1.8p+1 /* 3 */ * g[2 * n + i]);
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = (
             0x1.8p+1 /* 3 */ * g[i]
           - 0x1p+3 /* 8 */ * g[n + i]
           + 0x1.8p+2 /* 6 */ * g[2 * n + i]);
        break;
    }
}

/* Stages first .. end - 1: Y = y + lambda h f_I(Y). */
static imex_status ensemble3_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble3_step_data *step = data;
    const size_t n = step->task->size, offset = first * n;
    const imex_stages group = {
        .count = (int)(end - first),
        .matrix = (int)first,
        .times = step->times + first,
        .known = step->old + offset,
        .has_guesses = !step->solved && imex_has_nonlinear_part(worker),
        .values = step->stages + offset,
        .slopes = step->g + offset,
    };
    for (size_t k = first; k < end && group.has_guesses; k++)
        ensemble3_guess(n, k, step->g + k * n, step->task->before + (1 + ensemble3_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void ensemble3_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - ensemble3_lambda[0] * g[i];
}

static imex_status ensemble3_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble3_stages * n;
    ensemble3_step_data step = {.task = task, .old = task->before + n, .f = task->scratch,
        .stages = task->record + n + 2 * group, .g = task->record + n + group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    if (start.phase == IMEX_STARTED) {
        imex_copy(step.stages, start.values, group);
        imex_copy(step.g, start.slopes, group);
        ensemble3_first_external(group, start.values, step.stages, step.g);
        step.old = start.values;
        step.solved = 1;
    }
    for (int k = 0; k < ensemble3_stages; k++)
        step.times[k] = imex_stage_time(task, ensemble3_nodes[k]);
    status = imex_for_stages(worker, ensemble3_stages, ensemble3_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, ensemble3_stages, step.f);
    imex_share_stages(worker, ensemble3_stages, step.g);
    if (imex_needs_knots(worker))
        imex_share_stages(worker, ensemble3_stages, step.stages);
    return imex_for_components(worker, ensemble3_update, &step);
}

/* The stages have the full order. */
static int ensemble3_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < ensemble3_stages; k++)
        knots[k] = (imex_knot){ensemble3_nodes[k], task->record + (1 + 2 * ensemble3_stages + k) * task->size, 1, 1, 0};
    return ensemble3_stages;
}

const imex_method ensemble3 = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "ensemble3",
    .order = 3,
    .tasks = 1,
    .threads = ensemble3_stages,
    .record_vectors = 1 + 3 * ensemble3_stages,
    .scratch_vectors = ensemble3_stages,
    .unknown_vectors = 1,
    .matrices = ensemble3_stages,
    .shift_count = 1,
    .shifts = ensemble3_shifts,
    .scale_count = 1,
    .scales = ensemble3_lambda,
    .start_node_count = ensemble3_stages,
    .start_nodes = ensemble3_nodes,
    .knots = ensemble3_knots,
    .step = ensemble3_step,
};
