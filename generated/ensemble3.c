/* imexgen emit ensemble3
 *
 * Parallel IMEX general linear method of order 3, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 27 multiplications for each component. Generated code: do not edit. */
#include "ensemble3.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Under step control, two stages follow once more, each with its slope, for dense output. */
enum { ensemble3_stages = 3 };

static const imex_real ensemble3_nodes[] = {
    0,
    0x1p-1 /* 1/2 */,
    1,
};

static const imex_real ensemble3_lambda[] = {1};
static const imex_shift ensemble3_shifts[] = {{1, 0}};

typedef struct ensemble3_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[ensemble3_stages];
    int solved, is_rescaled;
} ensemble3_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void ensemble3_combine(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict solution, imex_real *restrict next, const imex_real *restrict old,
    const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++) {
        const imex_real f0 = f[i], g0 = g[i];
        const imex_real f1 = f[n + i] - f0, g1 = g[n + i] - g0;
        const imex_real f2 = f[2 * n + i] - f0, g2 = g[2 * n + i] - g0;
        const imex_real y0 = old[i] + (
             h * (f0
                + 0x1.5555555555555p-1 /* 2/3 */ * f1
                + 0x1.5555555555555p-3 /* 1/6 */ * f2)
           + g0
           + 0x1.5555555555555p-1 /* 2/3 */ * g1
           - 0x1.aaaaaaaaaaaabp-1 /* 5/6 */ * g2);
        const imex_real y1 = old[n + i] + (
             h * (f0
                - 0x1.5555555555555p-2 /* 1/3 */ * f1
                + 0x1.2aaaaaaaaaaabp+0 /* 7/6 */ * f2)
           + g0
           + 0x1.d555555555555p+1 /* 11/3 */ * g1
           - 0x1.d555555555555p+0 /* 11/6 */ * g2);
        const imex_real y2 = old[2 * n + i] + (
             h * (f0
                - 0x1.aaaaaaaaaaaabp+1 /* 10/3 */ * f1
                + 0x1.9555555555555p+1 /* 19/6 */ * f2)
           + g0
           + 0x1.2aaaaaaaaaaabp+2 /* 14/3 */ * g1
           - 0x1.d555555555555p+0 /* 11/6 */ * g2);
        next[i] = y0;
        next[n + i] = y1;
        next[2 * n + i] = y2;
        solution[i] = y0 + ensemble3_lambda[0] * g[2 * n + i]; /* equation 20 */
    }
}

static imex_status ensemble3_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble3_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    ensemble3_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void ensemble3_guess(size_t n, size_t stage, imex_real *restrict guess,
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
static imex_status ensemble3_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble3_step_data *step = data;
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
        ensemble3_guess(n, k, step->g + k * n, step->task->before + (1 + ensemble3_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void ensemble3_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - ensemble3_lambda[0] * g[i];
}

/* The polynomials P_f and P_g through the slopes of the last step, in units of that step and from
 * its end. After a change by the ratio r, stage k lies at r c_k. */
static const imex_real ensemble3_inverse_gaps[] = {
    -0x1p+1 /* 2 */, -0x1p+1 /* 2 */,
    -1,
};

static const imex_real ensemble3_basis[] = {
    1,
    0, 1,
    0, 0x1p-1 /* 1/2 */, 1,
};

static const imex_real ensemble3_integrals[] = {
    1,
    0, 0x1p-1 /* 1/2 */,
    0, 0x1p-2 /* 1/4 */, 0x1.5555555555555p-2 /* 1/3 */,
};

static const imex_history ensemble3_history = {3, ensemble3_inverse_gaps, ensemble3_basis, ensemble3_integrals};

/* With V = I the external stages would keep their differences for ever, so all are formed anew: from
 * stage 0, whose error grows most slowly, and the integral from there to 0. */
static void ensemble3_origins(const imex_task *task, size_t length, imex_real *y, const imex_real *before)
{
    static const imex_real place[] = {-1};
    const size_t n = task->size, group = ensemble3_stages * n;
    imex_copy(y, before + n + 2 * group + 0 * n, length);
    imex_history_add(&ensemble3_history, before + n + 3 * group, n, length,
        &(imex_history_terms){y, 1, place, 1, -task->h_before, 0, 0});
    imex_history_add(&ensemble3_history, before + n + group, n, length, &(imex_history_terms){y, 1, place, 1, -1, 0, 0});
    for (size_t k = 1; k < ensemble3_stages; k++)
        imex_copy(y + k * n, y, length);
}

/* An external stage is y(c h) - lambda h f_I(c h): its origin, the integral of P_f + P_g, and
 * -lambda r P_g. The slopes that these polynomials predict go to the guesses and to the estimate. */
static imex_status ensemble3_rescale(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble3_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = ensemble3_stages * n, length = end - first;
    const imex_real r = task->h / task->h_before, *last = ensemble3_nodes + 2;
    const imex_real *before = task->before + first, *g = before + n + group, *f = g + 2 * group;
    imex_real *y = task->scratch + first, *predicted = task->estimate + first;
    ensemble3_origins(task, length, y, before);
    imex_history_add(&ensemble3_history, f, n, length,
        &(imex_history_terms){y, ensemble3_stages, ensemble3_nodes, r, task->h_before, 0, 0});
    imex_history_add(&ensemble3_history, g, n, length,
        &(imex_history_terms){y, ensemble3_stages, ensemble3_nodes, r, 1, -ensemble3_lambda[0] * r, 0});
    imex_history_add(&ensemble3_history, f, n, length, &(imex_history_terms){predicted, 1, last, r, 0, task->h, 1});
    imex_history_add(&ensemble3_history, g, n, length, &(imex_history_terms){predicted, 1, last, r, 0, r, 0});
    if (imex_has_nonlinear_part(worker))
        imex_history_add(&ensemble3_history, g, n, length,
            &(imex_history_terms){step->g + first, ensemble3_stages, ensemble3_nodes, r, 0, r, 1});
    return IMEX_OK;
}

/* h (P_f + P_g) at the last stage, for a step that stays. */
IMEX_DISPATCHED IMEX_SUM void ensemble3_predict(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++)
        predicted[i] = (
             h * (0x1.8p+1 /* 3 */ * f[i]
                - 0x1p+3 /* 8 */ * f[n + i]
                + 0x1.8p+2 /* 6 */ * f[2 * n + i])
           + 0x1.8p+1 /* 3 */ * g[i]
           - 0x1p+3 /* 8 */ * g[n + i]
           + 0x1.8p+2 /* 6 */ * g[2 * n + i]);
}

/* A stage and h f there, side by side. */
static void ensemble3_keep_slope(const ensemble3_step_data *step, size_t stage, imex_real *knot)
{
    const size_t n = step->task->size, offset = stage * n;
    imex_copy(knot, step->stages + offset, n);
    for (size_t i = 0; i < n; i++)
        knot[n + i] = step->task->h * step->f[offset + i] + step->g[offset + i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^4). */
static imex_status ensemble3_update_and_estimate(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble3_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = ensemble3_stages * n;
    const imex_real *f = step->f + 2 * n, *g = step->g + 2 * n;
    if (!step->is_rescaled)
        ensemble3_predict(n, first, end, task->h, task->estimate, task->before + n + 3 * group, task->before + n + group);
    for (size_t i = first; i < end; i++)
        task->estimate[i] = (task->h * f[i] + g[i]) - task->estimate[i];
    ensemble3_update(worker, data, first, end);
    /* Equation 20 leaves stiff errors that the filtered estimate does not see; equation 19 has none. */
    const imex_real *stages = step->stages;
    const size_t controlled_end = imex_is_controlled(worker) ? end : first;
    for (size_t i = first; i < controlled_end; i++)
        task->record[i] = stages[2 * n + i];
    return IMEX_OK;
}

/* Finds the incoming external stages: from the start, from the last step, or for a new h. */
static imex_status ensemble3_prepare(imex_worker *worker, ensemble3_step_data *step, const imex_start *start)
{
    const imex_task *task = step->task;
    const size_t group = ensemble3_stages * task->size;
    if (start->phase == IMEX_STARTED) {
        imex_copy(step->stages, start->values, group);
        imex_copy(step->g, start->slopes, group);
        ensemble3_first_external(group, start->values, step->stages, step->g);
        step->old = start->values;
        step->solved = 1;
        return IMEX_OK;
    }
    /* The differences between the external stages grow while h stays, and would swamp the estimate. */
    const int has_drifted = imex_is_controlled(worker) && task->step % 8 == 0;
    if (task->h != task->h_before || has_drifted) {
        imex_for_components(worker, ensemble3_rescale, step);
        step->old = task->scratch;
        step->is_rescaled = 1;
    }
    return imex_prepare_stages(worker, task);
}

static imex_status ensemble3_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble3_stages * n;
    ensemble3_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    for (int k = 0; k < ensemble3_stages; k++)
        step.times[k] = imex_stage_time(task, ensemble3_nodes[k]);
    status = ensemble3_prepare(worker, &step, &start);
    if (!status)
        status = imex_for_stages(worker, ensemble3_stages, ensemble3_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, ensemble3_stages, step.f);
    imex_share_stages(worker, ensemble3_stages, step.g);
    if (imex_needs_knots(worker) || imex_is_controlled(worker))
        imex_share_stages(worker, ensemble3_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        ensemble3_keep_slope(&step, 0, task->record + n + 4 * group);
        ensemble3_keep_slope(&step, 2, task->record + 3 * n + 4 * group);
    }
    if (task->estimate && !step.solved) {
        imex_for_components(worker, ensemble3_update_and_estimate, &step);
        return imex_filter_estimate(worker, 2, task->estimate);
    }
    if (imex_is_controlled(worker)) { /* this first step has no estimate, so the solution of the start stays */
        imex_copy(task->scratch, task->record, n);
        imex_for_components(worker, ensemble3_update, &step);
        imex_copy(task->record, task->scratch, n);
        return IMEX_OK;
    }
    return imex_for_components(worker, ensemble3_update, &step);
}

/* The stages have the full order. */
static int ensemble3_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < ensemble3_stages; k++)
        knots[k] = (imex_knot){ensemble3_nodes[k], task->record + (1 + 2 * ensemble3_stages + k) * task->size, 1, 1, 0};
    return ensemble3_stages;
}

/* Two slopes raise the degree, so that the last term is as small as the estimate. That term
 * is the one of the first knot, and shows a stiff error in the slope there. */
static int ensemble3_controlled_knots(const imex_task *task, imex_knot *knots)
{
    const imex_real *kept = task->record + (1 + 4 * ensemble3_stages) * task->size;
    const int count = ensemble3_knots(task, knots);
    knots[0] = (imex_knot){ensemble3_nodes[0], kept, 2, 1, 0};
    knots[2] = knots[0];
    knots[0] = (imex_knot){ensemble3_nodes[2], kept + 2 * task->size, 2, 1, 0};
    return count;
}

const imex_method ensemble3 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "ensemble3",
    .order = 3,
    .tasks = 1,
    .threads = ensemble3_stages,
    .record_vectors = 5 + 4 * ensemble3_stages,
    .scratch_vectors = ensemble3_stages,
    .unknown_vectors = 1,
    .matrices = ensemble3_stages,
    .shift_count = 1,
    .shifts = ensemble3_shifts,
    .scale_count = 1,
    .scales = ensemble3_lambda,
    .start_node_count = ensemble3_stages,
    .start_nodes = ensemble3_nodes,
    .knots = ensemble3_knots,
    .controlled_knots = ensemble3_controlled_knots,
    .has_estimate = 1,
    .estimate_order = ensemble3_stages,
    .estimate_gain = 8,
    .hold_steps = 4,
    .step = ensemble3_step,
};
