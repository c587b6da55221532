/* imexgen emit tsrk4:variant=local --name tsrk4_local
 *
 * Stage-local partitioned two-step Runge-Kutta method of order 4, after Tranquilli,
 * Ricketson, Haut and Hittinger, "Stage-local partitioned two-step Runge-Kutta methods".
 * The unrolled sums hold 64 multiplications for each component. Generated code: do not edit. */
#include "tsrk4_local.h"

#include <imex_kernel.h>

/* A partition has a record for each of the last two steps: K = h f at each stage, then y. */
enum { tsrk4_local_stages = 4 };

static const imex_real tsrk4_local_nodes[] = {
    0x1.322f2734f82f5p-15 /* 73/2000000 */,
    0x1.239d2f504fa3bp-2 /* 2847793/10000000 */,
    0x1.2f8d1b3108e18p-1 /* 59287343/100000000 */,
    0x1.ca1d47b97d0edp-1 /* 11184433/12500000 */,
};

static const imex_real tsrk4_local_start_nodes[] = {
    0x1.322f2734f82f5p-15 /* 73/2000000 */,
    0x1.239d2f504fa3bp-2 /* 2847793/10000000 */,
    0x1.2f8d1b3108e18p-1 /* 59287343/100000000 */,
    0x1.ca1d47b97d0edp-1 /* 11184433/12500000 */,
};

static const size_t tsrk4_local_start_places[] = {0, 1, 2, 3};
static const int tsrk4_local_is_implicit[] = {1, 1, 1, 1};
static const imex_real tsrk4_local_lambda[] = {0x1.212a96049aa19p-1 /* ~0.564778030455 */};
static const imex_shift tsrk4_local_shifts[] = {{1, 0}};

/* The ghosts at a stage (equation 3.3a). They need nothing from the stage just before. */
IMEX_SUM void tsrk4_local_ghosts(size_t n, int stage, imex_real *restrict sum,
    const imex_real *restrict now, const imex_real *restrict before)
{
    const imex_real *y = before + tsrk4_local_stages * n, *older = now + tsrk4_local_stages * n;
    (void)older;
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = older[i] + (
             0x1.8052f1229fb1fp-2 /* 84474236973681511423/225074729855472000000 */ * before[i]
           - 0x1.aee382281c33dp-2 /* 29531894982602433897/70182068191811200000 */ * before[n + i]
           + 0x1.0ba6889fad8a7p+0 /* 2546159113640317867/2435327709069612000 */ * before[2 * n + i]);
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.b1e91d0f85592p-2 /* 21187041/50000000 */ * (older[i] - y[i])
           + 0x1.7ac963656ec6cp-2 /* ~0.369908860270 */ * before[i]
           - 0x1.1d33ba58ea0c1p-1 /* ~0.557035277704 */ * before[n + i]
           + 0x1.66161857686dp-2 /* ~0.349693661056 */ * before[2 * n + i]
           + 0x1.178722aa68f09p-1 /* ~0.545952876379 */ * before[3 * n + i]);
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.f866d57715604p-2 /* 24628989/50000000 */ * (older[i] - y[i])
           + 0x1.e59f2d17de491p-2 /* ~0.474240021307 */ * now[i]
           + 0x1.997a7b5a2e62cp-2 /* ~0.399881293658 */ * before[i]
           + 0x1.f9352a11ca44p-5 /* ~0.0616708585424 */ * before[n + i]
           - 0x1.4a05578fb16c3p+0 /* ~1.28914401301 */ * before[2 * n + i]
           + 0x1.70558718e9b7ep+0 /* ~1.43880504950 */ * before[3 * n + i]);
        break;
    case 3:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             0x1.cbafa117e8292p-2 /* 2805701/6250000 */ * (older[i] - y[i])
           + 0x1.b14a1b21749ecp-5 /* ~0.0528917817970 */ * now[i]
           + 0x1.74311f9076bfp-1 /* ~0.726937281022 */ * now[n + i]
           + 0x1.2709803b61f47p-1 /* ~0.576244361161 */ * before[i]
           + 0x1.5c9c3c76a5227p-3 /* ~0.170219871875 */ * before[n + i]
           - 0x1.1292ad11a5a51p+1 /* ~2.14510119783 */ * before[2 * n + i]
           + 0x1.f664bdf83738ep+0 /* ~1.96247470198 */ * before[3 * n + i]);
        break;
    }
}

/* Its own values there, but for an implicit term (equation 3.3b). */
IMEX_SUM void tsrk4_local_known(size_t n, int stage, imex_real *restrict sum,
    const imex_real *restrict now, const imex_real *restrict before)
{
    const imex_real *y = before + tsrk4_local_stages * n, *older = now + tsrk4_local_stages * n;
    (void)older;
    switch (stage) {
    case 0:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             -0x1.0fc5a18a53d67p-1 /* 13270117/25000000 */ * (older[i] - y[i])
           + 0x1.231b920498646p-3 /* ~0.142142430082 */ * before[i]
           - 0x1.bce4c0cdc967ep-1 /* ~0.868932747956 */ * before[n + i]
           + 0x1.acb48245917d2p-1 /* ~0.837314673416 */ * before[2 * n + i]
           - 0x1.34c10a659fe94p+0 /* ~1.20607056600 */ * before[3 * n + i]);
        break;
    case 1:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             -0x1.ad8afd9f7d894p-3 /* 1310861/6250000 */ * (older[i] - y[i])
           + 0x1.48011fe116d4dp-2 /* ~0.320316789735 */ * now[i]
           - 0x1.b138e511f3c3dp-4 /* ~0.105767149739 */ * before[i]
           - 0x1.018b0d64c865fp-1 /* ~0.503014010003 */ * before[n + i]
           + 0x1.a9d323a83078p+0 /* ~1.66337797981 */ * before[2 * n + i]
           - 0x1.dd59b57f1bd7p+0 /* ~1.86465010026 */ * before[3 * n + i]);
        break;
    case 2:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             -0x1.3ce4425f4b142p-2 /* 30946449/100000000 */ * (older[i] - y[i])
           + 0x1.e5c5dba13b0a3p-2 /* ~0.474387580600 */ * now[i]
           - 0x1.12218f04fff12p-2 /* ~0.267706141167 */ * now[n + i]
           - 0x1.4871da82cbaep-5 /* ~0.0400933521072 */ * before[i]
           - 0x1.d835cd6bb0aebp-1 /* ~0.922285479923 */ * before[n + i]
           + 0x1.ea1c1f1f81166p+0 /* ~1.91449160117 */ * before[2 * n + i]
           - 0x1.70ae8abe3ccdp+0 /* ~1.44016329903 */ * before[3 * n + i]);
        break;
    case 3:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = y[i] + (
             -0x1.99feb0ca8dad5p-2 /* 40038563/100000000 */ * (older[i] - y[i])
           + 0x1.6103846385ad4p-2 /* ~0.344739979338 */ * now[i]
           + 0x1.3ff1dd7fdbb35p-4 /* ~0.0781115200350 */ * now[n + i]
           - 0x1.a412381637ee8p-6 /* ~0.0256391093943 */ * now[2 * n + i]
           - 0x1.2bc987be92777p-2 /* ~0.292760964400 */ * before[i]
           - 0x1.be31f103c6061p-1 /* ~0.871474773131 */ * before[n + i]
           + 0x1.3ff929f3cac05p+1 /* ~2.49979137806 */ * before[2 * n + i]
           - 0x1.cd9d02dec65b3p+0 /* ~1.80317705096 */ * before[3 * n + i]);
        break;
    }
}

/* Equation 3.3d. The new solution takes the place of the older one. */
IMEX_SUM void tsrk4_local_update(size_t n, imex_real *restrict older, const imex_real *restrict now,
    const imex_real *restrict before)
{
    const imex_real *y = before + tsrk4_local_stages * n;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        older[i] = y[i] + (
             -0x1.d33d2148a50a6p-3 /* 11407197/50000000 */ * (older[i] - y[i])
           + 0x1.6b63f76ac731bp-2 /* ~0.354873529331 */ * now[i]
           - 0x1.61e35db650385p-6 /* ~0.0215996184500 */ * now[n + i]
           + 0x1.4ed23cb986d35p-5 /* ~0.0408717332868 */ * now[2 * n + i]
           + 0x1.aa716de39d99cp-2 /* ~0.416448323267 */ * now[3 * n + i]
           + 0x1.d7314747217ecp-4 /* ~0.115037229947 */ * before[i]
           - 0x1.89841f1578255p-3 /* ~0.192146532862 */ * before[n + i]
           - 0x1.5f43319d58359p-1 /* ~0.686059523065 */ * before[2 * n + i]
           + 0x1.7d260ca2907b4p-1 /* ~0.744430918545 */ * before[3 * n + i]);
}

/* The polynomial P through the K of the last step, in units of that step and from its end. */
static const imex_real tsrk4_local_inverse_gaps[] = {
    -0x1.c1874ae889816p+1 /* 2500000/711857 */, -0x1.9f751b19ccad2p+1 /* 100000000/30809413 */, -0x1.a80201d91e081p+1 /* 100000000/30188121 */,
    -0x1.afd26b68e606ap+0 /* 100000000/59283693 */, -0x1.a3b068b333a98p+0 /* 50000000/30498767 */,
    -0x1.1e1fa610e48fdp+0 /* 50000000/44735907 */,
};

static const imex_real tsrk4_local_basis[] = {
    1,
    0x1.af15c2341789bp-4 /* 1315567/12500000 */, 1,
    0x1.5f0326c6b2ec7p-5 /* 53560228031519/1250000000000000 */, 0x1.06559d157a0fcp-1 /* 51237193/100000000 */, 1,
    0x1.f61a401c3a132p-6 /* 383073837848626412433/12500000000000000000000 */, 0x1.a3216cbd686d1p-2 /* 2046535964300831/5000000000000000 */, 0x1.3a4382b6a91efp+0 /* 122759263/100000000 */, 1,
};

static const imex_real tsrk4_local_integrals[] = {
    1,
    0x1.af15c2341789bp-4 /* 1315567/12500000 */, 0x1p-1 /* 1/2 */,
    0x1.5f0326c6b2ec7p-5 /* 53560228031519/1250000000000000 */, 0x1.06559d157a0fcp-2 /* 51237193/200000000 */, 0x1.5555555555555p-2 /* 1/3 */,
    0x1.f61a401c3a132p-6 /* 383073837848626412433/12500000000000000000000 */, 0x1.a3216cbd686d1p-3 /* 2046535964300831/10000000000000000 */, 0x1.a304ae48e17eap-2 /* 122759263/300000000 */, 0x1p-2 /* 1/4 */,
};

static const imex_history tsrk4_local_history = {4, tsrk4_local_inverse_gaps, tsrk4_local_basis, tsrk4_local_integrals};

static const imex_real tsrk4_local_past_nodes[] = {
    -0x1.fffb3743632c2p-1 /* 1999927/2000000 */,
    -0x1.6e316857d82e3p-1 /* 7152207/10000000 */,
    -0x1.a0e5c99dee3d1p-2 /* 40712657/100000000 */,
    -0x1.af15c2341789bp-4 /* 1315567/12500000 */,
};

/* With steps r times as long, y_(n-2) would lie at -r, and K_j would be r P(r (c_j - 1)). */
static void tsrk4_local_rescale(size_t n, imex_real r, imex_real *record, imex_real *older)
{
    imex_real weights[1 + tsrk4_local_stages][tsrk4_local_stages] = {{0}};
    imex_history_sum sums[1 + tsrk4_local_stages] = {{older + tsrk4_local_stages * n, record + tsrk4_local_stages * n, NULL, weights[0]}};
    imex_history_weigh(&tsrk4_local_history, -r, 1, 0, weights[0]);
    for (size_t k = 0; k < tsrk4_local_stages; k++) {
        imex_history_weigh(&tsrk4_local_history, r * tsrk4_local_past_nodes[k], 0, r, weights[1 + k]);
        sums[1 + k] = (imex_history_sum){record + k * n, NULL, NULL, weights[1 + k]};
    }
    imex_history_add(&(imex_history_pass){&tsrk4_local_history, n, record, NULL, 0, sums, 1 + tsrk4_local_stages}, 0, n);
}

/* The quadrature of the new K, less that of P over this step.
 * The update is no stage, so nothing damps its stiff errors, and they are not filtered. */
IMEX_SUM void tsrk4_local_estimate(size_t n, imex_real *restrict estimate, const imex_real *restrict now,
    const imex_real *restrict before)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        estimate[i] = (
             0x1.91a5c13dd3a32p-4 /* 555380477582237012701/5663768727861291843621 */ * now[i]
           + 0x1.726dff7525a59p-2 /* 241971538020894745565/668895795425050342747 */ * now[n + i]
           + 0x1.24f2a8392e413p-2 /* 47322361872562579244000/165415427001104050077867 */ * now[2 * n + i]
           + 0x1.0435e80237308p-2 /* 31399363573290988027375/123565111607299149296847 */ * now[3 * n + i]
           + 0x1.7b0a2674cb4fp+2 /* 4791948464953427926757/809109818265898834803 */ * before[i]
           - 0x1.414b1e75860efp+4 /* 13431989173643022245565/668895795425050342747 */ * before[n + i]
           + 0x1.906d7ab61a8fp+4 /* 25713086690973437396000/1027425012429217702347 */ * before[2 * n + i]
           - 0x1.7bc9cbbb8ea7ap+3 /* 63761656721946695131625/5372396156839093447689 */ * before[3 * n + i]);
}

static imex_status tsrk4_local_solve(imex_worker *worker, const imex_task *task, imex_real t, size_t offset)
{
    const imex_stages stage = {
        .count = 1,
        .times = &t,
        .known = task->scratch,
        .has_guesses = 1,
        .values = task->scratch + task->size,
        .slopes = task->record + offset,
        .explicit_scale = tsrk4_local_lambda[0],
    };
    imex_copy(stage.slopes, task->before + offset, task->size);
    return imex_solve_stages(worker, &stage);
}

static imex_status tsrk4_local_round(imex_worker *worker, const imex_round *round)
{
    const imex_task *task = round->task;
    const size_t n = task->size, offset = (size_t)round->index * n;
    const imex_real t = imex_stage_time(task, tsrk4_local_nodes[round->index]);
    tsrk4_local_ghosts(round->ghost_count, round->index, round->ghosts, round->ghost_record, round->ghost_before);
    tsrk4_local_known(n, round->index, task->scratch, task->record, task->before);
    const imex_status status = tsrk4_local_is_implicit[round->index] ? tsrk4_local_solve(worker, task, t, offset)
        : imex_evaluate_slope(worker, t, task->scratch, task->record + offset);
    if (status || round->index + 1 < tsrk4_local_stages)
        return status;
    tsrk4_local_update(n, task->record + tsrk4_local_stages * n, task->record, task->before);
    if (task->estimate)
        tsrk4_local_estimate(n, task->estimate, task->record, task->before);
    return IMEX_OK;
}

/* The first step comes from the runtime, with the stages from which its K follow (Remark 2.1). */
static imex_status tsrk4_local_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size;
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    for (size_t k = 0; k < tsrk4_local_stages && !status && start.phase == IMEX_STARTED; k++) {
        const size_t place = tsrk4_local_start_places[k] * n;
        imex_real *K = task->record + (1 + k) * n;
        status = imex_evaluate_explicit(worker, imex_stage_time(task, tsrk4_local_nodes[k]), start.values + place, K);
        for (size_t j = 0; j < n; j++)
            K[j] = task->h * K[j] + start.slopes[place + j];
    }
    imex_copy(task->record + (1 + tsrk4_local_stages) * n, task->before, n);
    return status;
}

const imex_method tsrk4_local = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "tsrk4:variant=local",
    .order = 4,
    .tasks = 1,
    .record_vectors = 2 + tsrk4_local_stages,
    .scratch_vectors = 2,
    .unknown_vectors = 1,
    .matrices = 1,
    .shift_count = 1,
    .shifts = tsrk4_local_shifts,
    .scale_count = 1,
    .scales = tsrk4_local_lambda,
    .start_node_count = tsrk4_local_stages,
    .start_nodes = tsrk4_local_start_nodes,
    .step = tsrk4_local_step,
    .rounds = tsrk4_local_stages,
    .lag = 2,
    .round = tsrk4_local_round,
    .has_estimate = 1,
    .estimate_order = 4,
    .hold_steps = 8,
    .rescale = tsrk4_local_rescale,
};
