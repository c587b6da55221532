/* imexgen emit dimsim5
 *
 * Parallel IMEX general linear method of order 5, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 62 multiplications for each component. Generated code: do not edit. */
#include "dimsim5.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Then come the slope that they predict for the last stage of the next step and, under step control, two
 * stages once more, each with its slope, for dense output. */
enum { dimsim5_stages = 5, dimsim5_line = 8 /* reals in a cache line */ };

static const imex_real dimsim5_nodes[] = {
    -0x1.8p+1 /* 3 */,
    -0x1p+1 /* 2 */,
    -1,
    0,
    1,
};

static const imex_real dimsim5_lambda[] = {0x1.4d20e65a0dd3bp+0 /* lambda */};
static const imex_shift dimsim5_shifts[] = {{1, 0}};

typedef struct dimsim5_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[dimsim5_stages];
    int solved, is_rescaled, ends_on_stage;
    imex_history_pass rescaling;
} dimsim5_step_data;

/* The update and the ending for m components. The large weights act on differences from the first
 * stage, so their rounding is not multiplied by the whole slope. */
IMEX_FUSED void dimsim5_combine(const dimsim5_step_data *step, size_t n, imex_real h, imex_real *record,
    size_t first, size_t m)
{
    const imex_real *f = step->f + first, *g = step->g + first, *old = step->old + first;
    const imex_real *stages = step->stages + first;
    imex_real *solution = record + first, *next = solution + n;
    if (m == dimsim5_line) {
        IMEX_FORESEE(f + 0 * n); IMEX_FORESEE(g + 0 * n); IMEX_FORESEE(old + 0 * n); IMEX_FORESEE(next + 0 * n);
        IMEX_FORESEE(f + 1 * n); IMEX_FORESEE(g + 1 * n); IMEX_FORESEE(old + 1 * n); IMEX_FORESEE(next + 1 * n);
        IMEX_FORESEE(f + 2 * n); IMEX_FORESEE(g + 2 * n); IMEX_FORESEE(old + 2 * n); IMEX_FORESEE(next + 2 * n);
        IMEX_FORESEE(f + 3 * n); IMEX_FORESEE(g + 3 * n); IMEX_FORESEE(old + 3 * n); IMEX_FORESEE(next + 3 * n);
        IMEX_FORESEE(f + 4 * n); IMEX_FORESEE(g + 4 * n); IMEX_FORESEE(old + 4 * n); IMEX_FORESEE(next + 4 * n);
        IMEX_FORESEE(solution); IMEX_FORESEE(next + 20 * n);
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) {
        imex_real s[dimsim5_stages], d[dimsim5_stages]; /* of h f, and of g */
        d[0] = g[i];
        s[0] = h * f[i];
        d[1] = g[n + i] - d[0];
        s[1] = h * (f[n + i] - f[i]);
        d[2] = g[2 * n + i] - d[0];
        s[2] = h * (f[2 * n + i] - f[i]);
        d[3] = g[3 * n + i] - d[0];
        s[3] = h * (f[3 * n + i] - f[i]);
        d[4] = g[4 * n + i] - d[0];
        s[4] = h * (f[4 * n + i] - f[i]);
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + (
             -0x1.3499187ae406cp+3 /* ~9.64368843081 */ * (old[n + i] - old[i])
           + 0x1.44641d9c9e143p+4 /* ~20.2744423025 */ * (old[2 * n + i] - old[i])
           - 0x1.d61996088bfecp+3 /* ~14.6906232993 */ * (old[3 * n + i] - old[i])
           + 0x1.b520d429c70e1p+1 /* ~3.41506435432 */ * (old[4 * n + i] - old[i]));
        next[i] = common + (
             0x1.0348ff848a44ap-1 /* 5*lambda-6 */ * s[0]
           - 0x1.20a9b487af75fp+2 /* ~4.51035798312 */ * s[1]
           + 0x1.0ba58c28437aep+1 /* -10*lambda^3+45*lambda^2-205/4*lambda+877/60 */ * s[2]
           + 0x1.c2c071ece7303p+1 /* ~3.52149795597 */ * s[3]
           - 0x1.ab4161482bab3p+0 /* ~1.66896636974 */ * s[4]
           + 0x1.0348ff848a44ap-1 /* 5*lambda-6 */ * d[0]
           - 0x1.25c5e25c0ef55p+4 /* ~18.3608115765 */ * d[1]
           + 0x1.c7949c7184f5cp+4 /* ~28.4737820086 */ * d[2]
           - 0x1.f30b95e1008e4p+3 /* ~15.5951642413 */ * d[3]
           + 0x1.633330c60b14dp+1 /* ~2.77499971075 */ * d[4]);
        next[n + i] = common + (
             0x1.81a47fc245225p+0 /* 5*lambda-5 */ * s[0]
           - 0x1.01e84870ee09dp+2 /* ~4.02980242756 */ * s[1]
           + 0x1.5cb69d39548bfp+1 /* -10*lambda^3+45*lambda^2-205/4*lambda+61/4 */ * s[2]
           + 0x1.b5989f6fbf5dbp+1 /* ~3.41872017819 */ * s[3]
           - 0x1.a75822b4426cap+0 /* ~1.65368859197 */ * s[4]
           + 0x1.81a47fc245225p+0 /* 5*lambda-5 */ * d[0]
           - 0x1.094378f0bdbd1p+4 /* ~16.5789727596 */ * d[1]
           + 0x1.bce4b02e063abp+4 /* ~27.8058320806 */ * d[2]
           - 0x1.f6558a804a82ep+3 /* ~15.6979420191 */ * d[3]
           + 0x1.6527d00fffb41p+1 /* ~2.79027748853 */ * d[4]);
        next[2 * n + i] = common + (
             0x1.40d23fe122912p+1 /* 5*lambda-4 */ * s[0]
           - 0x1.087c31af81f31p+2 /* ~4.13258020534 */ * s[1]
           + 0x1.adc7ae4a659dp+1 /* -10*lambda^3+45*lambda^2-205/4*lambda+953/60 */ * s[2]
           + 0x1.f31b779d4235ep+1 /* ~3.89927573374 */ * s[3]
           - 0x1.ae198ecb03d8bp+0 /* ~1.68007748085 */ * s[4]
           + 0x1.40d23fe122912p+1 /* 5*lambda-4 */ * d[0]
           - 0x1.0ae8734062b76p+4 /* ~16.6817505374 */ * d[1]
           + 0x1.dbd8e0b5c93a1p+4 /* ~29.7404486753 */ * d[2]
           - 0x1.084c78a015c3ap+4 /* ~16.5186697248 */ * d[3]
           + 0x1.61c71a049efe1p+1 /* ~2.76388859964 */ * d[4]);
        next[3 * n + i] = common + (
             0x1.c0d23fe122912p+1 /* 5*lambda-3 */ * s[0]
           - 0x1.fe2035dc2bb8ap+1 /* ~3.98535798312 */ * s[1]
           + 0x1.7ed8bf5b76ae1p+1 /* -10*lambda^3+45*lambda^2-205/4*lambda+931/60 */ * s[2]
           + 0x1.32f9d2900d31bp+2 /* ~4.79649795597 */ * s[3]
           - 0x1.54dafae1c544dp+0 /* ~1.33146636974 */ * s[4]
           + 0x1.c0d23fe122912p+1 /* 5*lambda-3 */ * d[0]
           - 0x1.088d6d9007b1bp+4 /* ~16.5345283152 */ * d[1]
           + 0x1.d5fb02d7eb5c3p+4 /* ~29.3737820086 */ * d[2]
           - 0x1.ca3ec91433c17p+3 /* ~14.3201642413 */ * d[3]
           + 0x1.cfabe1986ebc5p+0 /* ~1.81121644947 */ * d[4]);
        next[4 * n + i] = common + (
             0x1.20691ff091489p+2 /* 5*lambda-2 */ * s[0]
           - 0x1.704eaed754704p+2 /* ~5.75480242756 */ * s[1]
           + 0x1.a7f4e83643df9p+2 /* -10*lambda^3+45*lambda^2-205/4*lambda+383/20 */ * s[2]
           + 0x1.e32f4a8bca438p-1 /* ~0.943720178189 */ * s[3]
           + 0x1.4f0e43b223f9cp+0 /* ~1.30881140803 */ * s[4]
           + 0x1.20691ff091489p+2 /* 5*lambda-2 */ * d[0]
           - 0x1.7985951c66091p+3 /* ~11.7975564532 */ * d[1]
           + 0x1.3fe89501c4dap+4 /* ~19.9942827291 */ * d[2]
           - 0x1.4a3f3b85d8dbp+2 /* ~5.16010940619 */ * d[3]
           - 0x1.81dcf277bea78p-1 /* ~0.753638817899 */ * d[4]);
        /* The prediction. */
        next[20 * n + i] = (s[0] + d[0]) + (
             -0x1.4p+2 /* 5 */ * (s[1] + d[1])
           + 0x1.4p+3 /* 10 */ * (s[2] + d[2])
           - 0x1.4p+3 /* 10 */ * (s[3] + d[3])
           + 0x1.4p+2 /* 5 */ * (s[4] + d[4]));
    }
    if (step->ends_on_stage) {
        IMEX_INDEPENDENT
        for (size_t i = 0; i < m; i++) /* equation 19 */
            solution[i] = stages[4 * n + i];
        return;
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) /* equation 20 */
        solution[i] = next[3 * n + i] + dimsim5_lambda[0] * g[4 * n + i];
}

IMEX_DISPATCHED IMEX_SUM void dimsim5_combine_range(dimsim5_step_data step, size_t first, size_t end)
{
    const imex_task task = *step.task;
    for (; first + dimsim5_line <= end; first += dimsim5_line)
        dimsim5_combine(&step, task.size, task.h, task.record, first, dimsim5_line);
    for (; first < end; first++)
        dimsim5_combine(&step, task.size, task.h, task.record, first, 1);
}

static imex_status dimsim5_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    dimsim5_combine_range(*(const dimsim5_step_data *)data, first, end);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for an iteration. */
IMEX_DISPATCHED IMEX_SUM void dimsim5_guess(size_t n, size_t stage, imex_real *restrict guess,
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
static imex_status dimsim5_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim5_step_data *step = data;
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
        dimsim5_guess(n, k, step->g + k * n, step->task->before + (1 + dimsim5_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void dimsim5_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - dimsim5_lambda[0] * g[i];
}

/* The polynomials P_f and P_g through the slopes of the last step, in units of that step and from
 * its end. After a change by the ratio r, stage k lies at r c_k. */
static const imex_real dimsim5_inverse_gaps[] = {
    -1, -1, -1, -1,
    -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */,
    -0x1.5555555555555p-2 /* 1/3 */, -0x1.5555555555555p-2 /* 1/3 */,
    -0x1p-2 /* 1/4 */,
};

static const imex_real dimsim5_basis[] = {
    1,
    0, 1,
    0, 1, 1,
    0, 0x1p+1 /* 2 */, 0x1.8p+1 /* 3 */, 1,
    0, 0x1.8p+2 /* 6 */, 0x1.6p+3 /* 11 */, 0x1.8p+2 /* 6 */, 1,
};

static const imex_real dimsim5_integrals[] = {
    1,
    0, 0x1p-1 /* 1/2 */,
    0, 0x1p-1 /* 1/2 */, 0x1.5555555555555p-2 /* 1/3 */,
    0, 1, 1, 0x1p-2 /* 1/4 */,
    0, 0x1.8p+1 /* 3 */, 0x1.d555555555555p+1 /* 11/3 */, 0x1.8p+0 /* 3/2 */, 0x1.999999999999ap-3 /* 1/5 */,
};

static const imex_history dimsim5_history = {5, dimsim5_inverse_gaps, dimsim5_basis, dimsim5_integrals};

static imex_status dimsim5_rescale_range(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    imex_history_add(&((const dimsim5_step_data *)data)->rescaling, first, end);
    return IMEX_OK;
}

/* An external stage is y(c h) - lambda h f_I(c h): the integral of P_f + P_g from where y is known, and
 * -lambda r P_g. Each moves on from its old time. */
static imex_history_sum dimsim5_move(const imex_task *task, size_t k, imex_real *of_whole, imex_real *of_part)
{
    const size_t n = task->size;
    const imex_real r = task->h / task->h_before, c = dimsim5_nodes[k], lambda = dimsim5_lambda[0];
    imex_history_weigh(&dimsim5_history, r * c, 1, 0, of_whole);
    imex_history_weigh(&dimsim5_history, r * c, 0, -lambda * r, of_part);
    imex_history_weigh(&dimsim5_history, c, -1, 0, of_whole);
    imex_history_weigh(&dimsim5_history, c, 0, lambda, of_part);
    const imex_real *from = task->before + (1 + k) * n;
    return (imex_history_sum){task->scratch + k * n, from, of_whole, of_part};
}

/* The slopes that the polynomials predict go to the estimate and to the guesses. */
static void dimsim5_rescale(imex_worker *worker, dimsim5_step_data *step)
{
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim5_stages * n;
    const imex_real r = task->h / task->h_before, *g = task->before + n + group;
    imex_real weights[3][dimsim5_stages][dimsim5_stages] = {{{0}}};
    imex_history_sum sums[1 + 2 * dimsim5_stages] = {{task->estimate, NULL, weights[2][4], NULL}};
    for (size_t k = 0; k < dimsim5_stages; k++) {
        imex_history_weigh(&dimsim5_history, r * dimsim5_nodes[k], 0, r, weights[2][k]);
        sums[1 + k] = dimsim5_move(task, k, weights[0][k], weights[1][k]);
        sums[1 + dimsim5_stages + k] = (imex_history_sum){step->g + k * n, NULL, NULL, weights[2][k]};
    }
    step->rescaling = (imex_history_pass){&dimsim5_history, n, g, g + 2 * group, task->h_before, sums,
        1 + (imex_wants_guesses(worker) ? 2 : 1) * dimsim5_stages};
    imex_for_components(worker, dimsim5_rescale_range, step);
    step->rescaling.sums = NULL;
    step->old = task->scratch;
    step->is_rescaled = 1;
}

/* A stage and h f there, side by side. */
IMEX_SUM void dimsim5_keep_slope(const dimsim5_step_data *step, size_t stage, imex_real *restrict knot)
{
    const size_t n = step->task->size;
    const imex_real h = step->task->h, *f = step->f + stage * n, *g = step->g + stage * n;
    imex_copy(knot, step->stages + stage * n, n);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        knot[n + i] = h * f[i] + g[i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^6). */
IMEX_DISPATCHED IMEX_SUM void dimsim5_miss(size_t n, imex_real h, imex_real *miss,
    const imex_real *predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        miss[i] = 4 * ((h * f[i] + g[i]) - predicted[i]);
}

static imex_status dimsim5_estimate(imex_worker *worker, void *data, size_t first, size_t n)
{
    const dimsim5_step_data *step = data;
    const imex_task *task = step->task;
    const imex_real *predicted = step->is_rescaled ? task->estimate : task->before + (1 + 4 * dimsim5_stages) * n;
    (void)first;
    dimsim5_miss(n, task->h, task->estimate, predicted, step->f + 4 * n, step->g + 4 * n);
    return imex_filter_estimate(worker, 4, task->estimate);
}
/* Finds the incoming external stages: from the start, from the last step, or for a new h. */
static imex_status dimsim5_prepare(imex_worker *worker, dimsim5_step_data *step, const imex_start *start)
{
    const imex_task *task = step->task;
    const size_t group = dimsim5_stages * task->size;
    if (start->phase == IMEX_STARTED) {
        imex_copy(step->stages, start->values, group);
        imex_copy(step->g, start->slopes, group);
        dimsim5_first_external(group, start->values, step->stages, step->g);
        step->old = start->values;
        step->solved = 1;
        return IMEX_OK;
    }
    const imex_status status = imex_prepare_stages(worker, task);
    if (!status && task->h != task->h_before)
        dimsim5_rescale(worker, step);
    return status;
}

static imex_status dimsim5_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = dimsim5_stages * n;
    dimsim5_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    step.ends_on_stage = 1;
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    for (int k = 0; k < dimsim5_stages; k++)
        step.times[k] = imex_stage_time(task, dimsim5_nodes[k]);
    status = dimsim5_prepare(worker, &step, &start);
    if (!status)
        status = imex_for_stages(worker, dimsim5_stages, dimsim5_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, dimsim5_stages, step.f);
    imex_share_stages(worker, dimsim5_stages, step.g);
    if (step.ends_on_stage || imex_needs_knots(worker))
        imex_share_stages(worker, dimsim5_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        dimsim5_keep_slope(&step, 3, task->record + 2 * n + 4 * group);
        dimsim5_keep_slope(&step, 4, task->record + 4 * n + 4 * group);
    }
    if (task->estimate && !step.solved)
        return imex_for_components_beside(worker, dimsim5_update, dimsim5_estimate, &step);
    if (imex_is_controlled(worker)) { /* this first step has no estimate, so the solution of the start stays */
        imex_copy(task->scratch, task->record, n);
        imex_for_components(worker, dimsim5_update, &step);
        imex_copy(task->record, task->scratch, n);
        return IMEX_OK;
    }
    return imex_for_components(worker, dimsim5_update, &step);
}

/* The stages have the full order. */
static int dimsim5_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < dimsim5_stages; k++)
        knots[k] = (imex_knot){dimsim5_nodes[k], task->record + (1 + 2 * dimsim5_stages + k) * task->size, 1, 1, 0};
    return dimsim5_stages;
}

/* Two slopes raise the degree, so that the last term is as small as the estimate. That term
 * is the one of the first knot, and shows a stiff error in the slope there. */
static int dimsim5_controlled_knots(const imex_task *task, imex_knot *knots)
{
    const imex_real *kept = task->record + (2 + 4 * dimsim5_stages) * task->size;
    const int count = dimsim5_knots(task, knots);
    knots[3] = (imex_knot){dimsim5_nodes[3], kept, 2, 1, 0};
    knots[4] = knots[0];
    knots[0] = (imex_knot){dimsim5_nodes[4], kept + 2 * task->size, 2, 1, 0};
    return count;
}

const imex_method dimsim5 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "dimsim5",
    .order = 5,
    .tasks = 1,
    .threads = dimsim5_stages,
    .record_vectors = 6 + 4 * dimsim5_stages,
    .scratch_vectors = dimsim5_stages,
    .unknown_vectors = 1,
    .matrices = dimsim5_stages,
    .shift_count = 1,
    .shifts = dimsim5_shifts,
    .scale_count = 1,
    .scales = dimsim5_lambda,
    .start_node_count = dimsim5_stages,
    .start_nodes = dimsim5_nodes,
    .knots = dimsim5_knots,
    .controlled_knots = dimsim5_controlled_knots,
    .has_estimate = 1,
    .estimate_order = dimsim5_stages,
    .estimate_gain = 128,
    .hold_steps = 4,
    .step = dimsim5_step,
};
