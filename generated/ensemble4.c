/* imexgen emit ensemble4
 *
 * Parallel IMEX general linear method of order 4, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 39 multiplications for each component. Generated code: do not edit. */
#include "ensemble4.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, and the stages. */
enum { ensemble4_stages = 4 };

static const imex_real ensemble4_nodes[] = {
    0,
    0x1.5555555555555p-2 /* 1/3 */,
    0x1.5555555555555p-1 /* 2/3 */,
    1,
};

static const imex_real ensemble4_lambda[] = {1};
static const imex_shift ensemble4_shifts[] = {{1, 0}};

typedef struct ensemble4_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[ensemble4_stages];
    int solved;
} ensemble4_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void ensemble4_combine(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict solution, imex_real *restrict next, const imex_real *restrict old,
    const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++) {
        const imex_real f0 = f[i], g0 = g[i];
        const imex_real f1 = f[n + i] - f0, g1 = g[n + i] - g0;
        const imex_real f2 = f[2 * n + i] - f0, g2 = g[2 * n + i] - g0;
        const imex_real f3 = f[3 * n + i] - f0, g3 = g[3 * n + i] - g0;
        const imex_real y0 = old[i] + (
             h * (f0
                + 0x1.8p-2 /* 3/8 */ * f1
                + 0x1.8p-2 /* 3/8 */ * f2
                + 0x1p-3 /* 1/8 */ * f3)
           + g0
           + 0x1.8p-2 /* 3/8 */ * g1
           + 0x1.8p-2 /* 3/8 */ * g2
           - 0x1.cp-1 /* 7/8 */ * g3);
        const imex_real y1 = old[n + i] + (
             h * (f0
                + 0x1.4p-1 /* 5/8 */ * f1
                - 0x1.8p-2 /* 3/8 */ * f2
                + 0x1.cp-1 /* 7/8 */ * f3)
           + g0
           - 0x1.3p+1 /* 19/8 */ * g1
           + 0x1.68p+2 /* 45/8 */ * g2
           - 0x1.9p+1 /* 25/8 */ * g3);
        const imex_real y2 = old[2 * n + i] + (
             h * (f0
                + 0x1.bp+1 /* 27/8 */ * f1
                - 0x1.28p+2 /* 37/8 */ * f2
                + 0x1.9p+1 /* 25/8 */ * f3)
           + g0
           - 0x1.74p+3 /* 93/8 */ * g1
           + 0x1.06p+4 /* 131/8 */ * g2
           - 0x1.b8p+2 /* 55/8 */ * g3);
        const imex_real y3 = old[3 * n + i] + (
             h * (f0
                + 0x1.74p+3 /* 93/8 */ * f1
                - 0x1.ecp+3 /* 123/8 */ * f2
                + 0x1.f8p+2 /* 63/8 */ * f3)
           + g0
           - 0x1.86p+4 /* 195/8 */ * g1
           + 0x1.dap+4 /* 237/8 */ * g2
           - 0x1.64p+3 /* 89/8 */ * g3);
        next[i] = y0;
        next[n + i] = y1;
        next[2 * n + i] = y2;
        next[3 * n + i] = y3;
        solution[i] = y0 + ensemble4_lambda[0] * g[3 * n + i]; /* equation 20 */
    }
}

static imex_status ensemble4_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble4_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    ensemble4_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void ensemble4_guess(size_t n, size_t stage, imex_real *restrict guess,
    const imex_real *restrict g)
{
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = g[3 * n + i];
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = (
             -g[i]
           + 0x1p+2 /* 4 */ * g[n + i]
           - 0x1.8p+2 /* 6 */ * g[2 * n + i]
           + 0x1p+2 /* 4 */ * g[3 * n + i]);
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = (
             -0x1p+2 /* 4 */ * g[i]
           + 0x1.ep+3 /* 15 */ * g[n + i]
           - 0x1.4p+4 /* 20 */ * g[2 * n + i]
           + 0x1.4p+3 /* 10 */ * g[3 * n + i]);
        break;
    case 3:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = (
             -0x1.4p+3 /* 10 */ * g[i]
           + 0x1.2p+5 /* 36 */ * g[n + i]
           - 0x1.68p+5 /* 45 */ * g[2 * n + i]
           + 0x1.4p+4 /* 20 */ * g[3 * n + i]);
        break;
    }
}

/* Stages first .. end - 1: Y = y + lambda h f_I(Y). */
static imex_status ensemble4_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble4_step_data *step = data;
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
        ensemble4_guess(n, k, step->g + k * n, step->task->before + (1 + ensemble4_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void ensemble4_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - ensemble4_lambda[0] * g[i];
}

static imex_status ensemble4_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble4_stages * n;
    ensemble4_step_data step = {.task = task, .old = task->before + n, .f = task->scratch,
        .stages = task->record + n + 2 * group, .g = task->record + n + group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    if (start.phase == IMEX_STARTED) {
        imex_copy(step.stages, start.values, group);
        imex_copy(step.g, start.slopes, group);
        ensemble4_first_external(group, start.values, step.stages, step.g);
        step.old = start.values;
        step.solved = 1;
    }
    for (int k = 0; k < ensemble4_stages; k++)
        step.times[k] = imex_stage_time(task, ensemble4_nodes[k]);
    status = imex_for_stages(worker, ensemble4_stages, ensemble4_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, ensemble4_stages, step.f);
    imex_share_stages(worker, ensemble4_stages, step.g);
    if (imex_needs_knots(worker))
        imex_share_stages(worker, ensemble4_stages, step.stages);
    return imex_for_components(worker, ensemble4_update, &step);
}

/* The stages have the full order. */
static int ensemble4_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < ensemble4_stages; k++)
        knots[k] = (imex_knot){ensemble4_nodes[k], task->record + (1 + 2 * ensemble4_stages + k) * task->size, 1, 1, 0};
    return ensemble4_stages;
}

const imex_method ensemble4 = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "ensemble4",
    .order = 4,
    .tasks = 1,
    .threads = ensemble4_stages,
    .record_vectors = 1 + 3 * ensemble4_stages,
    .scratch_vectors = ensemble4_stages,
    .unknown_vectors = 1,
    .matrices = ensemble4_stages,
    .shift_count = 1,
    .shifts = ensemble4_shifts,
    .scale_count = 1,
    .scales = ensemble4_lambda,
    .start_node_count = ensemble4_stages,
    .start_nodes = ensemble4_nodes,
    .knots = ensemble4_knots,
    .step = ensemble4_step,
};
