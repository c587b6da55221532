/* imexgen emit ensemble2
 *
 * Parallel IMEX general linear method of order 2, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 7 multiplications for each component. Generated code: do not edit. */
#include "ensemble2.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, and the stages. */
enum { ensemble2_stages = 2 };

static const imex_real ensemble2_nodes[] = {
    0,
    1,
};

static const imex_real ensemble2_lambda[] = {1};
static const imex_shift ensemble2_shifts[] = {{1, 0}};

typedef struct ensemble2_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[ensemble2_stages];
    int solved;
} ensemble2_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void ensemble2_combine(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict solution, imex_real *restrict next, const imex_real *restrict old,
    const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++) {
        const imex_real f0 = f[i], g0 = g[i];
        const imex_real f1 = f[n + i] - f0, g1 = g[n + i] - g0;
        const imex_real y0 = old[i] + (
             h * (f0
                + 0x1p-1 /* 1/2 */ * f1)
           + g0
           - 0x1p-1 /* 1/2 */ * g1);
        const imex_real y1 = old[n + i] + (
             h * (f0
                + 0x1.8p+0 /* 3/2 */ * f1)
           + g0
           + 0x1p-1 /* 1/2 */ * g1);
        next[i] = y0;
        next[n + i] = y1;
        solution[i] = y0 + ensemble2_lambda[0] * g[n + i]; /* equation 20 */
    }
}

static imex_status ensemble2_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble2_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    ensemble2_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void ensemble2_guess(size_t n, size_t stage, imex_real *restrict guess,
    const imex_real *restrict g)
{
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = g[n + i];
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = (
             -g[i]
           + 0x1p+1 /* 2 */ * g[n + i]);
        break;
    }
}

/* Stages first .. end - 1: Y = y + lambda h f_I(Y). */
static imex_status ensemble2_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble2_step_data *step = data;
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
        ensemble2_guess(n, k, step->g + k * n, step->task->before + (1 + ensemble2_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void ensemble2_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - ensemble2_lambda[0] * g[i];
}

static imex_status ensemble2_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble2_stages * n;
    ensemble2_step_data step = {.task = task, .old = task->before + n, .f = task->scratch,
        .stages = task->record + n + 2 * group, .g = task->record + n + group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    if (start.phase == IMEX_STARTED) {
        imex_copy(step.stages, start.values, group);
        imex_copy(step.g, start.slopes, group);
        ensemble2_first_external(group, start.values, step.stages, step.g);
        step.old = start.values;
        step.solved = 1;
    }
    for (int k = 0; k < ensemble2_stages; k++)
        step.times[k] = imex_stage_time(task, ensemble2_nodes[k]);
    status = imex_for_stages(worker, ensemble2_stages, ensemble2_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, ensemble2_stages, step.f);
    imex_share_stages(worker, ensemble2_stages, step.g);
    if (imex_needs_knots(worker))
        imex_share_stages(worker, ensemble2_stages, step.stages);
    return imex_for_components(worker, ensemble2_update, &step);
}

/* The stages have the full order. */
static int ensemble2_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < ensemble2_stages; k++)
        knots[k] = (imex_knot){ensemble2_nodes[k], task->record + (1 + 2 * ensemble2_stages + k) * task->size, 1, 1, 0};
    return ensemble2_stages;
}

const imex_method ensemble2 = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "ensemble2",
    .order = 2,
    .tasks = 1,
    .threads = ensemble2_stages,
    .record_vectors = 1 + 3 * ensemble2_stages,
    .scratch_vectors = ensemble2_stages,
    .unknown_vectors = 1,
    .matrices = ensemble2_stages,
    .shift_count = 1,
    .shifts = ensemble2_shifts,
    .scale_count = 1,
    .scales = ensemble2_lambda,
    .start_node_count = ensemble2_stages,
    .start_nodes = ensemble2_nodes,
    .knots = ensemble2_knots,
    .step = ensemble2_step,
};
