/* imexgen emit dimsim4
 *
 * Parallel IMEX general linear method of order 4, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 49 multiplications for each component. Generated code: do not edit. */
#include "dimsim4.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Then come the slope that they predict for the last stage of the next step and, under step control, two
 * stages once more, each with its slope, for dense output. */
enum { dimsim4_stages = 4, dimsim4_line = 8 /* reals in a cache line */ };

static const imex_real dimsim4_nodes[] = {
    0,
    0x1.5555555555555p-2 /* 1/3 */,
    0x1.5555555555555p-1 /* 2/3 */,
    1,
};

static const imex_real dimsim4_lambda[] = {0x1.beadf308ed99ep-1 /* lambda */};
static const imex_shift dimsim4_shifts[] = {{1, 0}};

typedef struct dimsim4_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[dimsim4_stages];
    int solved, is_rescaled, ends_on_stage;
    imex_history_pass rescaling;
} dimsim4_step_data;

/* The update and the ending for m components. The large weights act on differences from the first
 * stage, so their rounding is not multiplied by the whole slope. */
IMEX_FUSED void dimsim4_combine(const dimsim4_step_data *step, size_t n, imex_real h, imex_real *record,
    size_t first, size_t m)
{
    const imex_real *f = step->f + first, *g = step->g + first, *old = step->old + first;
    const imex_real *stages = step->stages + first;
    imex_real *solution = record + first, *next = solution + n;
    if (m == dimsim4_line) {
        IMEX_FORESEE(f + 0 * n); IMEX_FORESEE(g + 0 * n); IMEX_FORESEE(old + 0 * n); IMEX_FORESEE(next + 0 * n);
        IMEX_FORESEE(f + 1 * n); IMEX_FORESEE(g + 1 * n); IMEX_FORESEE(old + 1 * n); IMEX_FORESEE(next + 1 * n);
        IMEX_FORESEE(f + 2 * n); IMEX_FORESEE(g + 2 * n); IMEX_FORESEE(old + 2 * n); IMEX_FORESEE(next + 2 * n);
        IMEX_FORESEE(f + 3 * n); IMEX_FORESEE(g + 3 * n); IMEX_FORESEE(old + 3 * n); IMEX_FORESEE(next + 3 * n);
        IMEX_FORESEE(solution); IMEX_FORESEE(next + 16 * n);
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) {
        imex_real s[dimsim4_stages], d[dimsim4_stages]; /* of h f, and of g */
        d[0] = g[i];
        s[0] = h * f[i];
        d[1] = g[n + i] - d[0];
        s[1] = h * (f[n + i] - f[i]);
        d[2] = g[2 * n + i] - d[0];
        s[2] = h * (f[2 * n + i] - f[i]);
        d[3] = g[3 * n + i] - d[0];
        s[3] = h * (f[3 * n + i] - f[i]);
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + (
             -0x1.1600be0d4fab9p+6 /* ~69.5007249908 */ * (old[n + i] - old[i])
           + 0x1.3e6014743ca19p+6 /* ~79.5938280260 */ * (old[2 * n + i] - old[i])
           - 0x1.ce2a4cdaaa7d4p+4 /* 108*lambda^3-567*lambda^2+1489/2*lambda-6259/24 */ * (old[3 * n + i] - old[i]));
        next[i] = common + (
             -0x1.520cf7126624dp-7 /* -4*lambda+7/2 */ * s[0]
           - 0x1.74f6df4897ec8p+2 /* 18*lambda^3-99*lambda^2+799/6*lambda-6761/144 */ * s[1]
           - 0x1.3b4a24f1faee7p+1 /* 18*lambda^3-81*lambda^2+529/6*lambda-3565/144 */ * s[2]
           + 0x1.2cdc6d1af52bep+2 /* 18*lambda^3-93*lambda^2+721/6*lambda-17843/432 */ * s[3]
           - 0x1.520cf7126624dp-7 /* -4*lambda+7/2 */ * d[0]
           - 0x1.09d886b88c9ddp+6 /* ~66.4614514194 */ * d[1]
           + 0x1.0be78b40c1346p+6 /* ~66.9761171453 */ * d[2]
           - 0x1.55f231f01f24p+4 /* ~21.3716296558 */ * d[3]);
        next[n + i] = common + (
             0x1.4ac4ed9cc2243p-2 /* 4*lambda-19/6 */ * s[0]
           - 0x1.5413510fb45e4p+2 /* 18*lambda^3-99*lambda^2+799/6*lambda-6835/144 */ * s[1]
           - 0x1.a42db32ade7cbp+1 /* 18*lambda^3-81*lambda^2+529/6*lambda-383/16 */ * s[2]
           + 0x1.5dbffb53d8ba1p+2 /* 18*lambda^3-93*lambda^2+721/6*lambda-17513/432 */ * s[3]
           + 0x1.4ac4ed9cc2243p-2 /* 4*lambda-19/6 */ * d[0]
           - 0x1.15bfbd6d45d1cp+6 /* ~69.4372460436 */ * d[1]
           + 0x1.1d909633653b2p+6 /* ~71.3911979704 */ * d[2]
           - 0x1.73999d2abc86ep+4 /* ~23.2250034017 */ * d[3]);
        next[2 * n + i] = common + (
             0x1.500d21790bbccp-1 /* 4*lambda-17/6 */ * s[0]
           - 0x1.310a30584c4acp+1 /* 18*lambda^3-99*lambda^2+799/6*lambda-2419/48 */ * s[1]
           - 0x1.d688a0b1e1057p+2 /* 18*lambda^3-81*lambda^2+529/6*lambda-2861/144 */ * s[2]
           + 0x1.ecdc6d1af52bep+2 /* 18*lambda^3-93*lambda^2+721/6*lambda-16547/432 */ * s[3]
           + 0x1.500d21790bbccp-1 /* 4*lambda-17/6 */ * d[0]
           - 0x1.3069ccc1d1596p+6 /* ~76.1033201489 */ * d[1]
           + 0x1.3e248056981b8p+6 /* ~79.5356458216 */ * d[2]
           - 0x1.a3931e4aa1f74p+4 /* ~26.2234175601 */ * d[3]);
        next[3 * n + i] = common + (
             0x1.fab7cc23b6677p-1 /* 4*lambda-5/2 */ * s[0]
           + 0x1.730920b768138p+2 /* -18*lambda^3+99*lambda^2-799/6*lambda+8435/144 */ * s[1]
           - 0x1.1d69449e3f5ddp+4 /* 18*lambda^3-81*lambda^2+529/6*lambda-1351/144 */ * s[2]
           + 0x1.926e368d7a95fp+3 /* 18*lambda^3-93*lambda^2+721/6*lambda-14441/432 */ * s[3]
           + 0x1.fab7cc23b6677p-1 /* 4*lambda-5/2 */ * d[0]
           - 0x1.58f973130f711p+6 /* ~86.2436030367 */ * d[1]
           + 0x1.6b70b2b1e4bc7p+6 /* ~90.8600566669 */ * d[2]
           - 0x1.e1297a3d6c376p+4 /* ~30.0726263427 */ * d[3]);
        /* The prediction. */
        next[16 * n + i] = (s[0] + d[0]) + (
             0x1.2p+5 /* 36 */ * (s[1] + d[1])
           - 0x1.68p+5 /* 45 */ * (s[2] + d[2])
           + 0x1.4p+4 /* 20 */ * (s[3] + d[3]));
    }
    if (step->ends_on_stage) {
        IMEX_INDEPENDENT
        for (size_t i = 0; i < m; i++) /* equation 19 */
            solution[i] = stages[3 * n + i];
        return;
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) /* equation 20 */
        solution[i] = next[i] + dimsim4_lambda[0] * g[3 * n + i];
}

IMEX_DISPATCHED IMEX_SUM void dimsim4_combine_range(dimsim4_step_data step, size_t first, size_t end)
{
    const imex_task task = *step.task;
    for (; first + dimsim4_line <= end; first += dimsim4_line)
        dimsim4_combine(&step, task.size, task.h, task.record, first, dimsim4_line);
    for (; first < end; first++)
        dimsim4_combine(&step, task.size, task.h, task.record, first, 1);
}

static imex_status dimsim4_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    dimsim4_combine_range(*(const dimsim4_step_data *)data, first, end);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for an iteration. */
IMEX_DISPATCHED IMEX_SUM void dimsim4_guess(size_t n, size_t stage, imex_real *restrict guess,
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
static imex_status dimsim4_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim4_step_data *step = data;
    const size_t n = step->task->size, offset = first * n;
    const imex_stages group = {
        .count = (int)(end - first),
        .matrix = (int)first,
        .times = step->times + first,
        .known = step->old + offset,
        .has_guesses = !step->solved && imex_wants_guesses(worker),
        .values = step->stages + offset,
        .slopes = step->g + offset,
    };
    for (size_t k = first; k < end && group.has_guesses && !step->is_rescaled; k++)
        dimsim4_guess(n, k, step->g + k * n, step->task->before + (1 + dimsim4_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void dimsim4_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - dimsim4_lambda[0] * g[i];
}

/* The polynomials P_f and P_g through the slopes of the last step, in units of that step and from
 * its end. After a change by the ratio r, stage k lies at r c_k. */
static const imex_real dimsim4_inverse_gaps[] = {
    -0x1.8p+1 /* 3 */, -0x1.8p+1 /* 3 */, -0x1.8p+1 /* 3 */,
    -0x1.8p+0 /* 3/2 */, -0x1.8p+0 /* 3/2 */,
    -1,
};

static const imex_real dimsim4_basis[] = {
    1,
    0, 1,
    0, 0x1.5555555555555p-2 /* 1/3 */, 1,
    0, 0x1.c71c71c71c71cp-3 /* 2/9 */, 1, 1,
};

static const imex_real dimsim4_integrals[] = {
    1,
    0, 0x1p-1 /* 1/2 */,
    0, 0x1.5555555555555p-3 /* 1/6 */, 0x1.5555555555555p-2 /* 1/3 */,
    0, 0x1.c71c71c71c71cp-4 /* 1/9 */, 0x1.5555555555555p-2 /* 1/3 */, 0x1p-2 /* 1/4 */,
};

static const imex_history dimsim4_history = {4, dimsim4_inverse_gaps, dimsim4_basis, dimsim4_integrals};

static imex_status dimsim4_rescale_range(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    imex_history_add(&((const dimsim4_step_data *)data)->rescaling, first, end);
    return IMEX_OK;
}

/* An external stage is y(c h) - lambda h f_I(c h): the integral of P_f + P_g from where y is known, and
 * -lambda r P_g. Each moves on from its old time. */
static imex_history_sum dimsim4_move(const imex_task *task, size_t k, imex_real *of_whole, imex_real *of_part)
{
    const size_t n = task->size;
    const imex_real r = task->h / task->h_before, c = dimsim4_nodes[k], lambda = dimsim4_lambda[0];
    imex_history_weigh(&dimsim4_history, r * c, 1, 0, of_whole);
    imex_history_weigh(&dimsim4_history, r * c, 0, -lambda * r, of_part);
    imex_history_weigh(&dimsim4_history, c, -1, 0, of_whole);
    imex_history_weigh(&dimsim4_history, c, 0, lambda, of_part);
    const imex_real *from = task->before + (1 + k) * n;
    return (imex_history_sum){task->scratch + k * n, from, of_whole, of_part};
}

/* The slopes that the polynomials predict go to the estimate and to the guesses. */
static void dimsim4_rescale(imex_worker *worker, dimsim4_step_data *step)
{
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim4_stages * n;
    const imex_real r = task->h / task->h_before, *g = task->before + n + group;
    imex_real weights[3][dimsim4_stages][dimsim4_stages] = {{{0}}};
    imex_history_sum sums[1 + 2 * dimsim4_stages] = {{task->estimate, NULL, weights[2][3], NULL}};
    for (size_t k = 0; k < dimsim4_stages; k++) {
        imex_history_weigh(&dimsim4_history, r * dimsim4_nodes[k], 0, r, weights[2][k]);
        sums[1 + k] = dimsim4_move(task, k, weights[0][k], weights[1][k]);
        sums[1 + dimsim4_stages + k] = (imex_history_sum){step->g + k * n, NULL, NULL, weights[2][k]};
    }
    step->rescaling = (imex_history_pass){&dimsim4_history, n, g, g + 2 * group, task->h_before, sums,
        1 + (imex_wants_guesses(worker) ? 2 : 1) * dimsim4_stages};
    imex_for_components(worker, dimsim4_rescale_range, step);
    step->rescaling.sums = NULL;
    step->old = task->scratch;
    step->is_rescaled = 1;
}

/* A stage and h f there, side by side. */
IMEX_SUM void dimsim4_keep_slope(const dimsim4_step_data *step, size_t stage, imex_real *restrict knot)
{
    const size_t n = step->task->size;
    const imex_real h = step->task->h, *f = step->f + stage * n, *g = step->g + stage * n;
    imex_copy(knot, step->stages + stage * n, n);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        knot[n + i] = h * f[i] + g[i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^5). */
IMEX_DISPATCHED IMEX_SUM void dimsim4_miss(size_t n, imex_real h, imex_real *miss,
    const imex_real *predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        miss[i] = 4 * ((h * f[i] + g[i]) - predicted[i]);
}

static imex_status dimsim4_estimate(imex_worker *worker, void *data, size_t first, size_t n)
{
    const dimsim4_step_data *step = data;
    const imex_task *task = step->task;
    const imex_real *predicted = step->is_rescaled ? task->estimate : task->before + (1 + 4 * dimsim4_stages) * n;
    (void)first;
    dimsim4_miss(n, task->h, task->estimate, predicted, step->f + 3 * n, step->g + 3 * n);
    return imex_filter_estimate(worker, 3, task->estimate);
}
/* Finds the incoming external stages: from the start, from the last step, or for a new h. */
static imex_status dimsim4_prepare(imex_worker *worker, dimsim4_step_data *step, const imex_start *start)
{
    const imex_task *task = step->task;
    const size_t group = dimsim4_stages * task->size;
    if (start->phase == IMEX_STARTED) {
        imex_copy(step->stages, start->values, group);
        imex_copy(step->g, start->slopes, group);
        dimsim4_first_external(group, start->values, step->stages, step->g);
        step->old = start->values;
        step->solved = 1;
        return IMEX_OK;
    }
    const imex_status status = imex_prepare_stages(worker, task);
    if (!status && task->h != task->h_before)
        dimsim4_rescale(worker, step);
    return status;
}

static imex_status dimsim4_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = dimsim4_stages * n;
    dimsim4_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    step.ends_on_stage = 1;
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    for (int k = 0; k < dimsim4_stages; k++)
        step.times[k] = imex_stage_time(task, dimsim4_nodes[k]);
    status = dimsim4_prepare(worker, &step, &start);
    if (!status)
        status = imex_for_stages(worker, dimsim4_stages, dimsim4_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, dimsim4_stages, step.f);
    imex_share_stages(worker, dimsim4_stages, step.g);
    if (step.ends_on_stage || imex_needs_knots(worker))
        imex_share_stages(worker, dimsim4_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        dimsim4_keep_slope(&step, 0, task->record + 2 * n + 4 * group);
        dimsim4_keep_slope(&step, 3, task->record + 4 * n + 4 * group);
    }
    if (task->estimate && !step.solved)
        return imex_for_components_beside(worker, dimsim4_update, dimsim4_estimate, &step);
    if (imex_is_controlled(worker)) { /* this first step has no estimate, so the solution of the start stays */
        imex_copy(task->scratch, task->record, n);
        imex_for_components(worker, dimsim4_update, &step);
        imex_copy(task->record, task->scratch, n);
        return IMEX_OK;
    }
    return imex_for_components(worker, dimsim4_update, &step);
}

/* The stages have the full order. */
static int dimsim4_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < dimsim4_stages; k++)
        knots[k] = (imex_knot){dimsim4_nodes[k], task->record + (1 + 2 * dimsim4_stages + k) * task->size, 1, 1, 0};
    return dimsim4_stages;
}

/* Two slopes raise the degree, so that the last term is as small as the estimate. That term
 * is the one of the first knot, and shows a stiff error in the slope there. */
static int dimsim4_controlled_knots(const imex_task *task, imex_knot *knots)
{
    const imex_real *kept = task->record + (2 + 4 * dimsim4_stages) * task->size;
    const int count = dimsim4_knots(task, knots);
    knots[0] = (imex_knot){dimsim4_nodes[0], kept, 2, 1, 0};
    knots[3] = knots[0];
    knots[0] = (imex_knot){dimsim4_nodes[3], kept + 2 * task->size, 2, 1, 0};
    return count;
}

const imex_method dimsim4 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "dimsim4",
    .order = 4,
    .tasks = 1,
    .threads = dimsim4_stages,
    .record_vectors = 6 + 4 * dimsim4_stages,
    .scratch_vectors = dimsim4_stages,
    .unknown_vectors = 1,
    .matrices = dimsim4_stages,
    .shift_count = 1,
    .shifts = dimsim4_shifts,
    .scale_count = 1,
    .scales = dimsim4_lambda,
    .start_node_count = dimsim4_stages,
    .start_nodes = dimsim4_nodes,
    .knots = dimsim4_knots,
    .controlled_knots = dimsim4_controlled_knots,
    .has_estimate = 1,
    .estimate_order = dimsim4_stages,
    .estimate_gain = 64,
    .hold_steps = 4,
    .step = dimsim4_step,
};
