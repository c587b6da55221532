/* imexgen emit ensemble5
 *
 * Parallel IMEX general linear method of order 5, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 49 multiplications for each component. Generated code: do not edit. */
#include "ensemble5.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, and the stages. */
enum { ensemble5_stages = 5 };

static const imex_real ensemble5_nodes[] = {
    -0x1.8p+1 /* 3 */,
    -0x1p+1 /* 2 */,
    -1,
    0,
    1,
};

static const imex_real ensemble5_lambda[] = {1};
static const imex_shift ensemble5_shifts[] = {{1, 0}};

typedef struct ensemble5_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[ensemble5_stages];
    int solved;
} ensemble5_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void ensemble5_combine(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict solution, imex_real *restrict next, const imex_real *restrict old,
    const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++) {
        const imex_real f0 = f[i], g0 = g[i];
        const imex_real f1 = f[n + i] - f0, g1 = g[n + i] - g0;
        const imex_real f2 = f[2 * n + i] - f0, g2 = g[2 * n + i] - g0;
        const imex_real f3 = f[3 * n + i] - f0, g3 = g[3 * n + i] - g0;
        const imex_real f4 = f[4 * n + i] - f0, g4 = g[4 * n + i] - g0;
        const imex_real y0 = old[i] + (
             h * (f0
                + 0x1.cb60b60b60b61p-1 /* 323/360 */ * f1
                - 0x1.7777777777777p-2 /* 11/30 */ * f2
                + 0x1.2d82d82d82d83p-3 /* 53/360 */ * f3
                - 0x1.b05b05b05b05bp-6 /* 19/720 */ * f4)
           + g0
           - 0x1.a4fa4fa4fa4fap-4 /* 37/360 */ * g1
           - 0x1.7777777777777p-2 /* 11/30 */ * g2
           + 0x1.2d82d82d82d83p-3 /* 53/360 */ * g3
           - 0x1.b05b05b05b05bp-6 /* 19/720 */ * g4);
        const imex_real y1 = old[n + i] + (
             h * (f0
                + 0x1.ec16c16c16c17p-2 /* 173/360 */ * f1
                + 0x1.4444444444444p-1 /* 19/30 */ * f2
                - 0x1.a4fa4fa4fa4fap-4 /* 37/360 */ * f3
                + 0x1.f49f49f49f49fp-7 /* 11/720 */ * f4)
           + g0
           + 0x1.7b05b05b05b06p+0 /* 533/360 */ * g1
           - 0x1.7777777777777p-2 /* 11/30 */ * g2
           - 0x1.a4fa4fa4fa4fap-4 /* 37/360 */ * g3
           + 0x1.f49f49f49f49fp-7 /* 11/720 */ * g4);
        const imex_real y2 = old[2 * n + i] + (
             h * (f0
                - 0x1.a4fa4fa4fa4fap-4 /* 37/360 */ * f1
                + 0x1.4444444444444p-1 /* 19/30 */ * f2
                + 0x1.ec16c16c16c17p-2 /* 173/360 */ * f3
                - 0x1.b05b05b05b05bp-6 /* 19/720 */ * f4)
           + g0
           - 0x1.a4fa4fa4fa4fap-4 /* 37/360 */ * g1
           + 0x1.a222222222222p+0 /* 49/30 */ * g2
           - 0x1.09f49f49f49f5p-1 /* 187/360 */ * g3
           - 0x1.b05b05b05b05bp-6 /* 19/720 */ * g4);
        const imex_real y3 = old[3 * n + i] + (
             h * (f0
                + 0x1.2d82d82d82d83p-3 /* 53/360 */ * f1
                - 0x1.7777777777777p-2 /* 11/30 */ * f2
                + 0x1.cb60b60b60b61p-1 /* 323/360 */ * f3
                + 0x1.64fa4fa4fa4fap-2 /* 251/720 */ * f4)
           + g0
           + 0x1.2d82d82d82d83p-3 /* 53/360 */ * g1
           - 0x1.7777777777777p-2 /* 11/30 */ * g2
           + 0x1.e5b05b05b05bp+0 /* 683/360 */ * g3
           - 0x1.4d82d82d82d83p-1 /* 469/720 */ * g4);
        const imex_real y4 = old[4 * n + i] + (
             h * (f0
                - 0x1.c4fa4fa4fa4fap+0 /* 637/360 */ * f1
                + 0x1.d111111111111p+1 /* 109/30 */ * f2
                - 0x1.ed27d27d27d28p+1 /* 1387/360 */ * f3
                + 0x1.51f49f49f49f5p+1 /* 1901/720 */ * f4)
           + g0
           + 0x1.9d82d82d82d83p+1 /* 1163/360 */ * g1
           - 0x1.9777777777777p+2 /* 191/30 */ * g2
           + 0x1.896c16c16c16cp+2 /* 2213/360 */ * g3
           - 0x1.5c16c16c16c17p+0 /* 979/720 */ * g4);
        next[i] = y0;
        next[n + i] = y1;
        next[2 * n + i] = y2;
        next[3 * n + i] = y3;
        next[4 * n + i] = y4;
        solution[i] = y3 + ensemble5_lambda[0] * g[4 * n + i]; /* equation 20 */
    }
}

static imex_status ensemble5_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble5_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    ensemble5_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void ensemble5_guess(size_t n, size_t stage, imex_real *restrict guess,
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
            guess[i] = g[2 * n + i];
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = g[3 * n + i];
        break;
    case 3:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = g[4 * n + i];
        break;
    case 4:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = (
             g[i]
           - 0x1.4p+2 /* 5 */ * g[n + i]
           + 0x1.4p+3 /* 10 */ * g[2 * n + i]
           - 0x1.4p+3 /* 10 */ * g[3 * n + i]
           + 0x1.4p+2 /* 5 */ * g[4 * n + i]);
        break;
    }
}

/* Stages first .. end - 1: Y = y + lambda h f_I(Y). */
static imex_status ensemble5_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble5_step_data *step = data;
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
        ensemble5_guess(n, k, step->g + k * n, step->task->before + (1 + ensemble5_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void ensemble5_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - ensemble5_lambda[0] * g[i];
}

static imex_status ensemble5_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble5_stages * n;
    ensemble5_step_data step = {.task = task, .old = task->before + n, .f = task->scratch,
        .stages = task->record + n + 2 * group, .g = task->record + n + group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    if (start.phase == IMEX_STARTED) {
        imex_copy(step.stages, start.values, group);
        imex_copy(step.g, start.slopes, group);
        ensemble5_first_external(group, start.values, step.stages, step.g);
        step.old = start.values;
        step.solved = 1;
    }
    for (int k = 0; k < ensemble5_stages; k++)
        step.times[k] = imex_stage_time(task, ensemble5_nodes[k]);
    status = imex_for_stages(worker, ensemble5_stages, ensemble5_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, ensemble5_stages, step.f);
    imex_share_stages(worker, ensemble5_stages, step.g);
    if (imex_needs_knots(worker))
        imex_share_stages(worker, ensemble5_stages, step.stages);
    return imex_for_components(worker, ensemble5_update, &step);
}

/* The stages have the full order. */
static int ensemble5_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < ensemble5_stages; k++)
        knots[k] = (imex_knot){ensemble5_nodes[k], task->record + (1 + 2 * ensemble5_stages + k) * task->size, 1, 1, 0};
    return ensemble5_stages;
}

const imex_method ensemble5 = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "ensemble5",
    .order = 5,
    .tasks = 1,
    .threads = ensemble5_stages,
    .record_vectors = 1 + 3 * ensemble5_stages,
    .scratch_vectors = ensemble5_stages,
    .unknown_vectors = 1,
    .matrices = ensemble5_stages,
    .shift_count = 1,
    .shifts = ensemble5_shifts,
    .scale_count = 1,
    .scales = ensemble5_lambda,
    .start_node_count = ensemble5_stages,
    .start_nodes = ensemble5_nodes,
    .knots = ensemble5_knots,
    .step = ensemble5_step,
};
