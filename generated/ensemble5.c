/* imexgen emit ensemble5
 *
 * Parallel IMEX general linear method of order 5, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 32 multiplications for each component. Generated code: do not edit. */
#include "ensemble5.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Then come the slope that they predict for the last stage of the next step and, under step control, two
 * stages once more, each with its slope, for dense output. */
enum { ensemble5_stages = 5, ensemble5_line = 8 /* reals in a cache line */ };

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
    int solved, is_rescaled, ends_on_stage;
    imex_history_pass rescaling;
} ensemble5_step_data;

/* The update and the ending for m components. The large weights act on differences from the first
 * stage, so their rounding is not multiplied by the whole slope. */
IMEX_FUSED void ensemble5_combine(const ensemble5_step_data *step, size_t n, imex_real h, imex_real *record,
    size_t first, size_t m)
{
    const imex_real *f = step->f + first, *g = step->g + first, *old = step->old + first;
    const imex_real *stages = step->stages + first;
    imex_real *solution = record + first, *next = solution + n;
    if (m == ensemble5_line) {
        IMEX_FORESEE(f + 0 * n); IMEX_FORESEE(g + 0 * n); IMEX_FORESEE(old + 0 * n); IMEX_FORESEE(next + 0 * n);
        IMEX_FORESEE(f + 1 * n); IMEX_FORESEE(g + 1 * n); IMEX_FORESEE(old + 1 * n); IMEX_FORESEE(next + 1 * n);
        IMEX_FORESEE(f + 2 * n); IMEX_FORESEE(g + 2 * n); IMEX_FORESEE(old + 2 * n); IMEX_FORESEE(next + 2 * n);
        IMEX_FORESEE(f + 3 * n); IMEX_FORESEE(g + 3 * n); IMEX_FORESEE(old + 3 * n); IMEX_FORESEE(next + 3 * n);
        IMEX_FORESEE(f + 4 * n); IMEX_FORESEE(g + 4 * n); IMEX_FORESEE(old + 4 * n); IMEX_FORESEE(next + 4 * n);
        IMEX_FORESEE(solution); IMEX_FORESEE(next + 20 * n);
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) {
        imex_real s[ensemble5_stages], d[ensemble5_stages]; /* of h f + g, and of g */
        d[0] = g[i];
        s[0] = h * f[i] + g[i];
        d[1] = g[n + i] - d[0];
        s[1] = h * (f[n + i] - f[i]) + d[1];
        d[2] = g[2 * n + i] - d[0];
        s[2] = h * (f[2 * n + i] - f[i]) + d[2];
        d[3] = g[3 * n + i] - d[0];
        s[3] = h * (f[3 * n + i] - f[i]) + d[3];
        d[4] = g[4 * n + i] - d[0];
        s[4] = h * (f[4 * n + i] - f[i]) + d[4];
        next[i] = old[i] + (
             s[0]
           + 0x1.cb60b60b60b61p-1 /* 323/360 */ * s[1]
           - 0x1.7777777777777p-2 /* 11/30 */ * s[2]
           + 0x1.2d82d82d82d83p-3 /* 53/360 */ * s[3]
           - 0x1.b05b05b05b05bp-6 /* 19/720 */ * s[4]
           - d[1]);
        next[n + i] = old[n + i] + (
             s[0]
           + 0x1.ec16c16c16c17p-2 /* 173/360 */ * s[1]
           + 0x1.4444444444444p-1 /* 19/30 */ * s[2]
           - 0x1.a4fa4fa4fa4fap-4 /* 37/360 */ * s[3]
           + 0x1.f49f49f49f49fp-7 /* 11/720 */ * s[4]
           + d[1]
           - d[2]);
        next[2 * n + i] = old[2 * n + i] + (
             s[0]
           - 0x1.a4fa4fa4fa4fap-4 /* 37/360 */ * s[1]
           + 0x1.4444444444444p-1 /* 19/30 */ * s[2]
           + 0x1.ec16c16c16c17p-2 /* 173/360 */ * s[3]
           - 0x1.b05b05b05b05bp-6 /* 19/720 */ * s[4]
           + d[2]
           - d[3]);
        next[3 * n + i] = old[3 * n + i] + (
             s[0]
           + 0x1.2d82d82d82d83p-3 /* 53/360 */ * s[1]
           - 0x1.7777777777777p-2 /* 11/30 */ * s[2]
           + 0x1.cb60b60b60b61p-1 /* 323/360 */ * s[3]
           + 0x1.64fa4fa4fa4fap-2 /* 251/720 */ * s[4]
           + d[3]
           - d[4]);
        next[4 * n + i] = old[4 * n + i] + (
             s[0]
           - 0x1.c4fa4fa4fa4fap+0 /* 637/360 */ * s[1]
           + 0x1.d111111111111p+1 /* 109/30 */ * s[2]
           - 0x1.ed27d27d27d28p+1 /* 1387/360 */ * s[3]
           + 0x1.51f49f49f49f5p+1 /* 1901/720 */ * s[4]
           + 0x1.4p+2 /* 5 */ * d[1]
           - 0x1.4p+3 /* 10 */ * d[2]
           + 0x1.4p+3 /* 10 */ * d[3]
           - 0x1p+2 /* 4 */ * d[4]);
        /* The prediction. */
        next[20 * n + i] = s[0] + (
             -0x1.4p+2 /* 5 */ * s[1]
           + 0x1.4p+3 /* 10 */ * s[2]
           - 0x1.4p+3 /* 10 */ * s[3]
           + 0x1.4p+2 /* 5 */ * s[4]);
    }
    if (step->ends_on_stage) {
        IMEX_INDEPENDENT
        for (size_t i = 0; i < m; i++) /* equation 19 */
            solution[i] = stages[4 * n + i];
        return;
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) /* equation 20 */
        solution[i] = next[3 * n + i] + ensemble5_lambda[0] * g[4 * n + i];
}

IMEX_DISPATCHED IMEX_SUM void ensemble5_combine_range(ensemble5_step_data step, size_t first, size_t end)
{
    const imex_task task = *step.task;
    for (; first + ensemble5_line <= end; first += ensemble5_line)
        ensemble5_combine(&step, task.size, task.h, task.record, first, ensemble5_line);
    for (; first < end; first++)
        ensemble5_combine(&step, task.size, task.h, task.record, first, 1);
}

static imex_status ensemble5_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    ensemble5_combine_range(*(const ensemble5_step_data *)data, first, end);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for an iteration. */
IMEX_DISPATCHED IMEX_SUM void ensemble5_guess(size_t n, size_t stage, imex_real *restrict guess,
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
        .has_guesses = !step->solved && imex_wants_guesses(worker),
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

static imex_status ensemble5_rescale_range(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    imex_history_add(&((const ensemble5_step_data *)data)->rescaling, first, end);
    return IMEX_OK;
}

/* An external stage is y(c h) - lambda h f_I(c h): the integral of P_f + P_g from where y is known, and
 * -lambda r P_g. With V = I the external stages would keep their differences for ever, so all
 * are formed anew from stage 1, whose error grows most slowly. */
static imex_history_sum ensemble5_move(const imex_task *task, size_t k, imex_real *of_whole, imex_real *of_part)
{
    const size_t n = task->size;
    const imex_real r = task->h / task->h_before, c = ensemble5_nodes[k], lambda = ensemble5_lambda[0];
    imex_history_weigh(&ensemble5_history, r * c, 1, 0, of_whole);
    imex_history_weigh(&ensemble5_history, r * c, 0, -lambda * r, of_part);
    imex_history_weigh(&ensemble5_history, -0x1.8p+1 /* 3 */, -1, 0, of_whole);
    const imex_real *from = task->before + (1 + 2 * ensemble5_stages + 1) * n;
    return (imex_history_sum){task->scratch + k * n, from, of_whole, of_part};
}

/* The slopes that the polynomials predict go to the estimate and to the guesses. */
static void ensemble5_rescale(imex_worker *worker, ensemble5_step_data *step)
{
    const imex_task *task = step->task;
    const size_t n = task->size, group = ensemble5_stages * n;
    const imex_real r = task->h / task->h_before, *g = task->before + n + group;
    imex_real weights[3][ensemble5_stages][ensemble5_stages] = {{{0}}};
    imex_history_sum sums[1 + 2 * ensemble5_stages] = {{task->estimate, NULL, weights[2][4], NULL}};
    for (size_t k = 0; k < ensemble5_stages; k++) {
        imex_history_weigh(&ensemble5_history, r * ensemble5_nodes[k], 0, r, weights[2][k]);
        sums[1 + k] = ensemble5_move(task, k, weights[0][k], weights[1][k]);
        sums[1 + ensemble5_stages + k] = (imex_history_sum){step->g + k * n, NULL, NULL, weights[2][k]};
    }
    step->rescaling = (imex_history_pass){&ensemble5_history, n, g, g + 2 * group, task->h_before, sums,
        1 + (imex_wants_guesses(worker) ? 2 : 1) * ensemble5_stages};
    imex_for_components(worker, ensemble5_rescale_range, step);
    step->rescaling.sums = NULL;
    step->old = task->scratch;
    step->is_rescaled = 1;
}

/* A stage and h f there, side by side. */
IMEX_SUM void ensemble5_keep_slope(const ensemble5_step_data *step, size_t stage, imex_real *restrict knot)
{
    const size_t n = step->task->size;
    const imex_real h = step->task->h, *f = step->f + stage * n, *g = step->g + stage * n;
    imex_copy(knot, step->stages + stage * n, n);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        knot[n + i] = h * f[i] + g[i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^6). */
IMEX_DISPATCHED IMEX_SUM void ensemble5_miss(size_t n, imex_real h, imex_real *miss,
    const imex_real *predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        miss[i] = (h * f[i] + g[i]) - predicted[i];
}

static imex_status ensemble5_estimate(imex_worker *worker, void *data, size_t first, size_t n)
{
    const ensemble5_step_data *step = data;
    const imex_task *task = step->task;
    const imex_real *predicted = step->is_rescaled ? task->estimate : task->before + (1 + 4 * ensemble5_stages) * n;
    (void)first;
    ensemble5_miss(n, task->h, task->estimate, predicted, step->f + 4 * n, step->g + 4 * n);
    return imex_filter_estimate(worker, 4, task->estimate);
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
    const imex_status status = imex_prepare_stages(worker, task);
    /* The differences between the external stages grow while h stays, and would swamp the estimate. */
    const int has_drifted = imex_is_controlled(worker) && task->step % 8 == 0;
    if (!status && (task->h != task->h_before || has_drifted))
        ensemble5_rescale(worker, step);
    return status;
}

static imex_status ensemble5_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble5_stages * n;
    ensemble5_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    /* Equation 20 leaves stiff errors that the filtered estimate does not see; equation 19 has none. */
    step.ends_on_stage = imex_is_controlled(worker);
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
    if (step.ends_on_stage || imex_needs_knots(worker))
        imex_share_stages(worker, ensemble5_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        ensemble5_keep_slope(&step, 3, task->record + 2 * n + 4 * group);
        ensemble5_keep_slope(&step, 4, task->record + 4 * n + 4 * group);
    }
    if (task->estimate && !step.solved)
        return imex_for_components_beside(worker, ensemble5_update, ensemble5_estimate, &step);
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
    const imex_real *kept = task->record + (2 + 4 * ensemble5_stages) * task->size;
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
    .record_vectors = 6 + 4 * ensemble5_stages,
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
