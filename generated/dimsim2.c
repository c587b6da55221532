/* imexgen emit dimsim2
 *
 * Parallel IMEX general linear method of order 2, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 12 multiplications for each component. Generated code: do not edit. */
#include "dimsim2.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, and the stages. */
enum { dimsim2_stages = 2 };

static const imex_real dimsim2_nodes[] = {
    0,
    1,
};

static const imex_real dimsim2_lambda[] = {0x1.4498517a7b356p-1 /* lambda */};
static const imex_shift dimsim2_shifts[] = {{1, 0}};

typedef struct dimsim2_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[dimsim2_stages];
    int solved;
} dimsim2_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void dimsim2_combine(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict solution, imex_real *restrict next, const imex_real *restrict old,
    const imex_real *restrict stages,
    const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++) {
        const imex_real f0 = f[i], g0 = g[i];
        const imex_real f1 = f[n + i] - f0, g1 = g[n + i] - g0;
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + (
             0x1.3b67ae8584caap+0 /* -2*lambda+5/2 */ * (old[n + i] - old[i]));
        const imex_real y0 = common + (
             h * (-0x1.db3d742c26554p-3 /* -2*lambda+3/2 */ * f0
                - 0x1.db3d742c26554p-4 /* -lambda+3/4 */ * f1)
           - 0x1.db3d742c26554p-3 /* -2*lambda+3/2 */ * g0
           + 0x1.fd5c5a6a18a93p-6 /* -7/2*lambda+9/4 */ * g1);
        const imex_real y1 = common + (
             h * (0x1.8930a2f4f66abp-1 /* 2*lambda-1/2 */ * f0
                + 0x1.624c28bd3d9abp+0 /* lambda+3/4 */ * f1)
           + 0x1.8930a2f4f66abp-1 /* 2*lambda-1/2 */ * g0
           + 0x1.cb529158d58ffp-1 /* -9/2*lambda+15/4 */ * g1);
        next[i] = y0;
        next[n + i] = y1;
        solution[i] = stages[n + i]; /* equation 19 */
    }
}

static imex_status dimsim2_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim2_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    dimsim2_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->stages, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void dimsim2_guess(size_t n, size_t stage, imex_real *restrict guess,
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
static imex_status dimsim2_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim2_step_data *step = data;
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
        dimsim2_guess(n, k, step->g + k * n, step->task->before + (1 + dimsim2_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void dimsim2_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - dimsim2_lambda[0] * g[i];
}

static imex_status dimsim2_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = dimsim2_stages * n;
    dimsim2_step_data step = {.task = task, .old = task->before + n, .f = task->scratch,
        .stages = task->record + n + 2 * group, .g = task->record + n + group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    if (start.phase == IMEX_STARTED) {
        imex_copy(step.stages, start.values, group);
        imex_copy(step.g, start.slopes, group);
        dimsim2_first_external(group, start.values, step.stages, step.g);
        step.old = start.values;
        step.solved = 1;
    }
    for (int k = 0; k < dimsim2_stages; k++)
        step.times[k] = imex_stage_time(task, dimsim2_nodes[k]);
    status = imex_for_stages(worker, dimsim2_stages, dimsim2_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, dimsim2_stages, step.f);
    imex_share_stages(worker, dimsim2_stages, step.g);
    imex_share_stages(worker, dimsim2_stages, step.stages);
    return imex_for_components(worker, dimsim2_update, &step);
}

/* The stages have the full order. */
static int dimsim2_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < dimsim2_stages; k++)
        knots[k] = (imex_knot){dimsim2_nodes[k], task->record + (1 + 2 * dimsim2_stages + k) * task->size, 1, 1, 0};
    return dimsim2_stages;
}

const imex_method dimsim2 = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "dimsim2",
    .order = 2,
    .tasks = 1,
    .threads = dimsim2_stages,
    .record_vectors = 1 + 3 * dimsim2_stages,
    .scratch_vectors = dimsim2_stages,
    .unknown_vectors = 1,
    .matrices = dimsim2_stages,
    .shift_count = 1,
    .shifts = dimsim2_shifts,
    .scale_count = 1,
    .scales = dimsim2_lambda,
    .start_node_count = dimsim2_stages,
    .start_nodes = dimsim2_nodes,
    .knots = dimsim2_knots,
    .step = dimsim2_step,
};
