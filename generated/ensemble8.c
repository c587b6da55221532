/* imexgen emit ensemble8
 *
 * Parallel IMEX general linear method of order 8, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 127 multiplications for each component. Generated code: do not edit. */
#include "ensemble8.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, and the stages. */
enum { ensemble8_stages = 8 };

static const imex_real ensemble8_nodes[] = {
    -0x1.8p+2 /* 6 */,
    -0x1.4p+2 /* 5 */,
    -0x1p+2 /* 4 */,
    -0x1.8p+1 /* 3 */,
    -0x1p+1 /* 2 */,
    -1,
    0,
    1,
};

static const imex_real ensemble8_lambda[] = {1};
static const imex_shift ensemble8_shifts[] = {{1, 0}};

typedef struct ensemble8_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[ensemble8_stages];
    int solved;
} ensemble8_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void ensemble8_combine(size_t n, size_t first, size_t end, imex_real h,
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
        const imex_real f5 = f[5 * n + i] - f0, g5 = g[5 * n + i] - g0;
        const imex_real f6 = f[6 * n + i] - f0, g6 = g[6 * n + i] - g0;
        const imex_real f7 = f[7 * n + i] - f0, g7 = g[7 * n + i] - g0;
        const imex_real y0 = old[i] + (
             h * (f0
                + 0x1.27fa0a4b4f5fap+0 /* 139849/120960 */ * f1
                - 0x1.01c57c57c57c5p+0 /* 4511/4480 */ * f2
                + 0x1.0499543feea99p+0 /* 123133/120960 */ * f3
                - 0x1.76cd578022acdp-1 /* 88547/120960 */ * f4
                + 0x1.5f5075075075p-2 /* 1537/4480 */ * f5
                - 0x1.805f5b4b0a05fp-4 /* 11351/120960 */ * f6
                + 0x1.747c9d1f2747dp-7 /* 275/24192 */ * f7)
           + g0
           + 0x1.3fd0525a7afdp-3 /* 18889/120960 */ * g1
           - 0x1.01c57c57c57c5p+0 /* 4511/4480 */ * g2
           + 0x1.0499543feea99p+0 /* 123133/120960 */ * g3
           - 0x1.76cd578022acdp-1 /* 88547/120960 */ * g4
           + 0x1.5f5075075075p-2 /* 1537/4480 */ * g5
           - 0x1.805f5b4b0a05fp-4 /* 11351/120960 */ * g6
           + 0x1.747c9d1f2747dp-7 /* 275/24192 */ * g7);
        const imex_real y1 = old[n + i] + (
             h * (f0
                + 0x1.94a5ca5ca5ca6p-2 /* 5311/13440 */ * f1
                + 0x1.acfd8fd8fd8fep-1 /* 11261/13440 */ * f2
                - 0x1.7b3bde689133cp-2 /* 44797/120960 */ * f3
                + 0x1.c729729729729p-3 /* 2987/13440 */ * f4
                - 0x1.8702702702702p-4 /* 1283/13440 */ * f5
                + 0x1.9636b8c0e1637p-6 /* 2999/120960 */ * f6
                - 0x1.7c57c57c57c58p-9 /* 13/4480 */ * f7)
           + g0
           + 0x1.6529729729729p+0 /* 18751/13440 */ * g1
           - 0x1.4c09c09c09c0ap-3 /* 2179/13440 */ * g2
           - 0x1.7b3bde689133cp-2 /* 44797/120960 */ * g3
           + 0x1.c729729729729p-3 /* 2987/13440 */ * g4
           - 0x1.8702702702702p-4 /* 1283/13440 */ * g5
           + 0x1.9636b8c0e1637p-6 /* 2999/120960 */ * g6
           - 0x1.7c57c57c57c58p-9 /* 13/4480 */ * g7);
        const imex_real y2 = old[2 * n + i] + (
             h * (f0
                - 0x1.1b4b0a05f5b4bp-5 /* 4183/120960 */ * f1
                + 0x1.e7d8fd8fd8fd9p-2 /* 6403/13440 */ * f2
                + 0x1.59ca5ca5ca5cap-1 /* 9077/13440 */ * f3
                - 0x1.5677bcd122678p-3 /* 20227/120960 */ * f4
                + 0x1.e972972972973p-5 /* 803/13440 */ * f5
                - 0x1.d1ad1ad1ad1adp-7 /* 191/13440 */ * f6
                + 0x1.9def344899defp-10 /* 191/120960 */ * f7)
           + g0
           - 0x1.1b4b0a05f5b4bp-5 /* 4183/120960 */ * g1
           + 0x1.79f63f63f63f6p+0 /* 19843/13440 */ * g2
           - 0x1.4c6b46b46b46bp-2 /* 4363/13440 */ * g3
           - 0x1.5677bcd122678p-3 /* 20227/120960 */ * g4
           + 0x1.e972972972973p-5 /* 803/13440 */ * g5
           - 0x1.d1ad1ad1ad1adp-7 /* 191/13440 */ * g6
           + 0x1.9def344899defp-10 /* 191/120960 */ * g7);
        const imex_real y3 = old[3 * n + i] + (
             h * (f0
                + 0x1.fd0525a7afd05p-7 /* 1879/120960 */ * f1
                - 0x1.42be2be2be2bep-4 /* 353/4480 */ * f2
                + 0x1.2132a87fdd533p-1 /* 68323/120960 */ * f3
                + 0x1.2132a87fdd533p-1 /* 68323/120960 */ * f4
                - 0x1.42be2be2be2bep-4 /* 353/4480 */ * f5
                + 0x1.fd0525a7afd05p-7 /* 1879/120960 */ * f6
                - 0x1.9def344899defp-10 /* 191/120960 */ * f7)
           + g0
           + 0x1.fd0525a7afd05p-7 /* 1879/120960 */ * g1
           - 0x1.42be2be2be2bep-4 /* 353/4480 */ * g2
           + 0x1.9099543feea99p+0 /* 189283/120960 */ * g3
           - 0x1.bd9aaf004559bp-2 /* 52637/120960 */ * g4
           - 0x1.42be2be2be2bep-4 /* 353/4480 */ * g5
           + 0x1.fd0525a7afd05p-7 /* 1879/120960 */ * g6
           - 0x1.9def344899defp-10 /* 191/120960 */ * g7);
        const imex_real y4 = old[4 * n + i] + (
             h * (f0
                - 0x1.d1ad1ad1ad1adp-7 /* 191/13440 */ * f1
                + 0x1.e972972972973p-5 /* 803/13440 */ * f2
                - 0x1.5677bcd122678p-3 /* 20227/120960 */ * f3
                + 0x1.59ca5ca5ca5cap-1 /* 9077/13440 */ * f4
                + 0x1.e7d8fd8fd8fd9p-2 /* 6403/13440 */ * f5
                - 0x1.1b4b0a05f5b4bp-5 /* 4183/120960 */ * f6
                + 0x1.7c57c57c57c58p-9 /* 13/4480 */ * f7)
           + g0
           - 0x1.d1ad1ad1ad1adp-7 /* 191/13440 */ * g1
           + 0x1.e972972972973p-5 /* 803/13440 */ * g2
           - 0x1.5677bcd122678p-3 /* 20227/120960 */ * g3
           + 0x1.ace52e52e52e5p+0 /* 22517/13440 */ * g4
           - 0x1.0c13813813814p-1 /* 7037/13440 */ * g5
           - 0x1.1b4b0a05f5b4bp-5 /* 4183/120960 */ * g6
           + 0x1.7c57c57c57c58p-9 /* 13/4480 */ * g7);
        const imex_real y5 = old[5 * n + i] + (
             h * (f0
                + 0x1.9636b8c0e1637p-6 /* 2999/120960 */ * f1
                - 0x1.8702702702702p-4 /* 1283/13440 */ * f2
                + 0x1.c729729729729p-3 /* 2987/13440 */ * f3
                - 0x1.7b3bde689133cp-2 /* 44797/120960 */ * f4
                + 0x1.acfd8fd8fd8fep-1 /* 11261/13440 */ * f5
                + 0x1.94a5ca5ca5ca6p-2 /* 5311/13440 */ * f6
                - 0x1.747c9d1f2747dp-7 /* 275/24192 */ * f7)
           + g0
           + 0x1.9636b8c0e1637p-6 /* 2999/120960 */ * g1
           - 0x1.8702702702702p-4 /* 1283/13440 */ * g2
           + 0x1.c729729729729p-3 /* 2987/13440 */ * g3
           - 0x1.7b3bde689133cp-2 /* 44797/120960 */ * g4
           + 0x1.d67ec7ec7ec7fp+0 /* 24701/13440 */ * g5
           - 0x1.35ad1ad1ad1adp-1 /* 8129/13440 */ * g6
           - 0x1.747c9d1f2747dp-7 /* 275/24192 */ * g7);
        const imex_real y6 = old[6 * n + i] + (
             h * (f0
                - 0x1.805f5b4b0a05fp-4 /* 11351/120960 */ * f1
                + 0x1.5f5075075075p-2 /* 1537/4480 */ * f2
                - 0x1.76cd578022acdp-1 /* 88547/120960 */ * f3
                + 0x1.0499543feea99p+0 /* 123133/120960 */ * f4
                - 0x1.01c57c57c57c5p+0 /* 4511/4480 */ * f5
                + 0x1.27fa0a4b4f5fap+0 /* 139849/120960 */ * f6
                + 0x1.3786a314dbf87p-2 /* 5257/17280 */ * f7)
           + g0
           - 0x1.805f5b4b0a05fp-4 /* 11351/120960 */ * g1
           + 0x1.5f5075075075p-2 /* 1537/4480 */ * g2
           - 0x1.76cd578022acdp-1 /* 88547/120960 */ * g3
           + 0x1.0499543feea99p+0 /* 123133/120960 */ * g4
           - 0x1.01c57c57c57c5p+0 /* 4511/4480 */ * g5
           + 0x1.13fd0525a7afdp+1 /* 260809/120960 */ * g6
           - 0x1.643cae759203dp-1 /* 12023/17280 */ * g7);
        const imex_real y7 = old[7 * n + i] + (
             h * (f0
                + 0x1.38fb1fb1fb1fbp+1 /* 32863/13440 */ * f1
                - 0x1.13968d68d68d7p+3 /* 115747/13440 */ * f2
                + 0x1.161310865dbb3p+4 /* 2102243/120960 */ * f3
                - 0x1.6071ad1ad1ad2p+4 /* 296053/13440 */ * f4
                + 0x1.20df63f63f63fp+4 /* 242653/13440 */ * f5
                - 0x1.30ce7e3d3928ep+3 /* 1152169/120960 */ * f6
                + 0x1.cb83a83a83a84p+1 /* 16083/4480 */ * f7)
           + g0
           - 0x1.6382702702702p+2 /* 74657/13440 */ * g1
           + 0x1.3634b94b94b95p+4 /* 260573/13440 */ * g2
           - 0x1.34f677bcd1226p+5 /* 4671517/120960 */ * g3
           + 0x1.7fc7297297297p+5 /* 644747/13440 */ * g4
           - 0x1.2f904e04e04ep+5 /* 509987/13440 */ * g5
           + 0x1.2798c0e1636b9p+4 /* 2234711/120960 */ * g6
           - 0x1.b47c57c57c57cp+1 /* 15277/4480 */ * g7);
        next[i] = y0;
        next[n + i] = y1;
        next[2 * n + i] = y2;
        next[3 * n + i] = y3;
        next[4 * n + i] = y4;
        next[5 * n + i] = y5;
        next[6 * n + i] = y6;
        next[7 * n + i] = y7;
        solution[i] = y6 + ensemble8_lambda[0] * g[7 * n + i]; /* equation 20 */
    }
}

static imex_status ensemble8_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble8_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    ensemble8_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void ensemble8_guess(size_t n, size_t stage, imex_real *restrict guess,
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
            guess[i] = g[5 * n + i];
        break;
    case 5:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = g[6 * n + i];
        break;
    case 6:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = g[7 * n + i];
        break;
    case 7:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = (
             -g[i]
           + 0x1p+3 /* 8 */ * g[n + i]
           - 0x1.cp+4 /* 28 */ * g[2 * n + i]
           + 0x1.cp+5 /* 56 */ * g[3 * n + i]
           - 0x1.18p+6 /* 70 */ * g[4 * n + i]
           + 0x1.cp+5 /* 56 */ * g[5 * n + i]
           - 0x1.cp+4 /* 28 */ * g[6 * n + i]
           + 0x1p+3 /* 8 */ * g[7 * n + i]);
        break;
    }
}

/* Stages first .. end - 1: Y = y + lambda h f_I(Y). */
static imex_status ensemble8_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble8_step_data *step = data;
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
        ensemble8_guess(n, k, step->g + k * n, step->task->before + (1 + ensemble8_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void ensemble8_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - ensemble8_lambda[0] * g[i];
}

static imex_status ensemble8_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble8_stages * n;
    ensemble8_step_data step = {.task = task, .old = task->before + n, .f = task->scratch,
        .stages = task->record + n + 2 * group, .g = task->record + n + group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    if (start.phase == IMEX_STARTED) {
        imex_copy(step.stages, start.values, group);
        imex_copy(step.g, start.slopes, group);
        ensemble8_first_external(group, start.values, step.stages, step.g);
        step.old = start.values;
        step.solved = 1;
    }
    for (int k = 0; k < ensemble8_stages; k++)
        step.times[k] = imex_stage_time(task, ensemble8_nodes[k]);
    status = imex_for_stages(worker, ensemble8_stages, ensemble8_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, ensemble8_stages, step.f);
    imex_share_stages(worker, ensemble8_stages, step.g);
    if (imex_needs_knots(worker))
        imex_share_stages(worker, ensemble8_stages, step.stages);
    return imex_for_components(worker, ensemble8_update, &step);
}

/* The stages have the full order. */
static int ensemble8_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < ensemble8_stages; k++)
        knots[k] = (imex_knot){ensemble8_nodes[k], task->record + (1 + 2 * ensemble8_stages + k) * task->size, 1, 1, 0};
    return ensemble8_stages;
}

const imex_method ensemble8 = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "ensemble8",
    .order = 8,
    .tasks = 1,
    .threads = ensemble8_stages,
    .record_vectors = 1 + 3 * ensemble8_stages,
    .scratch_vectors = ensemble8_stages,
    .unknown_vectors = 1,
    .matrices = ensemble8_stages,
    .shift_count = 1,
    .shifts = ensemble8_shifts,
    .scale_count = 1,
    .scales = ensemble8_lambda,
    .start_node_count = ensemble8_stages,
    .start_nodes = ensemble8_nodes,
    .knots = ensemble8_knots,
    .step = ensemble8_step,
};
