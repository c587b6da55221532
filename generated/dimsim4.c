/* imexgen emit dimsim4
 *
 * Parallel IMEX general linear method of order 4, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 59 multiplications for each component. Generated code: do not edit. */
#include "dimsim4.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Under step control, two stages follow once more, each with its slope, for dense output. */
enum { dimsim4_stages = 4 };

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
    int solved, is_rescaled;
} dimsim4_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void dimsim4_combine(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict solution, imex_real *restrict next, const imex_real *restrict old,
    const imex_real *restrict stages,
    const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++) {
        const imex_real f0 = f[i], g0 = g[i];
        const imex_real f1 = f[n + i] - f0, g1 = g[n + i] - g0;
        const imex_real f2 = f[2 * n + i] - f0, g2 = g[2 * n + i] - g0;
        const imex_real f3 = f[3 * n + i] - f0, g3 = g[3 * n + i] - g0;
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + (
             -0x1.1600be0d4fab9p+6 /* ~69.5007249908 */ * (old[n + i] - old[i])
           + 0x1.3e6014743ca19p+6 /* ~79.5938280260 */ * (old[2 * n + i] - old[i])
           - 0x1.ce2a4cdaaa7d4p+4 /* 108*lambda^3-567*lambda^2+1489/2*lambda-6259/24 */ * (old[3 * n + i] - old[i]));
        const imex_real y0 = common + (
             h * (-0x1.520cf7126624dp-7 /* -4*lambda+7/2 */ * f0
                - 0x1.74f6df4897ec8p+2 /* 18*lambda^3-99*lambda^2+799/6*lambda-6761/144 */ * f1
                - 0x1.3b4a24f1faee7p+1 /* 18*lambda^3-81*lambda^2+529/6*lambda-3565/144 */ * f2
                + 0x1.2cdc6d1af52bep+2 /* 18*lambda^3-93*lambda^2+721/6*lambda-17843/432 */ * f3)
           - 0x1.520cf7126624dp-7 /* -4*lambda+7/2 */ * g0
           - 0x1.09d886b88c9ddp+6 /* ~66.4614514194 */ * g1
           + 0x1.0be78b40c1346p+6 /* ~66.9761171453 */ * g2
           - 0x1.55f231f01f24p+4 /* ~21.3716296558 */ * g3);
        const imex_real y1 = common + (
             h * (0x1.4ac4ed9cc2243p-2 /* 4*lambda-19/6 */ * f0
                - 0x1.5413510fb45e4p+2 /* 18*lambda^3-99*lambda^2+799/6*lambda-6835/144 */ * f1
                - 0x1.a42db32ade7cbp+1 /* 18*lambda^3-81*lambda^2+529/6*lambda-383/16 */ * f2
                + 0x1.5dbffb53d8ba1p+2 /* 18*lambda^3-93*lambda^2+721/6*lambda-17513/432 */ * f3)
           + 0x1.4ac4ed9cc2243p-2 /* 4*lambda-19/6 */ * g0
           - 0x1.15bfbd6d45d1cp+6 /* ~69.4372460436 */ * g1
           + 0x1.1d909633653b2p+6 /* ~71.3911979704 */ * g2
           - 0x1.73999d2abc86ep+4 /* ~23.2250034017 */ * g3);
        const imex_real y2 = common + (
             h * (0x1.500d21790bbccp-1 /* 4*lambda-17/6 */ * f0
                - 0x1.310a30584c4acp+1 /* 18*lambda^3-99*lambda^2+799/6*lambda-2419/48 */ * f1
                - 0x1.d688a0b1e1057p+2 /* 18*lambda^3-81*lambda^2+529/6*lambda-2861/144 */ * f2
                + 0x1.ecdc6d1af52bep+2 /* 18*lambda^3-93*lambda^2+721/6*lambda-16547/432 */ * f3)
           + 0x1.500d21790bbccp-1 /* 4*lambda-17/6 */ * g0
           - 0x1.3069ccc1d1596p+6 /* ~76.1033201489 */ * g1
           + 0x1.3e248056981b8p+6 /* ~79.5356458216 */ * g2
           - 0x1.a3931e4aa1f74p+4 /* ~26.2234175601 */ * g3);
        const imex_real y3 = common + (
             h * (0x1.fab7cc23b6677p-1 /* 4*lambda-5/2 */ * f0
                + 0x1.730920b768138p+2 /* -18*lambda^3+99*lambda^2-799/6*lambda+8435/144 */ * f1
                - 0x1.1d69449e3f5ddp+4 /* 18*lambda^3-81*lambda^2+529/6*lambda-1351/144 */ * f2
                + 0x1.926e368d7a95fp+3 /* 18*lambda^3-93*lambda^2+721/6*lambda-14441/432 */ * f3)
           + 0x1.fab7cc23b6677p-1 /* 4*lambda-5/2 */ * g0
           - 0x1.58f973130f711p+6 /* ~86.2436030367 */ * g1
           + 0x1.6b70b2b1e4bc7p+6 /* ~90.8600566669 */ * g2
           - 0x1.e1297a3d6c376p+4 /* ~30.0726263427 */ * g3);
        next[i] = y0;
        next[n + i] = y1;
        next[2 * n + i] = y2;
        next[3 * n + i] = y3;
        solution[i] = stages[3 * n + i]; /* equation 19 */
    }
}

static imex_status dimsim4_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim4_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    dimsim4_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->stages, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void dimsim4_guess(size_t n, size_t stage, imex_real *restrict guess,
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
        .has_guesses = !step->solved && imex_has_nonlinear_part(worker),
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

/* Each external stage, less what lies between 0 and its old time. */
static void dimsim4_origins(const imex_task *task, size_t length, imex_real *y, const imex_real *before)
{
    const size_t n = task->size, group = dimsim4_stages * n;
    for (size_t k = 0; k < dimsim4_stages; k++)
        imex_copy(y + k * n, before + (1 + k) * n, length);
    imex_history_add(&dimsim4_history, before + n + 3 * group, n, length,
        &(imex_history_terms){y, dimsim4_stages, dimsim4_nodes, 1, -task->h_before, 0, 0});
    imex_history_add(&dimsim4_history, before + n + group, n, length,
        &(imex_history_terms){y, dimsim4_stages, dimsim4_nodes, 1, -1, dimsim4_lambda[0], 0});
}

/* An external stage is y(c h) - lambda h f_I(c h): its origin, the integral of P_f + P_g, and
 * -lambda r P_g. The slopes that these polynomials predict go to the guesses and to the estimate. */
static imex_status dimsim4_rescale(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim4_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim4_stages * n, length = end - first;
    const imex_real r = task->h / task->h_before, *last = dimsim4_nodes + 3;
    const imex_real *before = task->before + first, *g = before + n + group, *f = g + 2 * group;
    imex_real *y = task->scratch + first, *predicted = task->estimate + first;
    dimsim4_origins(task, length, y, before);
    imex_history_add(&dimsim4_history, f, n, length,
        &(imex_history_terms){y, dimsim4_stages, dimsim4_nodes, r, task->h_before, 0, 0});
    imex_history_add(&dimsim4_history, g, n, length,
        &(imex_history_terms){y, dimsim4_stages, dimsim4_nodes, r, 1, -dimsim4_lambda[0] * r, 0});
    imex_history_add(&dimsim4_history, f, n, length, &(imex_history_terms){predicted, 1, last, r, 0, task->h, 1});
    imex_history_add(&dimsim4_history, g, n, length, &(imex_history_terms){predicted, 1, last, r, 0, r, 0});
    if (imex_has_nonlinear_part(worker))
        imex_history_add(&dimsim4_history, g, n, length,
            &(imex_history_terms){step->g + first, dimsim4_stages, dimsim4_nodes, r, 0, r, 1});
    return IMEX_OK;
}

/* h (P_f + P_g) at the last stage, for a step that stays. */
IMEX_DISPATCHED IMEX_SUM void dimsim4_predict(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++)
        predicted[i] = (
             h * (-0x1.4p+3 /* 10 */ * f[i]
                + 0x1.2p+5 /* 36 */ * f[n + i]
                - 0x1.68p+5 /* 45 */ * f[2 * n + i]
                + 0x1.4p+4 /* 20 */ * f[3 * n + i])
           - 0x1.4p+3 /* 10 */ * g[i]
           + 0x1.2p+5 /* 36 */ * g[n + i]
           - 0x1.68p+5 /* 45 */ * g[2 * n + i]
           + 0x1.4p+4 /* 20 */ * g[3 * n + i]);
}

/* A stage and h f there, side by side. */
static void dimsim4_keep_slope(const dimsim4_step_data *step, size_t stage, imex_real *knot)
{
    const size_t n = step->task->size, offset = stage * n;
    imex_copy(knot, step->stages + offset, n);
    for (size_t i = 0; i < n; i++)
        knot[n + i] = step->task->h * step->f[offset + i] + step->g[offset + i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^5). */
static imex_status dimsim4_update_and_estimate(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim4_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim4_stages * n;
    const imex_real *f = step->f + 3 * n, *g = step->g + 3 * n;
    if (!step->is_rescaled)
        dimsim4_predict(n, first, end, task->h, task->estimate, task->before + n + 3 * group, task->before + n + group);
    for (size_t i = first; i < end; i++)
        task->estimate[i] = 4 * ((task->h * f[i] + g[i]) - task->estimate[i]);
    dimsim4_update(worker, data, first, end);
    return IMEX_OK;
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
    if (task->h != task->h_before) {
        imex_for_components(worker, dimsim4_rescale, step);
        step->old = task->scratch;
        step->is_rescaled = 1;
    }
    return imex_prepare_stages(worker, task);
}

static imex_status dimsim4_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = dimsim4_stages * n;
    dimsim4_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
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
    imex_share_stages(worker, dimsim4_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        dimsim4_keep_slope(&step, 0, task->record + n + 4 * group);
        dimsim4_keep_slope(&step, 3, task->record + 3 * n + 4 * group);
    }
    if (task->estimate && !step.solved) {
        imex_for_components(worker, dimsim4_update_and_estimate, &step);
        return imex_filter_estimate(worker, 3, task->estimate);
    }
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
    const imex_real *kept = task->record + (1 + 4 * dimsim4_stages) * task->size;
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
    .record_vectors = 5 + 4 * dimsim4_stages,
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
