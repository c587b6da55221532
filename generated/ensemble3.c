/* imexgen emit ensemble3
 *
 * Parallel IMEX general linear method of order 3, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 19 multiplications for each component. Generated code: do not edit. */
#include "ensemble3.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Then come the slope that they predict for the last stage of the next step and, under step control, two
 * stages once more, each with its slope, for dense output. */
enum { ensemble3_stages = 3, ensemble3_line = 8 /* reals in a cache line */ };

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
    int solved, is_rescaled, ends_on_stage;
    imex_history_pass rescaling;
} ensemble3_step_data;

/* The update and the ending for m components. The large weights act on differences from the first
 * stage, so their rounding is not multiplied by the whole slope. */
IMEX_FUSED void ensemble3_combine(const ensemble3_step_data *step, size_t n, imex_real h, imex_real *record,
    size_t first, size_t m)
{
    const imex_real *f = step->f + first, *g = step->g + first, *old = step->old + first;
    const imex_real *stages = step->stages + first;
    imex_real *solution = record + first, *next = solution + n;
    if (m == ensemble3_line) {
        IMEX_FORESEE(f + 0 * n); IMEX_FORESEE(g + 0 * n); IMEX_FORESEE(old + 0 * n); IMEX_FORESEE(next + 0 * n);
        IMEX_FORESEE(f + 1 * n); IMEX_FORESEE(g + 1 * n); IMEX_FORESEE(old + 1 * n); IMEX_FORESEE(next + 1 * n);
        IMEX_FORESEE(f + 2 * n); IMEX_FORESEE(g + 2 * n); IMEX_FORESEE(old + 2 * n); IMEX_FORESEE(next + 2 * n);
        IMEX_FORESEE(solution); IMEX_FORESEE(next + 12 * n);
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) {
        imex_real s[ensemble3_stages], d[ensemble3_stages]; /* of h f, and of g */
        d[0] = g[i];
        s[0] = h * f[i];
        d[1] = g[n + i] - d[0];
        s[1] = h * (f[n + i] - f[i]);
        d[2] = g[2 * n + i] - d[0];
        s[2] = h * (f[2 * n + i] - f[i]);
        next[i] = old[i] + (
             s[0]
           + 0x1.5555555555555p-1 /* 2/3 */ * s[1]
           + 0x1.5555555555555p-3 /* 1/6 */ * s[2]
           + d[0]
           + 0x1.5555555555555p-1 /* 2/3 */ * d[1]
           - 0x1.aaaaaaaaaaaabp-1 /* 5/6 */ * d[2]);
        next[n + i] = old[n + i] + (
             s[0]
           - 0x1.5555555555555p-2 /* 1/3 */ * s[1]
           + 0x1.2aaaaaaaaaaabp+0 /* 7/6 */ * s[2]
           + d[0]
           + 0x1.d555555555555p+1 /* 11/3 */ * d[1]
           - 0x1.d555555555555p+0 /* 11/6 */ * d[2]);
        next[2 * n + i] = old[2 * n + i] + (
             s[0]
           - 0x1.aaaaaaaaaaaabp+1 /* 10/3 */ * s[1]
           + 0x1.9555555555555p+1 /* 19/6 */ * s[2]
           + d[0]
           + 0x1.2aaaaaaaaaaabp+2 /* 14/3 */ * d[1]
           - 0x1.d555555555555p+0 /* 11/6 */ * d[2]);
        /* The prediction. */
        next[12 * n + i] = (s[0] + d[0]) + (
             -0x1p+3 /* 8 */ * (s[1] + d[1])
           + 0x1.8p+2 /* 6 */ * (s[2] + d[2]));
    }
    if (step->ends_on_stage) {
        IMEX_INDEPENDENT
        for (size_t i = 0; i < m; i++) /* equation 19 */
            solution[i] = stages[2 * n + i];
        return;
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) /* equation 20 */
        solution[i] = next[i] + ensemble3_lambda[0] * g[2 * n + i];
}

IMEX_DISPATCHED IMEX_SUM void ensemble3_combine_range(ensemble3_step_data step, size_t first, size_t end)
{
    const imex_task task = *step.task;
    for (; first + ensemble3_line <= end; first += ensemble3_line)
        ensemble3_combine(&step, task.size, task.h, task.record, first, ensemble3_line);
    for (; first < end; first++)
        ensemble3_combine(&step, task.size, task.h, task.record, first, 1);
}

static imex_status ensemble3_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    ensemble3_combine_range(*(const ensemble3_step_data *)data, first, end);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for an iteration. */
IMEX_DISPATCHED IMEX_SUM void ensemble3_guess(size_t n, size_t stage, imex_real *restrict guess,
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
        .has_guesses = !step->solved && imex_wants_guesses(worker),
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

static imex_status ensemble3_rescale_range(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    imex_history_add(&((const ensemble3_step_data *)data)->rescaling, first, end);
    return IMEX_OK;
}

/* An external stage is y(c h) - lambda h f_I(c h): the integral of P_f + P_g from where y is known, and
 * -lambda r P_g. With V = I the external stages would keep their differences for ever, so all
 * are formed anew from stage 0, whose error grows most slowly. */
static imex_history_sum ensemble3_move(const imex_task *task, size_t k, imex_real *of_whole, imex_real *of_part)
{
    const size_t n = task->size;
    const imex_real r = task->h / task->h_before, c = ensemble3_nodes[k], lambda = ensemble3_lambda[0];
    imex_history_weigh(&ensemble3_history, r * c, 1, 0, of_whole);
    imex_history_weigh(&ensemble3_history, r * c, 0, -lambda * r, of_part);
    imex_history_weigh(&ensemble3_history, -1, -1, 0, of_whole);
    const imex_real *from = task->before + (1 + 2 * ensemble3_stages + 0) * n;
    return (imex_history_sum){task->scratch + k * n, from, of_whole, of_part};
}

/* The slopes that the polynomials predict go to the estimate and to the guesses. */
static void ensemble3_rescale(imex_worker *worker, ensemble3_step_data *step)
{
    const imex_task *task = step->task;
    const size_t n = task->size, group = ensemble3_stages * n;
    const imex_real r = task->h / task->h_before, *g = task->before + n + group;
    imex_real weights[3][ensemble3_stages][ensemble3_stages] = {{{0}}};
    imex_history_sum sums[1 + 2 * ensemble3_stages] = {{task->estimate, NULL, weights[2][2], NULL}};
    for (size_t k = 0; k < ensemble3_stages; k++) {
        imex_history_weigh(&ensemble3_history, r * ensemble3_nodes[k], 0, r, weights[2][k]);
        sums[1 + k] = ensemble3_move(task, k, weights[0][k], weights[1][k]);
        sums[1 + ensemble3_stages + k] = (imex_history_sum){step->g + k * n, NULL, NULL, weights[2][k]};
    }
    step->rescaling = (imex_history_pass){&ensemble3_history, n, g, g + 2 * group, task->h_before, sums,
        1 + (imex_wants_guesses(worker) ? 2 : 1) * ensemble3_stages};
    imex_for_components(worker, ensemble3_rescale_range, step);
    step->rescaling.sums = NULL;
    step->old = task->scratch;
    step->is_rescaled = 1;
}

/* A stage and h f there, side by side. */
IMEX_SUM void ensemble3_keep_slope(const ensemble3_step_data *step, size_t stage, imex_real *restrict knot)
{
    const size_t n = step->task->size;
    const imex_real h = step->task->h, *f = step->f + stage * n, *g = step->g + stage * n;
    imex_copy(knot, step->stages + stage * n, n);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        knot[n + i] = h * f[i] + g[i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^4). */
IMEX_DISPATCHED IMEX_SUM void ensemble3_miss(size_t n, imex_real h, imex_real *miss,
    const imex_real *predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        miss[i] = (h * f[i] + g[i]) - predicted[i];
}

static imex_status ensemble3_estimate(imex_worker *worker, void *data, size_t first, size_t n)
{
    const ensemble3_step_data *step = data;
    const imex_task *task = step->task;
    const imex_real *predicted = step->is_rescaled ? task->estimate : task->before + (1 + 4 * ensemble3_stages) * n;
    (void)first;
    ensemble3_miss(n, task->h, task->estimate, predicted, step->f + 2 * n, step->g + 2 * n);
    return imex_filter_estimate(worker, 2, task->estimate);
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
    const imex_status status = imex_prepare_stages(worker, task);
    /* The differences between the external stages grow while h stays, and would swamp the estimate. */
    const int has_drifted = imex_is_controlled(worker) && task->step % 8 == 0;
    if (!status && (task->h != task->h_before || has_drifted))
        ensemble3_rescale(worker, step);
    return status;
}

static imex_status ensemble3_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble3_stages * n;
    ensemble3_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    /* Equation 20 leaves stiff errors that the filtered estimate does not see; equation 19 has none. */
    step.ends_on_stage = imex_is_controlled(worker);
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
    if (step.ends_on_stage || imex_needs_knots(worker))
        imex_share_stages(worker, ensemble3_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        ensemble3_keep_slope(&step, 0, task->record + 2 * n + 4 * group);
        ensemble3_keep_slope(&step, 2, task->record + 4 * n + 4 * group);
    }
    if (task->estimate && !step.solved)
        return imex_for_components_beside(worker, ensemble3_update, ensemble3_estimate, &step);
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
    const imex_real *kept = task->record + (2 + 4 * ensemble3_stages) * task->size;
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
    .record_vectors = 6 + 4 * ensemble3_stages,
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
