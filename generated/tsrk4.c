/* imexgen emit tsrk4
 *
 * Stage-local partitioned two-step Runge-Kutta method of order 4, after Tranquilli,
 * Ricketson, Haut and Hittinger, "Stage-local partitioned two-step Runge-Kutta methods".
 * The unrolled sums hold 64 multiplications for each component. Generated code: do not edit. */
#include "tsrk4.h"

#include <imex_kernel.h>

/* A partition has a record for each of the last two steps: K = h f at each stage, then y. */
enum { tsrk4_stages = 4 };

static const imex_real tsrk4_nodes[] = {
    0x1.37eb694513049p-6 /* 951903/50000000 */,
    0x1.02762fb21f4c7p-1 /* 25240397/50000000 */,
    0x1.5ba71b0c75da2p-1 /* 67900929/100000000 */,
    0x1.ee7e90d4a406bp-1 /* 96580937/100000000 */,
};

static const imex_real tsrk4_start_nodes[] = {
    0x1.37eb694513049p-6 /* 951903/50000000 */,
    0x1.02762fb21f4c7p-1 /* 25240397/50000000 */,
    0x1.5ba71b0c75da2p-1 /* 67900929/100000000 */,
    0x1.ee7e90d4a406bp-1 /* 96580937/100000000 */,
};

static const size_t tsrk4_start_places[] = {0, 1, 2, 3};
static const int tsrk4_is_implicit[] = {0, 0, 0, 0};
static const imex_real tsrk4_lambda[] = {0};
static const imex_shift tsrk4_shifts[] = {{1, 0}};

/* The ghosts at a stage (equation 3.3a). They need nothing from the stage just before. */
IMEX_SUM void tsrk4_ghosts(size_t n, int stage, imex_real *restrict sum,
    const imex_real *restrict now, const imex_real *restrict before)
{
    const imex_real *y = before + tsrk4_stages * n, *older = now + tsrk4_stages * n;
    (void)older;
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = older[i] + (
             0x1.1711254262288p-2 /* ~0.272526342561 */ * before[i]
           - 0x1.4fe26a4cfe1cbp-5 /* 5204431455724747684229/126932653328007000000000 */ * before[n + i]
           + 0x1.9334ef4dc765bp-1 /* 8488005612063099260849/10778238677546296875000 */ * before[2 * n + i]);
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.77c36e7f399cp-2 /* 7339129/20000000 */ * (older[i] - y[i])
           + 0x1.4c01c54f85093p-2 /* ~0.324225504855 */ * before[i]
           - 0x1.3056cf73e4a8fp-1 /* ~0.594412310502 */ * before[n + i]
           - 0x1.7df2b3320467dp-6 /* ~0.0233122587161 */ * before[2 * n + i]
           + 0x1.2a4eb4abb7311p+0 /* ~1.16526345436 */ * before[3 * n + i]);
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             -0x1.5e15aee8e12a8p-2 /* 34187959/100000000 */ * (older[i] - y[i])
           + 0x1.8f867fc8d7ff6p-2 /* ~0.390161511072 */ * now[i]
           + 0x1.544095ec11d82p-2 /* ~0.332277624639 */ * before[i]
           - 0x1.f143bf8b3aa65p-1 /* ~0.971220002886 */ * before[n + i]
           - 0x1.ce84b143408bap-1 /* ~0.903356112918 */ * before[2 * n + i]
           + 0x1.7d4094c605c59p+0 /* ~1.48926668009 */ * before[3 * n + i]);
        break;
    case 3:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             -0x1.67d66de05844ep-3 /* 4392549/25000000 */ * (older[i] - y[i])
           + 0x1.8dbaccd39d10fp-2 /* ~0.388407898346 */ * now[i]
           + 0x1.eb6f8e427667fp-3 /* ~0.239958869365 */ * now[n + i]
           + 0x1.642d1c94e386bp-1 /* ~0.695656674552 */ * before[i]
           - 0x1.42c4a387eabfdp+0 /* ~1.26081296986 */ * before[n + i]
           - 0x1.c603bda82955fp+0 /* ~1.77349458080 */ * before[2 * n + i]
           + 0x1.400cd44b599dfp+1 /* ~2.50039151839 */ * before[3 * n + i]);
        break;
    }
}

/* Its own values there, but for an implicit term (equation 3.3b). */
IMEX_SUM void tsrk4_known(size_t n, int stage, imex_real *restrict sum,
    const imex_real *restrict now, const imex_real *restrict before)
{
    const imex_real *y = before + tsrk4_stages * n, *older = now + tsrk4_stages * n;
    (void)older;
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.c82154e45de31p-2 /* 8908793/20000000 */ * (older[i] - y[i])
           + 0x1.16447485584a9p-3 /* ~0.135872755355 */ * before[i]
           - 0x1.0838b7af93922p-3 /* ~0.129014430090 */ * before[n + i]
           + 0x1.eae8fdf8cd462p-2 /* ~0.479404419242 */ * before[2 * n + i]
           - 0x1.64ed0eb008effp-6 /* ~0.0217850345072 */ * before[3 * n + i]);
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             -0x1.18c90d24abb0fp-2 /* 5484089/20000000 */ * (older[i] - y[i])
           + 0x1.1a4e5a8527383p-1 /* ~0.551379040484 */ * now[i]
           + 0x1.1c34bad6638aep-3 /* ~0.138772449176 */ * before[i]
           - 0x1.36ac59661ac63p-1 /* ~0.606783670153 */ * before[n + i]
           - 0x1.522871e2e3cf3p-2 /* ~0.330232409929 */ * before[2 * n + i]
           + 0x1.e8ed64792c0dcp-2 /* ~0.477468080421 */ * before[3 * n + i]);
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             -0x1.0fa0fbb89d95dp-2 /* 13263127/50000000 */ * (older[i] - y[i])
           + 0x1.bf602f39f50c5p-2 /* ~0.436890352166 */ * now[i]
           + 0x1.5587c4f494451p-2 /* ~0.333525731495 */ * now[n + i]
           + 0x1.088bf03ee71cp-5 /* ~0.0322932903575 */ * before[i]
           - 0x1.5949b562398e3p-2 /* ~0.337195238228 */ * before[n + i]
           - 0x1.60cd93d72d0b5p-3 /* ~0.172267107968 */ * before[2 * n + i]
           + 0x1.ed911ddedff5cp-4 /* ~0.120499722178 */ * before[3 * n + i]);
        break;
    case 3:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             -0x1.336e97625cc17p-7 /* 29319/3125000 */ * (older[i] - y[i])
           + 0x1.aa5f568ae014ep-2 /* ~0.416379310824 */ * now[i]
           + 0x1.9f233c39ccb07p-2 /* ~0.405407849338 */ * now[n + i]
           + 0x1.720c8401bdb8ap-2 /* ~0.361375868422 */ * now[2 * n + i]
           + 0x1.5522d152b60e2p-5 /* ~0.0416425789205 */ * before[i]
           + 0x1.4b885f3c081b9p-5 /* ~0.0404703006791 */ * before[n + i]
           - 0x1.c524bd03e7774p-3 /* ~0.221261479074 */ * before[2 * n + i]
           - 0x1.66c1c5a06580bp-4 /* ~0.0875871391093 */ * before[3 * n + i]);
        break;
    }
}

/* Equation 3.3d. The new solution takes the place of the older one. */
IMEX_SUM void tsrk4_update(size_t n, imex_real *restrict older, const imex_real *restrict now,
    const imex_real *restrict before)
{
    const imex_real *y = before + tsrk4_stages * n;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        older[i] = y[i] + (
             0x1.10a773ccd65cfp-2 /* 13313189/50000000 */ * (older[i] - y[i])
           + 0x1.b106bef536a97p-3 /* ~0.211438648089 */ * now[i]
           + 0x1.12c43c54a7062p-1 /* ~0.536653409322 */ * now[n + i]
           + 0x1.591a1939fc50dp-3 /* ~0.168506810267 */ * now[2 * n + i]
           + 0x1.08a8975cca148p-3 /* ~0.129227812309 */ * now[3 * n + i]
           + 0x1.7f33806f82bb1p-6 /* ~0.0233887438062 */ * before[i]
           + 0x1.1f0ea6d89590bp-2 /* ~0.280329329461 */ * before[n + i]
           - 0x1.4bf3fa7091829p-5 /* ~0.0405216113473 */ * before[2 * n + i]
           - 0x1.5e48e19f8e161p-5 /* ~0.0427593619065 */ * before[3 * n + i]);
}

/* The polynomial P through the K of the last step, in units of that step and from its end. */
static const imex_real tsrk4_inverse_gaps[] = {
    -0x1.077fcef9cf1e2p+1 /* 25000000/12144247 */, -0x1.6f64157fda4b6p+2 /* 20000000/3484027 */, -0x1.be4dcdb5ceec5p+1 /* 12500000/3585001 */,
    -0x1.83e54c5f68e7fp+0 /* 100000000/65997123 */, -0x1.15a80a316efdap+1 /* 100000000/46100143 */,
    -0x1.0e648478a3f8bp+0 /* 100000000/94677131 */,
};

static const imex_real tsrk4_basis[] = {
    1,
    0x1.1816f2b5bf95p-5 /* 3419063/100000000 */, 1,
    0x1.679febbd849acp-7 /* 109748745990473/10000000000000000 */, 0x1.6bb4a83dcc3e6p-2 /* 17759067/50000000 */, 1,
    0x1.642aa52ecac4fp-8 /* 2717335380471953262219/500000000000000000000000 */, 0x1.7eaf54a0617b9p-3 /* 1868578540272077/10000000000000000 */, 0x1.b364246cc6d2bp-1 /* 4251867/5000000 */, 1,
};

static const imex_real tsrk4_integrals[] = {
    1,
    0x1.1816f2b5bf95p-5 /* 3419063/100000000 */, 0x1p-1 /* 1/2 */,
    0x1.679febbd849acp-7 /* 109748745990473/10000000000000000 */, 0x1.6bb4a83dcc3e6p-3 /* 17759067/100000000 */, 0x1.5555555555555p-2 /* 1/3 */,
    0x1.642aa52ecac4fp-8 /* 2717335380471953262219/500000000000000000000000 */, 0x1.7eaf54a0617b9p-4 /* 1868578540272077/20000000000000000 */, 0x1.2242c2f32f372p-2 /* 1417289/5000000 */, 0x1p-2 /* 1/4 */,
};

static const imex_history tsrk4_history = {4, tsrk4_inverse_gaps, tsrk4_basis, tsrk4_integrals};

static const imex_real tsrk4_past_nodes[] = {
    -0x1.f640a4b5d767ep-1 /* 49048097/50000000 */,
    -0x1.fb13a09bc1671p-2 /* 24759603/50000000 */,
    -0x1.48b1c9e7144bcp-2 /* 32099071/100000000 */,
    -0x1.1816f2b5bf95p-5 /* 3419063/100000000 */,
};

/* With steps r times as long, y_(n-2) would lie at -r, and K_j would be r P(r (c_j - 1)). */
static void tsrk4_rescale(size_t n, imex_real r, imex_real *record, imex_real *older)
{
    imex_real weights[1 + tsrk4_stages][tsrk4_stages] = {{0}};
    imex_history_sum sums[1 + tsrk4_stages] = {{older + tsrk4_stages * n, record + tsrk4_stages * n, NULL, weights[0]}};
    imex_history_weigh(&tsrk4_history, -r, 1, 0, weights[0]);
    for (size_t k = 0; k < tsrk4_stages; k++) {
        imex_history_weigh(&tsrk4_history, r * tsrk4_past_nodes[k], 0, r, weights[1 + k]);
        sums[1 + k] = (imex_history_sum){record + k * n, NULL, NULL, weights[1 + k]};
    }
    imex_history_add(&(imex_history_pass){&tsrk4_history, n, record, NULL, 0, sums, 1 + tsrk4_stages}, 0, n);
}

/* The quadrature of the new K, less that of P over this step.
 * The update is no stage, so nothing damps its stiff errors, and they are not filtered. */
IMEX_SUM void tsrk4_estimate(size_t n, imex_real *restrict estimate, const imex_real *restrict now,
    const imex_real *restrict before)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        estimate[i] = (
             0x1.6ff923b3529dbp-3 /* 27268228126329971737781/151764669414928604235822 */ * now[i]
           + 0x1.5b24dcf098af7p-1 /* 39674853213972067339643/58516134697905486050010 */ * now[n + i]
           - 0x1.e1ca63c87d529p-5 /* 484801731526310134933/8243199239944992393210 */ * now[2 * n + i]
           + 0x1.9be6017c69f95p-3 /* 18882005040010007056583/93883201956044224408398 */ * now[3 * n + i]
           + 0x1.0aa7471ab92b3p+1 /* 105386899629091292754073/50588223138309534745274 */ * before[i]
           - 0x1.6b52b2716b70ap+4 /* ~22.7076897078 */ * before[n + i]
           + 0x1.f7c5c6d021061p+4 /* 259543601503330410134933/8243199239944992393210 */ * before[2 * n + i]
           - 0x1.7b8ffa841975bp+3 /* ~11.8613255100 */ * before[3 * n + i]);
}

static imex_status tsrk4_solve(imex_worker *worker, const imex_task *task, imex_real t, size_t offset)
{
    const imex_stages stage = {
        .count = 1,
        .times = &t,
        .known = task->scratch,
        .has_guesses = 1,
        .values = task->scratch + task->size,
        .slopes = task->record + offset,
        .explicit_scale = tsrk4_lambda[0],
    };
    imex_copy(stage.slopes, task->before + offset, task->size);
    return imex_solve_stages(worker, &stage);
}

static imex_status tsrk4_round(imex_worker *worker, const imex_round *round)
{
    const imex_task *task = round->task;
    const size_t n = task->size, offset = (size_t)round->index * n;
    const imex_real t = imex_stage_time(task, tsrk4_nodes[round->index]);
    tsrk4_ghosts(round->ghost_count, round->index, round->ghosts, round->ghost_record, round->ghost_before);
    tsrk4_known(n, round->index, task->scratch, task->record, task->before);
    const imex_status status = tsrk4_is_implicit[round->index] ? tsrk4_solve(worker, task, t, offset)
        : imex_evaluate_slope(worker, t, task->scratch, task->record + offset);
    if (status || round->index + 1 < tsrk4_stages)
        return status;
    tsrk4_update(n, task->record + tsrk4_stages * n, task->record, task->before);
    if (task->estimate)
        tsrk4_estimate(n, task->estimate, task->record, task->before);
    return IMEX_OK;
}

/* The first step comes from the runtime, with the stages from which its K follow (Remark 2.1). */
static imex_status tsrk4_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size;
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    for (size_t k = 0; k < tsrk4_stages && !status && start.phase == IMEX_STARTED; k++) {
        const size_t place = tsrk4_start_places[k] * n;
        imex_real *K = task->record + (1 + k) * n;
        status = imex_evaluate_explicit(worker, imex_stage_time(task, tsrk4_nodes[k]), start.values + place, K);
        for (size_t j = 0; j < n; j++)
            K[j] = task->h * K[j] + start.slopes[place + j];
    }
    imex_copy(task->record + (1 + tsrk4_stages) * n, task->before, n);
    return status;
}

const imex_method tsrk4 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "tsrk4",
    .order = 4,
    .tasks = 1,
    .record_vectors = 2 + tsrk4_stages,
    .scratch_vectors = 2,
    .unknown_vectors = 1,
    .matrices = 1,
    .shift_count = 1,
    .shifts = tsrk4_shifts,
    .scale_count = 1,
    .scales = tsrk4_lambda,
    .start_node_count = tsrk4_stages,
    .start_nodes = tsrk4_start_nodes,
    .step = tsrk4_step,
    .rounds = tsrk4_stages,
    .lag = 2,
    .round = tsrk4_round,
    .has_estimate = 1,
    .estimate_order = 4,
    .hold_steps = 8,
    .rescale = tsrk4_rescale,
};
