/* imexgen emit dimsim3
 *
 * Parallel IMEX general linear method of order 3, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 28 multiplications for each component. Generated code: do not edit. */
#include "dimsim3.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, and the stages. */
enum { dimsim3_stages = 3 };

static const imex_real dimsim3_nodes[] = {
    0,
    0x1p-1 /* 1/2 */,
    1,
};

static const imex_real dimsim3_lambda[] = {0x1.35cb9fdcd0871p+0 /* lambda */};
static const imex_shift dimsim3_shifts[] = {{1, 0}};

typedef struct dimsim3_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[dimsim3_stages];
    int solved;
} dimsim3_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void dimsim3_combine(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict solution, imex_real *restrict next, const imex_real *restrict old,
    const imex_real *restrict stages,
    const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++) {
        const imex_real f0 = f[i], g0 = g[i];
        const imex_real f1 = f[n + i] - f0, g1 = g[n + i] - g0;
        const imex_real f2 = f[2 * n + i] - f0, g2 = g[2 * n + i] - g0;
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + (
             0x1.5f02be95e7477p+3 /* -24*lambda^2+64*lambda-94/3 */ * (old[n + i] - old[i])
           - 0x1.675b767b83acbp+2 /* -12*lambda^2+35*lambda-115/6 */ * (old[2 * n + i] - old[i]));
        const imex_real y0 = common + (
             h * (0x1.2162df9671952p+0 /* 3*lambda-5/2 */ * f0
                + 0x1.81d92a1decc6ep-1 /* 2*lambda-5/3 */ * f1
                + 0x1.8f3de3d9a4e05p+0 /* -3*lambda^2+17/2*lambda-13/3 */ * f2)
           + 0x1.2162df9671952p+0 /* 3*lambda-5/2 */ * g0
           + 0x1.c0e3150b687a5p+3 /* -80*lambda^2+488/3*lambda-197/3 */ * g1
           - 0x1.9c82aaf29ab3p+2 /* -34*lambda^2+208/3*lambda-83/3 */ * g2);
        const imex_real y1 = common + (
             h * (0x1.a162df9671952p+0 /* 3*lambda-2 */ * f0
                + 0x1.641ea644bb8c5p-4 /* 2*lambda-7/3 */ * f1
                + 0x1.42499c977d1adp+1 /* -3*lambda^2+17/2*lambda-27/8 */ * f2)
           + 0x1.a162df9671952p+0 /* 3*lambda-2 */ * g0
           + 0x1.0fdd0dd470abdp+4 /* -80*lambda^2+497/3*lambda-199/3 */ * g1
           - 0x1.fa13258bada13p+2 /* -34*lambda^2+214/3*lambda-229/8 */ * g2);
        const imex_real y2 = common + (
             h * (0x1.10b16fcb38ca9p+1 /* 3*lambda-3/2 */ * f0
                - 0x1.4a3460232f78fp+1 /* -2*lambda+5 */ * f1
                + 0x1.2e7a23a113e2cp+2 /* -3*lambda^2+17/2*lambda-7/6 */ * f2)
           + 0x1.10b16fcb38ca9p+1 /* 3*lambda-3/2 */ * g0
           + 0x1.4602051ec72b6p+4 /* -80*lambda^2+512/3*lambda-69 */ * g1
           - 0x1.2a8b440dfa589p+3 /* -34*lambda^2+223/3*lambda-185/6 */ * g2);
        next[i] = y0;
        next[n + i] = y1;
        next[2 * n + i] = y2;
        solution[i] = stages[2 * n + i]; /* equation 19 */
    }
}

static imex_status dimsim3_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim3_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    dimsim3_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->stages, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void dimsim3_guess(size_t n, size_t stage, imex_real *restrict guess,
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
static imex_status dimsim3_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim3_step_data *step = data;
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
        dimsim3_guess(n, k, step->g + k * n, step->task->before + (1 + dimsim3_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void dimsim3_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - dimsim3_lambda[0] * g[i];
}

static imex_status dimsim3_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = dimsim3_stages * n;
    dimsim3_step_data step = {.task = task, .old = task->before + n, .f = task->scratch,
        .stages = task->record + n + 2 * group, .g = task->record + n + group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    if (start.phase == IMEX_STARTED) {
        imex_copy(step.stages, start.values, group);
        imex_copy(step.g, start.slopes, group);
        dimsim3_first_external(group, start.values, step.stages, step.g);
        step.old = start.values;
        step.solved = 1;
    }
    for (int k = 0; k < dimsim3_stages; k++)
        step.times[k] = imex_stage_time(task, dimsim3_nodes[k]);
    status = imex_for_stages(worker, dimsim3_stages, dimsim3_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, dimsim3_stages, step.f);
    imex_share_stages(worker, dimsim3_stages, step.g);
    imex_share_stages(worker, dimsim3_stages, step.stages);
    return imex_for_components(worker, dimsim3_update, &step);
}

/* The stages have the full order. */
static int dimsim3_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < dimsim3_stages; k++)
        knots[k] = (imex_knot){dimsim3_nodes[k], task->record + (1 + 2 * dimsim3_stages + k) * task->size, 1, 1, 0};
    return dimsim3_stages;
}

const imex_method dimsim3 = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "dimsim3",
    .order = 3,
    .tasks = 1,
    .threads = dimsim3_stages,
    .record_vectors = 1 + 3 * dimsim3_stages,
    .scratch_vectors = dimsim3_stages,
    .unknown_vectors = 1,
    .matrices = dimsim3_stages,
    .shift_count = 1,
    .shifts = dimsim3_shifts,
    .scale_count = 1,
    .scales = dimsim3_lambda,
    .start_node_count = dimsim3_stages,
    .start_nodes = dimsim3_nodes,
    .knots = dimsim3_knots,
    .step = dimsim3_step,
};
