/* imexgen emit ensemble5
 *
 * Parallel IMEX general linear method of order 5, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 58 multiplications for each component. Generated code: do not edit. */
#include "ensemble5.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Under step control, two stages follow once more, each with its slope, for dense output. */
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
    int solved, is_rescaled;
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
    for (size_t k = first; k < end && group.has_guesses && !step->is_rescaled; k++)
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

/* The polynomials P_f and P_g through the slopes of the last step, in units of that step and from
 * its end. After a change by the ratio r, stage k lies at r c_k. */
static const imex_real ensemble5_inverse_gaps[] = {
    -1, -1, -1, -1,
    -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */,
    -0x1.5555555555555p-2 /* 1/3 */, -0x1.5555555555555p-2 /* 1/3 */,
    -0x1p-2 /* 1/4 */,
};

static const imex_real ensemble5_basis[] = {
    1,
    0, 1,
    0, 1, 1,
    0, 0x1p+1 /* 2 */, 0x1.8p+1 /* 3 */, 1,
    0, 0x1.8p+2 /* 6 */, 0x1.6p+3 /* 11 */, 0x1.8p+2 /* 6 */, 1,
};

static const imex_real ensemble5_integrals[] = {
    1,
    0, 0x1p-1 /* 1/2 */,
    0, 0x1p-1 /* 1/2 */, 0x1.5555555555555p-2 /* 1/3 */,
    0, 1, 1, 0x1p-2 /* 1/4 */,
    0, 0x1.8p+1 /* 3 */, 0x1.d555555555555p+1 /* 11/3 */, 0x1.8p+0 /* 3/2 */, 0x1.999999999999ap-3 /* 1/5 */,
};

static const imex_history ensemble5_history = {5, ensemble5_inverse_gaps, ensemble5_basis, ensemble5_integrals};

/* With V = I the external stages would keep their differences for ever, so all are formed anew: from
 * stage 1, whose error grows most slowly, and the integral from there to 0. */
static void ensemble5_origins(const imex_task *task, size_t length, imex_real *y, const imex_real *before)
{
    static const imex_real place[] = {-0x1.8p+1 /* 3 */};
    const size_t n = task->size, group = ensemble5_stages * n;
    imex_copy(y, before + n + 2 * group + 1 * n, length);
    imex_history_add(&ensemble5_history, before + n + 3 * group, n, length,
        &(imex_history_terms){y, 1, place, 1, -task->h_before, 0, 0});
    imex_history_add(&ensemble5_history, before + n + group, n, length, &(imex_history_terms){y, 1, place, 1, -1, 0, 0});
    for (size_t k = 1; k < ensemble5_stages; k++)
        imex_copy(y + k * n, y, length);
}

/* An external stage is y(c h) - lambda h f_I(c h): its origin, the integral of P_f + P_g, and
 * -lambda r P_g. The slopes that these polynomials predict go to the guesses and to the estimate. */
static imex_status ensemble5_rescale(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble5_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = ensemble5_stages * n, length = end - first;
    const imex_real r = task->h / task->h_before, *last = ensemble5_nodes + 4;
    const imex_real *before = task->before + first, *g = before + n + group, *f = g + 2 * group;
    imex_real *y = task->scratch + first, *predicted = task->estimate + first;
    ensemble5_origins(task, length, y, before);
    imex_history_add(&ensemble5_history, f, n, length,
        &(imex_history_terms){y, ensemble5_stages, ensemble5_nodes, r, task->h_before, 0, 0});
    imex_history_add(&ensemble5_history, g, n, length,
        &(imex_history_terms){y, ensemble5_stages, ensemble5_nodes, r, 1, -ensemble5_lambda[0] * r, 0});
    imex_history_add(&ensemble5_history, f, n, length, &(imex_history_terms){predicted, 1, last, r, 0, task->h, 1});
    imex_history_add(&ensemble5_history, g, n, length, &(imex_history_terms){predicted, 1, last, r, 0, r, 0});
    if (imex_has_nonlinear_part(worker))
        imex_history_add(&ensemble5_history, g, n, length,
            &(imex_history_terms){step->g + first, ensemble5_stages, ensemble5_nodes, r, 0, r, 1});
    return IMEX_OK;
}

/* h (P_f + P_g) at the last stage, for a step that stays. */
IMEX_DISPATCHED IMEX_SUM void ensemble5_predict(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++)
        predicted[i] = (
             h * (f[i]
                - 0x1.4p+2 /* 5 */ * f[n + i]
                + 0x1.4p+3 /* 10 */ * f[2 * n + i]
                - 0x1.4p+3 /* 10 */ * f[3 * n + i]
                + 0x1.4p+2 /* 5 */ * f[4 * n + i])
           + g[i]
           - 0x1.4p+2 /* 5 */ * g[n + i]
           + 0x1.4p+3 /* 10 */ * g[2 * n + i]
           - 0x1.4p+3 /* 10 */ * g[3 * n + i]
           + 0x1.4p+2 /* 5 */ * g[4 * n + i]);
}

/* A stage and h f there, side by side. */
static void ensemble5_keep_slope(const ensemble5_step_data *step, size_t stage, imex_real *knot)
{
    const size_t n = step->task->size, offset = stage * n;
    imex_copy(knot, step->stages + offset, n);
    for (size_t i = 0; i < n; i++)
        knot[n + i] = step->task->h * step->f[offset + i] + step->g[offset + i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^6). */
static imex_status ensemble5_update_and_estimate(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble5_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = ensemble5_stages * n;
    const imex_real *f = step->f + 4 * n, *g = step->g + 4 * n;
    if (!step->is_rescaled)
        ensemble5_predict(n, first, end, task->h, task->estimate, task->before + n + 3 * group, task->before + n + group);
    for (size_t i = first; i < end; i++)
        task->estimate[i] = (task->h * f[i] + g[i]) - task->estimate[i];
    ensemble5_update(worker, data, first, end);
    /* Equation 20 leaves stiff errors that the filtered estimate does not see; equation 19 has none. */
    const imex_real *stages = step->stages;
    const size_t controlled_end = imex_is_controlled(worker) ? end : first;
    for (size_t i = first; i < controlled_end; i++)
        task->record[i] = stages[4 * n + i];
    return IMEX_OK;
}

/* Finds the incoming external stages: from the start, from the last step, or for a new h. */
static imex_status ensemble5_prepare(imex_worker *worker, ensemble5_step_data *step, const imex_start *start)
{
    const imex_task *task = step->task;
    const size_t group = ensemble5_stages * task->size;
    if (start->phase == IMEX_STARTED) {
        imex_copy(step->stages, start->values, group);
        imex_copy(step->g, start->slopes, group);
        ensemble5_first_external(group, start->values, step->stages, step->g);
        step->old = start->values;
        step->solved = 1;
        return IMEX_OK;
    }
    /* The differences between the external stages grow while h stays, and would swamp the estimate. */
    const int has_drifted = imex_is_controlled(worker) && task->step % 8 == 0;
    if (task->h != task->h_before || has_drifted) {
        imex_for_components(worker, ensemble5_rescale, step);
        step->old = task->scratch;
        step->is_rescaled = 1;
    }
    return imex_prepare_stages(worker, task);
}

static imex_status ensemble5_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble5_stages * n;
    ensemble5_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    for (int k = 0; k < ensemble5_stages; k++)
        step.times[k] = imex_stage_time(task, ensemble5_nodes[k]);
    status = ensemble5_prepare(worker, &step, &start);
    if (!status)
        status = imex_for_stages(worker, ensemble5_stages, ensemble5_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, ensemble5_stages, step.f);
    imex_share_stages(worker, ensemble5_stages, step.g);
    if (imex_needs_knots(worker) || imex_is_controlled(worker))
        imex_share_stages(worker, ensemble5_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        ensemble5_keep_slope(&step, 3, task->record + n + 4 * group);
        ensemble5_keep_slope(&step, 4, task->record + 3 * n + 4 * group);
    }
    if (task->estimate && !step.solved) {
        imex_for_components(worker, ensemble5_update_and_estimate, &step);
        return imex_filter_estimate(worker, 4, task->estimate);
    }
    if (imex_is_controlled(worker)) { /* this first step has no estimate, so the solution of the start stays */
        imex_copy(task->scratch, task->record, n);
        imex_for_components(worker, ensemble5_update, &step);
        imex_copy(task->record, task->scratch, n);
        return IMEX_OK;
    }
    return imex_for_components(worker, ensemble5_update, &step);
}

/* The stages have the full order. */
static int ensemble5_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < ensemble5_stages; k++)
        knots[k] = (imex_knot){ensemble5_nodes[k], task->record + (1 + 2 * ensemble5_stages + k) * task->size, 1, 1, 0};
    return ensemble5_stages;
}

/* Two slopes raise the degree, so that the last term is as small as the estimate. That term
 * is the one of the first knot, and shows a stiff error in the slope there. */
static int ensemble5_controlled_knots(const imex_task *task, imex_knot *knots)
{
    const imex_real *kept = task->record + (1 + 4 * ensemble5_stages) * task->size;
    const int count = ensemble5_knots(task, knots);
    knots[3] = (imex_knot){ensemble5_nodes[3], kept, 2, 1, 0};
    knots[4] = knots[0];
    knots[0] = (imex_knot){ensemble5_nodes[4], kept + 2 * task->size, 2, 1, 0};
    return count;
}

const imex_method ensemble5 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "ensemble5",
    .order = 5,
    .tasks = 1,
    .threads = ensemble5_stages,
    .record_vectors = 5 + 4 * ensemble5_stages,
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
    .controlled_knots = ensemble5_controlled_knots,
    .has_estimate = 1,
    .estimate_order = ensemble5_stages,
    .estimate_gain = 32,
    .hold_steps = 4,
    .step = ensemble5_step,
};
