/* imexgen emit ensemble8
 *
 * Parallel IMEX general linear method of order 8, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 142 multiplications for each component. Generated code: do not edit. */
#include "ensemble8.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Under step control, two stages follow once more, each with its slope, for dense output. */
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
    int solved, is_rescaled;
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
    for (size_t k = first; k < end && group.has_guesses && !step->is_rescaled; k++)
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

/* The polynomials P_f and P_g through the slopes of the last step, in units of that step and from
 * its end. After a change by the ratio r, stage k lies at r c_k. */
static const imex_real ensemble8_inverse_gaps[] = {
    -1, -1, -1, -1, -1, -1, -1,
    -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */,
    -0x1.5555555555555p-2 /* 1/3 */, -0x1.5555555555555p-2 /* 1/3 */, -0x1.5555555555555p-2 /* 1/3 */, -0x1.5555555555555p-2 /* 1/3 */, -0x1.5555555555555p-2 /* 1/3 */,
    -0x1p-2 /* 1/4 */, -0x1p-2 /* 1/4 */, -0x1p-2 /* 1/4 */, -0x1p-2 /* 1/4 */,
    -0x1.999999999999ap-3 /* 1/5 */, -0x1.999999999999ap-3 /* 1/5 */, -0x1.999999999999ap-3 /* 1/5 */,
    -0x1.5555555555555p-3 /* 1/6 */, -0x1.5555555555555p-3 /* 1/6 */,
    -0x1.2492492492492p-3 /* 1/7 */,
};

static const imex_real ensemble8_basis[] = {
    1,
    0, 1,
    0, 1, 1,
    0, 0x1p+1 /* 2 */, 0x1.8p+1 /* 3 */, 1,
    0, 0x1.8p+2 /* 6 */, 0x1.6p+3 /* 11 */, 0x1.8p+2 /* 6 */, 1,
    0, 0x1.8p+4 /* 24 */, 0x1.9p+5 /* 50 */, 0x1.18p+5 /* 35 */, 0x1.4p+3 /* 10 */, 1,
    0, 0x1.ep+6 /* 120 */, 0x1.12p+8 /* 274 */, 0x1.c2p+7 /* 225 */, 0x1.54p+6 /* 85 */, 0x1.ep+3 /* 15 */, 1,
    0, 0x1.68p+9 /* 720 */, 0x1.b9p+10 /* 1764 */, 0x1.96p+10 /* 1624 */, 0x1.6f8p+9 /* 735 */, 0x1.5ep+7 /* 175 */, 0x1.5p+4 /* 21 */, 1,
};

static const imex_real ensemble8_integrals[] = {
    1,
    0, 0x1p-1 /* 1/2 */,
    0, 0x1p-1 /* 1/2 */, 0x1.5555555555555p-2 /* 1/3 */,
    0, 1, 1, 0x1p-2 /* 1/4 */,
    0, 0x1.8p+1 /* 3 */, 0x1.d555555555555p+1 /* 11/3 */, 0x1.8p+0 /* 3/2 */, 0x1.999999999999ap-3 /* 1/5 */,
    0, 0x1.8p+3 /* 12 */, 0x1.0aaaaaaaaaaabp+4 /* 50/3 */, 0x1.18p+3 /* 35/4 */, 0x1p+1 /* 2 */, 0x1.5555555555555p-3 /* 1/6 */,
    0, 0x1.ep+5 /* 60 */, 0x1.6d55555555555p+6 /* 274/3 */, 0x1.c2p+5 /* 225/4 */, 0x1.1p+4 /* 17 */, 0x1.4p+1 /* 5/2 */, 0x1.2492492492492p-3 /* 1/7 */,
    0, 0x1.68p+8 /* 360 */, 0x1.26p+9 /* 588 */, 0x1.96p+8 /* 406 */, 0x1.26p+7 /* 147 */, 0x1.d2aaaaaaaaaabp+4 /* 175/6 */, 0x1.8p+1 /* 3 */, 0x1p-3 /* 1/8 */,
};

static const imex_history ensemble8_history = {8, ensemble8_inverse_gaps, ensemble8_basis, ensemble8_integrals};

/* With V = I the external stages would keep their differences for ever, so all are formed anew: from
 * stage 3, whose error grows most slowly, and the integral from there to 0. */
static void ensemble8_origins(const imex_task *task, size_t length, imex_real *y, const imex_real *before)
{
    static const imex_real place[] = {-0x1p+2 /* 4 */};
    const size_t n = task->size, group = ensemble8_stages * n;
    imex_copy(y, before + n + 2 * group + 3 * n, length);
    imex_history_add(&ensemble8_history, before + n + 3 * group, n, length,
        &(imex_history_terms){y, 1, place, 1, -task->h_before, 0, 0});
    imex_history_add(&ensemble8_history, before + n + group, n, length, &(imex_history_terms){y, 1, place, 1, -1, 0, 0});
    for (size_t k = 1; k < ensemble8_stages; k++)
        imex_copy(y + k * n, y, length);
}

/* An external stage is y(c h) - lambda h f_I(c h): its origin, the integral of P_f + P_g, and
 * -lambda r P_g. The slopes that these polynomials predict go to the guesses and to the estimate. */
static imex_status ensemble8_rescale(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble8_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = ensemble8_stages * n, length = end - first;
    const imex_real r = task->h / task->h_before, *last = ensemble8_nodes + 7;
    const imex_real *before = task->before + first, *g = before + n + group, *f = g + 2 * group;
    imex_real *y = task->scratch + first, *predicted = task->estimate + first;
    ensemble8_origins(task, length, y, before);
    imex_history_add(&ensemble8_history, f, n, length,
        &(imex_history_terms){y, ensemble8_stages, ensemble8_nodes, r, task->h_before, 0, 0});
    imex_history_add(&ensemble8_history, g, n, length,
        &(imex_history_terms){y, ensemble8_stages, ensemble8_nodes, r, 1, -ensemble8_lambda[0] * r, 0});
    imex_history_add(&ensemble8_history, f, n, length, &(imex_history_terms){predicted, 1, last, r, 0, task->h, 1});
    imex_history_add(&ensemble8_history, g, n, length, &(imex_history_terms){predicted, 1, last, r, 0, r, 0});
    if (imex_has_nonlinear_part(worker))
        imex_history_add(&ensemble8_history, g, n, length,
            &(imex_history_terms){step->g + first, ensemble8_stages, ensemble8_nodes, r, 0, r, 1});
    return IMEX_OK;
}

/* h (P_f + P_g) at the last stage, for a step that stays. */
IMEX_DISPATCHED IMEX_SUM void ensemble8_predict(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++)
        predicted[i] = (
             h * (-f[i]
                + 0x1p+3 /* 8 */ * f[n + i]
                - 0x1.cp+4 /* 28 */ * f[2 * n + i]
                + 0x1.cp+5 /* 56 */ * f[3 * n + i]
                - 0x1.18p+6 /* 70 */ * f[4 * n + i]
                + 0x1.cp+5 /* 56 */ * f[5 * n + i]
                - 0x1.cp+4 /* 28 */ * f[6 * n + i]
                + 0x1p+3 /* 8 */ * f[7 * n + i])
           - g[i]
           + 0x1p+3 /* 8 */ * g[n + i]
           - 0x1.cp+4 /* 28 */ * g[2 * n + i]
           + 0x1.cp+5 /* 56 */ * g[3 * n + i]
           - 0x1.18p+6 /* 70 */ * g[4 * n + i]
           + 0x1.cp+5 /* 56 */ * g[5 * n + i]
           - 0x1.cp+4 /* 28 */ * g[6 * n + i]
           + 0x1p+3 /* 8 */ * g[7 * n + i]);
}

/* A stage and h f there, side by side. */
static void ensemble8_keep_slope(const ensemble8_step_data *step, size_t stage, imex_real *knot)
{
    const size_t n = step->task->size, offset = stage * n;
    imex_copy(knot, step->stages + offset, n);
    for (size_t i = 0; i < n; i++)
        knot[n + i] = step->task->h * step->f[offset + i] + step->g[offset + i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^9). */
static imex_status ensemble8_update_and_estimate(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble8_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = ensemble8_stages * n;
    const imex_real *f = step->f + 7 * n, *g = step->g + 7 * n;
    if (!step->is_rescaled)
        ensemble8_predict(n, first, end, task->h, task->estimate, task->before + n + 3 * group, task->before + n + group);
    for (size_t i = first; i < end; i++)
        task->estimate[i] = (task->h * f[i] + g[i]) - task->estimate[i];
    ensemble8_update(worker, data, first, end);
    /* Equation 20 leaves stiff errors that the filtered estimate does not see; equation 19 has none. */
    const imex_real *stages = step->stages;
    const size_t controlled_end = imex_is_controlled(worker) ? end : first;
    for (size_t i = first; i < controlled_end; i++)
        task->record[i] = stages[7 * n + i];
    return IMEX_OK;
}

/* Finds the incoming external stages: from the start, from the last step, or for a new h. */
static imex_status ensemble8_prepare(imex_worker *worker, ensemble8_step_data *step, const imex_start *start)
{
    const imex_task *task = step->task;
    const size_t group = ensemble8_stages * task->size;
    if (start->phase == IMEX_STARTED) {
        imex_copy(step->stages, start->values, group);
        imex_copy(step->g, start->slopes, group);
        ensemble8_first_external(group, start->values, step->stages, step->g);
        step->old = start->values;
        step->solved = 1;
        return IMEX_OK;
    }
    /* The differences between the external stages grow while h stays, and would swamp the estimate. */
    const int has_drifted = imex_is_controlled(worker) && task->step % 8 == 0;
    if (task->h != task->h_before || has_drifted) {
        imex_for_components(worker, ensemble8_rescale, step);
        step->old = task->scratch;
        step->is_rescaled = 1;
    }
    return imex_prepare_stages(worker, task);
}

static imex_status ensemble8_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble8_stages * n;
    ensemble8_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    for (int k = 0; k < ensemble8_stages; k++)
        step.times[k] = imex_stage_time(task, ensemble8_nodes[k]);
    status = ensemble8_prepare(worker, &step, &start);
    if (!status)
        status = imex_for_stages(worker, ensemble8_stages, ensemble8_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, ensemble8_stages, step.f);
    imex_share_stages(worker, ensemble8_stages, step.g);
    if (imex_needs_knots(worker) || imex_is_controlled(worker))
        imex_share_stages(worker, ensemble8_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        ensemble8_keep_slope(&step, 6, task->record + n + 4 * group);
        ensemble8_keep_slope(&step, 7, task->record + 3 * n + 4 * group);
    }
    if (task->estimate && !step.solved) {
        imex_for_components(worker, ensemble8_update_and_estimate, &step);
        return imex_filter_estimate(worker, 7, task->estimate);
    }
    if (imex_is_controlled(worker)) { /* this first step has no estimate, so the solution of the start stays */
        imex_copy(task->scratch, task->record, n);
        imex_for_components(worker, ensemble8_update, &step);
        imex_copy(task->record, task->scratch, n);
        return IMEX_OK;
    }
    return imex_for_components(worker, ensemble8_update, &step);
}

/* The stages have the full order. */
static int ensemble8_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < ensemble8_stages; k++)
        knots[k] = (imex_knot){ensemble8_nodes[k], task->record + (1 + 2 * ensemble8_stages + k) * task->size, 1, 1, 0};
    return ensemble8_stages;
}

/* Two slopes raise the degree, so that the last term is as small as the estimate. That term
 * is the one of the first knot, and shows a stiff error in the slope there. */
static int ensemble8_controlled_knots(const imex_task *task, imex_knot *knots)
{
    const imex_real *kept = task->record + (1 + 4 * ensemble8_stages) * task->size;
    const int count = ensemble8_knots(task, knots);
    knots[6] = (imex_knot){ensemble8_nodes[6], kept, 2, 1, 0};
    knots[7] = knots[0];
    knots[0] = (imex_knot){ensemble8_nodes[7], kept + 2 * task->size, 2, 1, 0};
    return count;
}

const imex_method ensemble8 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "ensemble8",
    .order = 8,
    .tasks = 1,
    .threads = ensemble8_stages,
    .record_vectors = 5 + 4 * ensemble8_stages,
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
    .controlled_knots = ensemble8_controlled_knots,
    .has_estimate = 1,
    .estimate_order = ensemble8_stages,
    .estimate_gain = 256,
    .hold_steps = 5,
    .step = ensemble8_step,
};
