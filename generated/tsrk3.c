/* imexgen emit tsrk3
 *
 * Stage-local partitioned two-step Runge-Kutta method of order 3, after Tranquilli,
 * Ricketson, Haut and Hittinger, "Stage-local partitioned two-step Runge-Kutta methods".
 * The unrolled sums hold 39 multiplications for each component. Generated code: do not edit. */
#include "tsrk3.h"

#include <imex_kernel.h>

/* A partition has a record for each of the last two steps: K = h f at each stage, then y. */
enum { tsrk3_stages = 3 };

static const imex_real tsrk3_nodes[] = {
    0x1.8c6ecf9680b57p-3 /* 19357073/100000000 */,
    0x1.01ce3c6388908p-1 /* 25176329/50000000 */,
    0x1.f47baef7faa2fp-1 /* 97750613/100000000 */,
};

static const imex_real tsrk3_start_nodes[] = {
    0x1.8c6ecf9680b57p-3 /* 19357073/100000000 */,
    0x1.01ce3c6388908p-1 /* 25176329/50000000 */,
    0x1.f47baef7faa2fp-1 /* 97750613/100000000 */,
};

static const size_t tsrk3_start_places[] = {0, 1, 2};
static const int tsrk3_is_implicit[] = {0, 0, 0};
static const imex_real tsrk3_lambda[] = {0};
static const imex_shift tsrk3_shifts[] = {{1, 0}};

/* The ghosts at a stage (equation 3.3a). They need nothing from the stage just before. */
IMEX_SUM void tsrk3_ghosts(size_t n, int stage, imex_real *restrict sum,
    const imex_real *restrict now, const imex_real *restrict before)
{
    const imex_real *y = before + tsrk3_stages * n, *older = now + tsrk3_stages * n;
    (void)older;
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = older[i] + (
             -0x1.6fbcd31196f1cp-2 /* 2226219121827261/6199117000000000 */ * before[i]
           + 0x1.8d7d0eb735d32p+0 /* 9625303724872671/6199117000000000 */ * before[n + i]);
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.721716c7ed94fp+0 /* 144566481/100000000 */ * (older[i] - y[i])
           + 0x1.da84ffaeb1ed5p-3 /* ~0.231698987502 */ * before[i]
           + 0x1.904eaafa9b548p-1 /* ~0.781850188343 */ * before[n + i]
           + 0x1.df0c7f0d1bea9p-1 /* ~0.935642214155 */ * before[2 * n + i]);
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.353fc999918cp+0 /* 120800457/100000000 */ * (older[i] - y[i])
           + 0x1.02aeb8aa3132ap+0 /* ~1.01047853618 */ * now[i]
           + 0x1.c092927eb0ffbp-4 /* ~0.109514782186 */ * before[i]
           + 0x1.c4bcb025e7956p-2 /* ~0.442126037897 */ * before[n + i]
           + 0x1.3f2d2673f16b2p-1 /* ~0.623391343740 */ * before[2 * n + i]);
        break;
    }
}

/* Its own values there, but for an implicit term (equation 3.3b). */
IMEX_SUM void tsrk3_known(size_t n, int stage, imex_real *restrict sum,
    const imex_real *restrict now, const imex_real *restrict before)
{
    const imex_real *y = before + tsrk3_stages * n, *older = now + tsrk3_stages * n;
    (void)older;
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.dc803d2727e22p+0 /* 186133177/100000000 */ * (older[i] - y[i])
           + 0x1.802cca55db09dp-1 /* ~0.750341723423 */ * before[i]
           + 0x1.2bbf6ff36bd1dp-1 /* ~0.585444925751 */ * before[n + i]
           + 0x1.702ff3eaa915fp-1 /* ~0.719115850825 */ * before[2 * n + i]);
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.bf1c80bf2d27p+0 /* 174652867/100000000 */ * (older[i] - y[i])
           + 0x1.4dac09f08ada5p-2 /* ~0.325851588542 */ * now[i]
           + 0x1.99eeeb66b4179p-1 /* ~0.800650936400 */ * before[i]
           + 0x1.2b7f71e82d3cp-2 /* ~0.292478351398 */ * before[n + i]
           + 0x1.a982948ed2bbcp-1 /* ~0.831074373660 */ * before[2 * n + i]);
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.6de84f09528f2p+0 /* 714663/500000 */ * (older[i] - y[i])
           + 0x1.1afc6a3c2314bp-2 /* ~0.276353511734 */ * now[i]
           + 0x1.074bc58983b64p-1 /* ~0.514249966656 */ * now[n + i]
           + 0x1.2781c2c44edc4p-1 /* ~0.577161871398 */ * before[i]
           + 0x1.05837fb6473e4p-3 /* ~0.127692220450 */ * before[n + i]
           + 0x1.d29fafb129d4cp-1 /* ~0.911374559761 */ * before[2 * n + i]);
        break;
    }
}

/* Equation 3.3d. The new solution takes the place of the older one. */
IMEX_SUM void tsrk3_update(size_t n, imex_real *restrict older, const imex_real *restrict now,
    const imex_real *restrict before)
{
    const imex_real *y = before + tsrk3_stages * n;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        older[i] = y[i] + (
             0x1.639692f4174fap-2 /* 34725408186734763/100000000000000000 */ * (older[i] - y[i])
           + 0x1.ba23cd689fc63p-2 /* ~0.431777200232 */ * now[i]
           + 0x1.3be28242249d7p-2 /* ~0.308481250083 */ * now[n + i]
           + 0x1.0ff6e1f1de0a2p-2 /* ~0.265590219867 */ * now[2 * n + i]
           + 0x1.036cbf2420bfbp-4 /* ~0.0633361307573 */ * before[i]
           + 0x1.f01f25f43e036p-3 /* ~0.242246910587 */ * before[n + i]
           + 0x1.2574f4a26d826p-5 /* ~0.0358223703401 */ * before[2 * n + i]);
}

/* The polynomial P through the K of the last step, in units of that step and from its end. */
static const imex_real tsrk3_inverse_gaps[] = {
    -0x1.9cf6483a1069dp+1 /* 20000000/6199117 */, -0x1.0e0dc8cbb699ap+1 /* 20000000/9479591 */,
    -0x1.468eb9a017168p+0 /* 5000000/3919677 */,
};

static const imex_real tsrk3_basis[] = {
    1,
    0x1.708a2100aba18p-6 /* 2249387/100000000 */, 1,
    0x1.6df0b0c972ab7p-7 /* 55838042839677/5000000000000000 */, 0x1.09b614a47ccc8p-1 /* 51896729/100000000 */, 1,
};

static const imex_real tsrk3_integrals[] = {
    1,
    0x1.708a2100aba18p-6 /* 2249387/100000000 */, 0x1p-1 /* 1/2 */,
    0x1.6df0b0c972ab7p-7 /* 55838042839677/5000000000000000 */, 0x1.09b614a47ccc8p-2 /* 51896729/200000000 */, 0x1.5555555555555p-2 /* 1/3 */,
};

static const imex_history tsrk3_history = {3, tsrk3_inverse_gaps, tsrk3_basis, tsrk3_integrals};

static const imex_real tsrk3_past_nodes[] = {
    -0x1.9ce44c1a5fd2ap-1 /* 80642927/100000000 */,
    -0x1.fc638738eedefp-2 /* 24823671/50000000 */,
    -0x1.708a2100aba18p-6 /* 2249387/100000000 */,
};

/* With steps r times as long, y_(n-2) would lie at -r, and K_j would be r P(r (c_j - 1)). */
static void tsrk3_rescale(size_t n, imex_real r, imex_real *record, imex_real *older)
{
    imex_real weights[1 + tsrk3_stages][tsrk3_stages] = {{0}};
    imex_history_sum sums[1 + tsrk3_stages] = {{older + tsrk3_stages * n, record + tsrk3_stages * n, NULL, weights[0]}};
    imex_history_weigh(&tsrk3_history, -r, 1, 0, weights[0]);
    for (size_t k = 0; k < tsrk3_stages; k++) {
        imex_history_weigh(&tsrk3_history, r * tsrk3_past_nodes[k], 0, r, weights[1 + k]);
        sums[1 + k] = (imex_history_sum){record + k * n, NULL, NULL, weights[1 + k]};
    }
    imex_history_add(&(imex_history_pass){&tsrk3_history, n, record, NULL, 0, sums, 1 + tsrk3_stages}, 0, n);
}

/* The quadrature of the new K, less that of P over this step.
 * The update is no stage, so nothing damps its stiff errors, and they are not filtered. */
IMEX_SUM void tsrk3_estimate(size_t n, imex_real *restrict estimate, const imex_real *restrict now,
    const imex_real *restrict before)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        estimate[i] = (
             0x1.6648a528634b7p-2 /* 1275259453519031/3644780448781350 */ * now[i]
           + 0x1.b709ae50245b8p-2 /* 1889655645092753/4407382029086025 */ * now[n + i]
           + 0x1.c55b590ef0b21p-3 /* 1233790289975051/5573540221816050 */ * now[2 * n + i]
           - 0x1.3e2adc4e86e79p+1 /* 9059768803519031/3644780448781350 */ * before[i]
           + 0x1.4daa8ce28def6p+2 /* 22978038554907247/4407382029086025 */ * before[n + i]
           - 0x1.dd2a3d7694f73p+1 /* 20777330639975051/5573540221816050 */ * before[2 * n + i]);
}

static imex_status tsrk3_solve(imex_worker *worker, const imex_task *task, imex_real t, size_t offset)
{
    const imex_stages stage = {
        .count = 1,
        .times = &t,
        .known = task->scratch,
        .has_guesses = 1,
        .values = task->scratch + task->size,
        .slopes = task->record + offset,
        .explicit_scale = tsrk3_lambda[0],
    };
    imex_copy(stage.slopes, task->before + offset, task->size);
    return imex_solve_stages(worker, &stage);
}

static imex_status tsrk3_round(imex_worker *worker, const imex_round *round)
{
    const imex_task *task = round->task;
    const size_t n = task->size, offset = (size_t)round->index * n;
    const imex_real t = imex_stage_time(task, tsrk3_nodes[round->index]);
    tsrk3_ghosts(round->ghost_count, round->index, round->ghosts, round->ghost_record, round->ghost_before);
    tsrk3_known(n, round->index, task->scratch, task->record, task->before);
    const imex_status status = tsrk3_is_implicit[round->index] ? tsrk3_solve(worker, task, t, offset)
        : imex_evaluate_slope(worker, t, task->scratch, task->record + offset);
    if (status || round->index + 1 < tsrk3_stages)
        return status;
    tsrk3_update(n, task->record + tsrk3_stages * n, task->record, task->before);
    if (task->estimate)
        tsrk3_estimate(n, task->estimate, task->record, task->before);
    return IMEX_OK;
}

/* The first step comes from the runtime, with the stages from which its K follow (Remark 2.1). */
static imex_status tsrk3_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size;
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    for (size_t k = 0; k < tsrk3_stages && !status && start.phase == IMEX_STARTED; k++) {
        const size_t place = tsrk3_start_places[k] * n;
        imex_real *K = task->record + (1 + k) * n;
        status = imex_evaluate_explicit(worker, imex_stage_time(task, tsrk3_nodes[k]), start.values + place, K);
        for (size_t j = 0; j < n; j++)
            K[j] = task->h * K[j] + start.slopes[place + j];
    }
    imex_copy(task->record + (1 + tsrk3_stages) * n, task->before, n);
    return status;
}

const imex_method tsrk3 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "tsrk3",
    .order = 3,
    .tasks = 1,
    .record_vectors = 2 + tsrk3_stages,
    .scratch_vectors = 2,
    .unknown_vectors = 1,
    .matrices = 1,
    .shift_count = 1,
    .shifts = tsrk3_shifts,
    .scale_count = 1,
    .scales = tsrk3_lambda,
    .start_node_count = tsrk3_stages,
    .start_nodes = tsrk3_start_nodes,
    .step = tsrk3_step,
    .rounds = tsrk3_stages,
    .lag = 2,
    .round = tsrk3_round,
    .has_estimate = 1,
    .estimate_order = 3,
    .hold_steps = 8,
    .rescale = tsrk3_rescale,
};
