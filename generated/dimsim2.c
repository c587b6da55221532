/* imexgen emit dimsim2
 *
 * Parallel IMEX general linear method of order 2, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 11 multiplications for each component. Generated code: do not edit. */
#include "dimsim2.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Then come the slope that they predict for the last stage of the next step and, under step control, two
 * stages once more, each with its slope, for dense output. */
enum { dimsim2_stages = 2, dimsim2_line = 8 /* reals in a cache line */ };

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
    int solved, is_rescaled, ends_on_stage;
    imex_history_pass rescaling;
} dimsim2_step_data;

/* The update and the ending for m components. The large weights act on differences from the first
 * stage, so their rounding is not multiplied by the whole slope. */
IMEX_FUSED void dimsim2_combine(const dimsim2_step_data *step, size_t n, imex_real h, imex_real *record,
    size_t first, size_t m)
{
    const imex_real *f = step->f + first, *g = step->g + first, *old = step->old + first;
    const imex_real *stages = step->stages + first;
    imex_real *solution = record + first, *next = solution + n;
    if (m == dimsim2_line) {
        IMEX_FORESEE(f + 0 * n); IMEX_FORESEE(g + 0 * n); IMEX_FORESEE(old + 0 * n); IMEX_FORESEE(next + 0 * n);
        IMEX_FORESEE(f + 1 * n); IMEX_FORESEE(g + 1 * n); IMEX_FORESEE(old + 1 * n); IMEX_FORESEE(next + 1 * n);
        IMEX_FORESEE(solution); IMEX_FORESEE(next + 8 * n);
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) {
        imex_real s[dimsim2_stages], d[dimsim2_stages]; /* of h f, and of g */
        d[0] = g[i];
        s[0] = h * f[i];
        d[1] = g[n + i] - d[0];
        s[1] = h * (f[n + i] - f[i]);
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + (
             0x1.3b67ae8584caap+0 /* -2*lambda+5/2 */ * (old[n + i] - old[i]));
        next[i] = common + (
             -0x1.db3d742c26554p-3 /* -2*lambda+3/2 */ * s[0]
           - 0x1.db3d742c26554p-4 /* -lambda+3/4 */ * s[1]
           - 0x1.db3d742c26554p-3 /* -2*lambda+3/2 */ * d[0]
           + 0x1.fd5c5a6a18a93p-6 /* -7/2*lambda+9/4 */ * d[1]);
        next[n + i] = common + (
             0x1.8930a2f4f66abp-1 /* 2*lambda-1/2 */ * s[0]
           + 0x1.624c28bd3d9abp+0 /* lambda+3/4 */ * s[1]
           + 0x1.8930a2f4f66abp-1 /* 2*lambda-1/2 */ * d[0]
           + 0x1.cb529158d58ffp-1 /* -9/2*lambda+15/4 */ * d[1]);
        /* The prediction. */
        next[8 * n + i] = (s[0] + d[0]) + (
             0x1p+1 /* 2 */ * (s[1] + d[1]));
    }
    if (step->ends_on_stage) {
        IMEX_INDEPENDENT
        for (size_t i = 0; i < m; i++) /* equation 19 */
            solution[i] = stages[n + i];
        return;
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) /* equation 20 */
        solution[i] = next[i] + dimsim2_lambda[0] * g[n + i];
}

IMEX_DISPATCHED IMEX_SUM void dimsim2_combine_range(dimsim2_step_data step, size_t first, size_t end)
{
    const imex_task task = *step.task;
    for (; first + dimsim2_line <= end; first += dimsim2_line)
        dimsim2_combine(&step, task.size, task.h, task.record, first, dimsim2_line);
    for (; first < end; first++)
        dimsim2_combine(&step, task.size, task.h, task.record, first, 1);
}

static imex_status dimsim2_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    dimsim2_combine_range(*(const dimsim2_step_data *)data, first, end);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for an iteration. */
IMEX_DISPATCHED IMEX_SUM void dimsim2_guess(size_t n, size_t stage, imex_real *restrict guess,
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
        .has_guesses = !step->solved && imex_wants_guesses(worker),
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

static imex_status dimsim2_rescale_range(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    imex_history_add(&((const dimsim2_step_data *)data)->rescaling, first, end);
    return IMEX_OK;
}

/* An external stage is y(c h) - lambda h f_I(c h): the integral of P_f + P_g from where y is known, and
 * -lambda r P_g. Each moves on from its old time. */
static imex_history_sum dimsim2_move(const imex_task *task, size_t k, imex_real *of_whole, imex_real *of_part)
{
    const size_t n = task->size;
    const imex_real r = task->h / task->h_before, c = dimsim2_nodes[k], lambda = dimsim2_lambda[0];
    imex_history_weigh(&dimsim2_history, r * c, 1, 0, of_whole);
    imex_history_weigh(&dimsim2_history, r * c, 0, -lambda * r, of_part);
    imex_history_weigh(&dimsim2_history, c, -1, 0, of_whole);
    imex_history_weigh(&dimsim2_history, c, 0, lambda, of_part);
    const imex_real *from = task->before + (1 + k) * n;
    return (imex_history_sum){task->scratch + k * n, from, of_whole, of_part};
}

/* The slopes that the polynomials predict go to the estimate and to the guesses. */
static void dimsim2_rescale(imex_worker *worker, dimsim2_step_data *step)
{
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim2_stages * n;
    const imex_real r = task->h / task->h_before, *g = task->before + n + group;
    imex_real weights[3][dimsim2_stages][dimsim2_stages] = {{{0}}};
    imex_history_sum sums[1 + 2 * dimsim2_stages] = {{task->estimate, NULL, weights[2][1], NULL}};
    for (size_t k = 0; k < dimsim2_stages; k++) {
        imex_history_weigh(&dimsim2_history, r * dimsim2_nodes[k], 0, r, weights[2][k]);
        sums[1 + k] = dimsim2_move(task, k, weights[0][k], weights[1][k]);
        sums[1 + dimsim2_stages + k] = (imex_history_sum){step->g + k * n, NULL, NULL, weights[2][k]};
    }
    step->rescaling = (imex_history_pass){&dimsim2_history, n, g, g + 2 * group, task->h_before, sums,
        1 + (imex_wants_guesses(worker) ? 2 : 1) * dimsim2_stages};
    imex_for_components(worker, dimsim2_rescale_range, step);
    step->rescaling.sums = NULL;
    step->old = task->scratch;
    step->is_rescaled = 1;
}

/* A stage and h f there, side by side. */
IMEX_SUM void dimsim2_keep_slope(const dimsim2_step_data *step, size_t stage, imex_real *restrict knot)
{
    const size_t n = step->task->size;
    const imex_real h = step->task->h, *f = step->f + stage * n, *g = step->g + stage * n;
    imex_copy(knot, step->stages + stage * n, n);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        knot[n + i] = h * f[i] + g[i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^3). */
IMEX_DISPATCHED IMEX_SUM void dimsim2_miss(size_t n, imex_real h, imex_real *miss,
    const imex_real *predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        miss[i] = (h * f[i] + g[i]) - predicted[i];
}

static imex_status dimsim2_estimate(imex_worker *worker, void *data, size_t first, size_t n)
{
    const dimsim2_step_data *step = data;
    const imex_task *task = step->task;
    const imex_real *predicted = step->is_rescaled ? task->estimate : task->before + (1 + 4 * dimsim2_stages) * n;
    (void)first;
    dimsim2_miss(n, task->h, task->estimate, predicted, step->f + 1 * n, step->g + 1 * n);
    return imex_filter_estimate(worker, 1, task->estimate);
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
    const imex_status status = imex_prepare_stages(worker, task);
    if (!status && task->h != task->h_before)
        dimsim2_rescale(worker, step);
    return status;
}

static imex_status dimsim2_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = dimsim2_stages * n;
    dimsim2_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    step.ends_on_stage = 1;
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
    if (step.ends_on_stage || imex_needs_knots(worker))
        imex_share_stages(worker, dimsim2_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        dimsim2_keep_slope(&step, 0, task->record + 2 * n + 4 * group);
        dimsim2_keep_slope(&step, 1, task->record + 4 * n + 4 * group);
    }
    if (task->estimate && !step.solved)
        return imex_for_components_beside(worker, dimsim2_update, dimsim2_estimate, &step);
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
    const imex_real *kept = task->record + (2 + 4 * dimsim2_stages) * task->size;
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
    .record_vectors = 6 + 4 * dimsim2_stages,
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
