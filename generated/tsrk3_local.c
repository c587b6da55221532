/* imexgen emit tsrk3:variant=local --name tsrk3_local
 *
 * Stage-local partitioned two-step Runge-Kutta method of order 3, after Tranquilli,
 * Ricketson, Haut and Hittinger, "Stage-local partitioned two-step Runge-Kutta methods".
 * The unrolled sums hold 39 multiplications for each component. Generated code: do not edit. */
#include "tsrk3_local.h"

#include <imex_kernel.h>

/* A partition has a record for each of the last two steps: K = h f at each stage, then y. */
enum { tsrk3_local_stages = 3 };

static const imex_real tsrk3_local_nodes[] = {
    0x1.38a1557ab0cb4p-3 /* 15265147/100000000 */,
    0x1.d0b378120a6eap-1 /* 22690481/25000000 */,
    0x1.4ace04854ad81p-6 /* 7887/390625 */,
};

static const imex_real tsrk3_local_start_nodes[] = {
    0x1.4ace04854ad81p-6 /* 7887/390625 */,
    0x1.38a1557ab0cb4p-3 /* 15265147/100000000 */,
    0x1.d0b378120a6eap-1 /* 22690481/25000000 */,
};

static const size_t tsrk3_local_start_places[] = {1, 2, 0};
static const int tsrk3_local_is_implicit[] = {1, 1, 1};
static const imex_real tsrk3_local_lambda[] = {0x1.6f408d0d35047p-1 /* ~0.717289359915 */};
static const imex_shift tsrk3_local_shifts[] = {{1, 0}};

/* The ghosts at a stage (equation 3.3a). They need nothing from the stage just before. */
IMEX_SUM void tsrk3_local_ghosts(size_t n, int stage, imex_real *restrict sum,
    const imex_real *restrict now, const imex_real *restrict before)
{
    const imex_real *y = before + tsrk3_local_stages * n, *older = now + tsrk3_local_stages * n;
    (void)older;
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = older[i] + (
             0x1.02f8c80a02038p-1 /* 7637318910794047/15099355400000000 */ * before[i]
           + 0x1.4b2f8d54aa2f5p-1 /* 9766975287068391/15099355400000000 */ * before[n + i]);
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             -0x1.afde8b103ee77p+0 /* 168698949/100000000 */ * (older[i] - y[i])
           + 0x1.89704a6844d27p-1 /* ~0.768434834698 */ * before[i]
           + 0x1.c1f8f7ad63072p-2 /* ~0.439426298101 */ * before[n + i]
           - 0x1.fcbb3226b4db2p+0 /* ~1.98723138280 */ * before[2 * n + i]);
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.9895d4be07e3p-1 /* 19950453/25000000 */ * (older[i] - y[i])
           - 0x1.270563e1f969ap-2 /* ~0.288106499355 */ * now[i]
           + 0x1.3110d5c4cffecp-2 /* ~0.297915783060 */ * before[i]
           + 0x1.8dea5dc199febp-1 /* ~0.777178697474 */ * before[n + i]
           + 0x1.ff85c5e59e0e1p-6 /* ~0.0312208588207 */ * before[2 * n + i]);
        break;
    }
}

/* Its own values there, but for an implicit term (equation 3.3b). */
IMEX_SUM void tsrk3_local_known(size_t n, int stage, imex_real *restrict sum,
    const imex_real *restrict now, const imex_real *restrict before)
{
    const imex_real *y = before + tsrk3_local_stages * n, *older = now + tsrk3_local_stages * n;
    (void)older;
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.033877ab32485p+1 /* 8100643/4000000 */ * (older[i] - y[i])
           + 0x1.d6bb8503e1d16p-1 /* ~0.919399410938 */ * before[i]
           + 0x1.cad8cd341dba4p-3 /* ~0.224046328690 */ * before[n + i]
           + 0x1.44afdd5aae1f6p-2 /* ~0.317077120456 */ * before[2 * n + i]);
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.3b271d90b498ap+1 /* 246213121/100000000 */ * (older[i] - y[i])
           + 0x1.abc3bcab89c69p-1 /* ~0.835477729740 */ * now[i]
           + 0x1.749b7c4777d9cp-1 /* ~0.727748759960 */ * before[i]
           + 0x1.8daa726a94ea9p-4 /* ~0.0970863789929 */ * before[n + i]
           + 0x1.fbfada07538f2p-1 /* ~0.992148221392 */ * before[2 * n + i]);
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.014954b2b4c8ap+1 /* 100502519/50000000 */ * (older[i] - y[i])
           + 0x1.30ad4ce05463ap-2 /* ~0.297536088173 */ * now[i]
           - 0x1.e168c32c190a6p-3 /* ~0.235063099654 */ * now[n + i]
           + 0x1.dd5d00bc8947bp-1 /* ~0.932350180640 */ * before[i]
           + 0x1.20e2506494a9p-2 /* ~0.282113319529 */ * before[n + i]
           + 0x1.270974dd0e968p-5 /* ~0.0360152513972 */ * before[2 * n + i]);
        break;
    }
}

/* Equation 3.3d. The new solution takes the place of the older one. */
IMEX_SUM void tsrk3_local_update(size_t n, imex_real *restrict older, const imex_real *restrict now,
    const imex_real *restrict before)
{
    const imex_real *y = before + tsrk3_local_stages * n;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        older[i] = y[i] + (
             0x1.46f61de1e8a6cp-2 /* 3192982358106409/10000000000000000 */ * (older[i] - y[i])
           + 0x1.7f8bbeb69247ap-3 /* ~0.187278261134 */ * now[i]
           + 0x1.c301d7aeffacep-2 /* ~0.440436716133 */ * now[n + i]
           + 0x1.7c78b25b2feb4p-2 /* ~0.371554171386 */ * now[2 * n + i]
           + 0x1.421f30ee3208dp-7 /* ~0.00983037842924 */ * before[i]
           + 0x1.f446c2e40f9dbp-3 /* ~0.244275591454 */ * before[n + i]
           + 0x1.0e05660bda2efp-4 /* ~0.0659231172737 */ * before[2 * n + i]);
}

/* The polynomial P through the K of the last step, in units of that step and from its end. */
static const imex_real tsrk3_local_inverse_gaps[] = {
    -0x1.53165acb0ac68p+0 /* 100000000/75496777 */, 0x1.20795402e2024p+0 /* 25000000/22185713 */,
    0x1.e3297864138d7p+2 /* 4000000/529843 */,
};

static const imex_real tsrk3_local_basis[] = {
    1,
    0x1.f5a98fdbd5a94p-1 /* 382738/390625 */, 1,
    0x1.72c0687b2e335p-4 /* 441970341511/4882812500000 */, 0x1.127b0be4e59d5p+0 /* 26804751/25000000 */, 1,
};

static const imex_real tsrk3_local_integrals[] = {
    1,
    0x1.f5a98fdbd5a94p-1 /* 382738/390625 */, 0x1p-1 /* 1/2 */,
    0x1.72c0687b2e335p-4 /* 441970341511/4882812500000 */, 0x1.127b0be4e59d5p-1 /* 26804751/50000000 */, 0x1.5555555555555p-2 /* 1/3 */,
};

static const imex_history tsrk3_local_history = {3, tsrk3_local_inverse_gaps, tsrk3_local_basis, tsrk3_local_integrals};

static const imex_real tsrk3_local_past_nodes[] = {
    -0x1.b1d7aaa153cd3p-1 /* 84734853/100000000 */,
    -0x1.7a643f6fac8b4p-4 /* 2309519/25000000 */,
    -0x1.f5a98fdbd5a94p-1 /* 382738/390625 */,
};

/* With steps r times as long, y_(n-2) would lie at -r, and K_j would be r P(r (c_j - 1)). */
static void tsrk3_local_rescale(size_t n, imex_real r, imex_real *record, imex_real *older)
{
    imex_real weights[1 + tsrk3_local_stages][tsrk3_local_stages] = {{0}};
    imex_history_sum sums[1 + tsrk3_local_stages] = {{older + tsrk3_local_stages * n, record + tsrk3_local_stages * n, NULL, weights[0]}};
    imex_history_weigh(&tsrk3_local_history, -r, 1, 0, weights[0]);
    for (size_t k = 0; k < tsrk3_local_stages; k++) {
        imex_history_weigh(&tsrk3_local_history, r * tsrk3_local_past_nodes[k], 0, r, weights[1 + k]);
        sums[1 + k] = (imex_history_sum){record + k * n, NULL, NULL, weights[1 + k]};
    }
    imex_history_add(&(imex_history_pass){&tsrk3_local_history, n, record, NULL, 0, sums, 1 + tsrk3_local_stages}, 0, n);
}

/* The quadrature of the new K, less that of P over this step.
 * The update is no stage, so nothing damps its stiff errors, and they are not filtered. */
IMEX_SUM void tsrk3_local_estimate(size_t n, imex_real *restrict estimate, const imex_real *restrict now,
    const imex_real *restrict before)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        estimate[i] = (
             0x1.1f56ff79683b7p+0 /* 3367384821756416/3000107911200825 */ * now[i]
           + 0x1.7e17a832dc42fp-2 /* 1874957860662688/5024849480841003 */ * now[n + i]
           - 0x1.fb73a6187d30cp-2 /* 436894578602879/881620854979425 */ * now[2 * n + i]
           + 0x1.332bc626d3341p+3 /* 28798316378243584/3000107911200825 */ * before[i]
           - 0x1.8cd7494f68641p+1 /* 15578641435662688/5024849480841003 */ * before[n + i]
           - 0x1.dfebe7a5f2362p+2 /* 6611075096397121/881620854979425 */ * before[2 * n + i]);
}

static imex_status tsrk3_local_solve(imex_worker *worker, const imex_task *task, imex_real t, size_t offset)
{
    const imex_stages stage = {
        .count = 1,
        .times = &t,
        .known = task->scratch,
        .has_guesses = 1,
        .values = task->scratch + task->size,
        .slopes = task->record + offset,
        .explicit_scale = tsrk3_local_lambda[0],
    };
    imex_copy(stage.slopes, task->before + offset, task->size);
    return imex_solve_stages(worker, &stage);
}

static imex_status tsrk3_local_round(imex_worker *worker, const imex_round *round)
{
    const imex_task *task = round->task;
    const size_t n = task->size, offset = (size_t)round->index * n;
    const imex_real t = imex_stage_time(task, tsrk3_local_nodes[round->index]);
    tsrk3_local_ghosts(round->ghost_count, round->index, round->ghosts, round->ghost_record, round->ghost_before);
    tsrk3_local_known(n, round->index, task->scratch, task->record, task->before);
    const imex_status status = tsrk3_local_is_implicit[round->index] ? tsrk3_local_solve(worker, task, t, offset)
        : imex_evaluate_slope(worker, t, task->scratch, task->record + offset);
    if (status || round->index + 1 < tsrk3_local_stages)
        return status;
    tsrk3_local_update(n, task->record + tsrk3_local_stages * n, task->record, task->before);
    if (task->estimate)
        tsrk3_local_estimate(n, task->estimate, task->record, task->before);
    return IMEX_OK;
}

/* The first step comes from the runtime, with the stages from which its K follow (Remark 2.1). */
static imex_status tsrk3_local_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size;
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    for (size_t k = 0; k < tsrk3_local_stages && !status && start.phase == IMEX_STARTED; k++) {
        const size_t place = tsrk3_local_start_places[k] * n;
        imex_real *K = task->record + (1 + k) * n;
        status = imex_evaluate_explicit(worker, imex_stage_time(task, tsrk3_local_nodes[k]), start.values + place, K);
        for (size_t j = 0; j < n; j++)
            K[j] = task->h * K[j] + start.slopes[place + j];
    }
    imex_copy(task->record + (1 + tsrk3_local_stages) * n, task->before, n);
    return status;
}

const imex_method tsrk3_local = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "tsrk3:variant=local",
    .order = 3,
    .tasks = 1,
    .record_vectors = 2 + tsrk3_local_stages,
    .scratch_vectors = 2,
    .unknown_vectors = 1,
    .matrices = 1,
    .shift_count = 1,
    .shifts = tsrk3_local_shifts,
    .scale_count = 1,
    .scales = tsrk3_local_lambda,
    .start_node_count = tsrk3_local_stages,
    .start_nodes = tsrk3_local_start_nodes,
    .step = tsrk3_local_step,
    .rounds = tsrk3_local_stages,
    .lag = 2,
    .round = tsrk3_local_round,
    .has_estimate = 1,
    .estimate_order = 3,
    .hold_steps = 8,
    .rescale = tsrk3_local_rescale,
};
