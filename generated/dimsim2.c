/* imexgen emit dimsim2
 *
 * Parallel IMEX general linear method of order 2, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 15 multiplications for each component. Generated code: do not edit. */
#include "dimsim2.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Under step control, two stages follow once more, each with its slope, for dense output. */
enum { dimsim2_stages = 2 };

static const imex_real dimsim2_nodes[] = {
    0,
    1,
};

static const imex_real dimsim2_lambda[] = {0x1.4498517a7b356p-1 /* lambda */};
static const imex_shift dimsim2_shifts[] = {{1, 0}};

typedef struct dimsim2_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[dimsim2_stages];
    int solved, is_rescaled;
} dimsim2_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void dimsim2_combine(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict solution, imex_real *restrict next, const imex_real *restrict old,
    const imex_real *restrict stages,
    const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++) {
        const imex_real f0 = f[i], g0 = g[i];
        const imex_real f1 = f[n + i] - f0, g1 = g[n + i] - g0;
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + (
             0x1.3b67ae8584caap+0 /* -2*lambda+5/2 */ * (old[n + i] - old[i]));
        const imex_real y0 = common + (
             h * (-0x1.db3d742c26554p-3 /* -2*lambda+3/2 */ * f0
                - 0x1.db3d742c26554p-4 /* -lambda+3/4 */ * f1)
           - 0x1.db3d742c26554p-3 /* -2*lambda+3/2 */ * g0
           + 0x1.fd5c5a6a18a93p-6 /* -7/2*lambda+9/4 */ * g1);
        const imex_real y1 = common + (
             h * (0x1.8930a2f4f66abp-1 /* 2*lambda-1/2 */ * f0
                + 0x1.624c28bd3d9abp+0 /* lambda+3/4 */ * f1)
           + 0x1.8930a2f4f66abp-1 /* 2*lambda-1/2 */ * g0
           + 0x1.cb529158d58ffp-1 /* -9/2*lambda+15/4 */ * g1);
        next[i] = y0;
        next[n + i] = y1;
        solution[i] = stages[n + i]; /* equation 19 */
    }
}

static imex_status dimsim2_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim2_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    dimsim2_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->stages, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void dimsim2_guess(size_t n, size_t stage, imex_real *restrict guess,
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
            guess[i] = (
             -g[i]
           + 0x1p+1 /* 2 */ * g[n + i]);
        break;
    }
}

/* Stages first .. end - 1: Y = y + lambda h f_I(Y). */
static imex_status dimsim2_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim2_step_data *step = data;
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
        dimsim2_guess(n, k, step->g + k * n, step->task->before + (1 + dimsim2_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void dimsim2_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - dimsim2_lambda[0] * g[i];
}

/* The polynomials P_f and P_g through the slopes of the last step, in units of that step and from
 * its end. After a change by the ratio r, stage k lies at r c_k. */
static const imex_real dimsim2_inverse_gaps[] = {
    -1,
};

static const imex_real dimsim2_basis[] = {
    1,
    0, 1,
};

static const imex_real dimsim2_integrals[] = {
    1,
    0, 0x1p-1 /* 1/2 */,
};

static const imex_history dimsim2_history = {2, dimsim2_inverse_gaps, dimsim2_basis, dimsim2_integrals};

/* Each external stage, less what lies between 0 and its old time. */
static void dimsim2_origins(const imex_task *task, size_t length, imex_real *y, const imex_real *before)
{
    const size_t n = task->size, group = dimsim2_stages * n;
    for (size_t k = 0; k < dimsim2_stages; k++)
        imex_copy(y + k * n, before + (1 + k) * n, length);
    imex_history_add(&dimsim2_history, before + n + 3 * group, n, length,
        &(imex_history_terms){y, dimsim2_stages, dimsim2_nodes, 1, -task->h_before, 0, 0});
    imex_history_add(&dimsim2_history, before + n + group, n, length,
        &(imex_history_terms){y, dimsim2_stages, dimsim2_nodes, 1, -1, dimsim2_lambda[0], 0});
}

/* An external stage is y(c h) - lambda h f_I(c h): its origin, the integral of P_f + P_g, and
 * -lambda r P_g. The slopes that these polynomials predict go to the guesses and to the estimate. */
static imex_status dimsim2_rescale(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim2_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim2_stages * n, length = end - first;
    const imex_real r = task->h / task->h_before, *last = dimsim2_nodes + 1;
    const imex_real *before = task->before + first, *g = before + n + group, *f = g + 2 * group;
    imex_real *y = task->scratch + first, *predicted = task->estimate + first;
    dimsim2_origins(task, length, y, before);
    imex_history_add(&dimsim2_history, f, n, length,
        &(imex_history_terms){y, dimsim2_stages, dimsim2_nodes, r, task->h_before, 0, 0});
    imex_history_add(&dimsim2_history, g, n, length,
        &(imex_history_terms){y, dimsim2_stages, dimsim2_nodes, r, 1, -dimsim2_lambda[0] * r, 0});
    imex_history_add(&dimsim2_history, f, n, length, &(imex_history_terms){predicted, 1, last, r, 0, task->h, 1});
    imex_history_add(&dimsim2_history, g, n, length, &(imex_history_terms){predicted, 1, last, r, 0, r, 0});
    if (imex_has_nonlinear_part(worker))
        imex_history_add(&dimsim2_history, g, n, length,
            &(imex_history_terms){step->g + first, dimsim2_stages, dimsim2_nodes, r, 0, r, 1});
    return IMEX_OK;
}

/* h (P_f + P_g) at the last stage, for a step that stays. */
IMEX_DISPATCHED IMEX_SUM void dimsim2_predict(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++)
        predicted[i] = (
             h * (-f[i]
                + 0x1p+1 /* 2 */ * f[n + i])
           - g[i]
           + 0x1p+1 /* 2 */ * g[n + i]);
}

/* A stage and h f there, side by side. */
static void dimsim2_keep_slope(const dimsim2_step_data *step, size_t stage, imex_real *knot)
{
    const size_t n = step->task->size, offset = stage * n;
    imex_copy(knot, step->stages + offset, n);
    for (size_t i = 0; i < n; i++)
        knot[n + i] = step->task->h * step->f[offset + i] + step->g[offset + i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^3). */
static imex_status dimsim2_update_and_estimate(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim2_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim2_stages * n;
    const imex_real *f = step->f + 1 * n, *g = step->g + 1 * n;
    if (!step->is_rescaled)
        dimsim2_predict(n, first, end, task->h, task->estimate, task->before + n + 3 * group, task->before + n + group);
    for (size_t i = first; i < end; i++)
        task->estimate[i] = (task->h * f[i] + g[i]) - task->estimate[i];
    dimsim2_update(worker, data, first, end);
    return IMEX_OK;
}

/* Finds the incoming external stages: from the start, from the last step, or for a new h. */
static imex_status dimsim2_prepare(imex_worker *worker, dimsim2_step_data *step, const imex_start *start)
{
    const imex_task *task = step->task;
    const size_t group = dimsim2_stages * task->size;
    if (start->phase == IMEX_STARTED) {
        imex_copy(step->stages, start->values, group);
        imex_copy(step->g, start->slopes, group);
        dimsim2_first_external(group, start->values, step->stages, step->g);
        step->old = start->values;
        step->solved = 1;
        return IMEX_OK;
    }
    if (task->h != task->h_before) {
        imex_for_components(worker, dimsim2_rescale, step);
        step->old = task->scratch;
        step->is_rescaled = 1;
    }
    return imex_prepare_stages(worker, task);
}

static imex_status dimsim2_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = dimsim2_stages * n;
    dimsim2_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    for (int k = 0; k < dimsim2_stages; k++)
        step.times[k] = imex_stage_time(task, dimsim2_nodes[k]);
    status = dimsim2_prepare(worker, &step, &start);
    if (!status)
        status = imex_for_stages(worker, dimsim2_stages, dimsim2_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, dimsim2_stages, step.f);
    imex_share_stages(worker, dimsim2_stages, step.g);
    imex_share_stages(worker, dimsim2_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        dimsim2_keep_slope(&step, 0, task->record + n + 4 * group);
        dimsim2_keep_slope(&step, 1, task->record + 3 * n + 4 * group);
    }
    if (task->estimate && !step.solved) {
        imex_for_components(worker, dimsim2_update_and_estimate, &step);
        return imex_filter_estimate(worker, 1, task->estimate);
    }
    if (imex_is_controlled(worker)) { /* this first step has no estimate, so the solution of the start stays */
        imex_copy(task->scratch, task->record, n);
        imex_for_components(worker, dimsim2_update, &step);
        imex_copy(task->record, task->scratch, n);
        return IMEX_OK;
    }
    return imex_for_components(worker, dimsim2_update, &step);
}

/* The stages have the full order. */
static int dimsim2_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < dimsim2_stages; k++)
        knots[k] = (imex_knot){dimsim2_nodes[k], task->record + (1 + 2 * dimsim2_stages + k) * task->size, 1, 1, 0};
    return dimsim2_stages;
}

/* Two slopes raise the degree, so that the last term is as small as the estimate. That term
 * is the one of the first knot, and shows a stiff error in the slope there. */
static int dimsim2_controlled_knots(const imex_task *task, imex_knot *knots)
{
    const imex_real *kept = task->record + (1 + 4 * dimsim2_stages) * task->size;
    const int count = dimsim2_knots(task, knots);
    knots[0] = (imex_knot){dimsim2_nodes[0], kept, 2, 1, 0};
    knots[1] = knots[0];
    knots[0] = (imex_knot){dimsim2_nodes[1], kept + 2 * task->size, 2, 1, 0};
    return count;
}

const imex_method dimsim2 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "dimsim2",
    .order = 2,
    .tasks = 1,
    .threads = dimsim2_stages,
    .record_vectors = 5 + 4 * dimsim2_stages,
    .scratch_vectors = dimsim2_stages,
    .unknown_vectors = 1,
    .matrices = dimsim2_stages,
    .shift_count = 1,
    .shifts = dimsim2_shifts,
    .scale_count = 1,
    .scales = dimsim2_lambda,
    .start_node_count = dimsim2_stages,
    .start_nodes = dimsim2_nodes,
    .knots = dimsim2_knots,
    .controlled_knots = dimsim2_controlled_knots,
    .has_estimate = 1,
    .estimate_order = dimsim2_stages,
    .estimate_gain = 4,
    .hold_steps = 4,
    .step = dimsim2_step,
};
