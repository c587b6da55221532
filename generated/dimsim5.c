/* imexgen emit dimsim5
 *
 * Parallel IMEX general linear method of order 5, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 72 multiplications for each component. Generated code: do not edit. */
#include "dimsim5.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Under step control, two stages follow once more, each with its slope, for dense output. */
enum { dimsim5_stages = 5 };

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
    int solved, is_rescaled;
} dimsim5_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void dimsim5_combine(size_t n, size_t first, size_t end, imex_real h,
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
        const imex_real f4 = f[4 * n + i] - f0, g4 = g[4 * n + i] - g0;
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + (
             -0x1.3499187ae406cp+3 /* ~9.64368843081 */ * (old[n + i] - old[i])
           + 0x1.44641d9c9e143p+4 /* ~20.2744423025 */ * (old[2 * n + i] - old[i])
           - 0x1.d61996088bfecp+3 /* ~14.6906232993 */ * (old[3 * n + i] - old[i])
           + 0x1.b520d429c70e1p+1 /* ~3.41506435432 */ * (old[4 * n + i] - old[i]));
        const imex_real y0 = common + (
             h * (0x1.0348ff848a44ap-1 /* 5*lambda-6 */ * f0
                - 0x1.20a9b487af75fp+2 /* ~4.51035798312 */ * f1
                + 0x1.0ba58c28437aep+1 /* -10*lambda^3+45*lambda^2-205/4*lambda+877/60 */ * f2
                + 0x1.c2c071ece7303p+1 /* ~3.52149795597 */ * f3
                - 0x1.ab4161482bab3p+0 /* ~1.66896636974 */ * f4)
           + 0x1.0348ff848a44ap-1 /* 5*lambda-6 */ * g0
           - 0x1.25c5e25c0ef55p+4 /* ~18.3608115765 */ * g1
           + 0x1.c7949c7184f5cp+4 /* ~28.4737820086 */ * g2
           - 0x1.f30b95e1008e4p+3 /* ~15.5951642413 */ * g3
           + 0x1.633330c60b14dp+1 /* ~2.77499971075 */ * g4);
        const imex_real y1 = common + (
             h * (0x1.81a47fc245225p+0 /* 5*lambda-5 */ * f0
                - 0x1.01e84870ee09dp+2 /* ~4.02980242756 */ * f1
                + 0x1.5cb69d39548bfp+1 /* -10*lambda^3+45*lambda^2-205/4*lambda+61/4 */ * f2
                + 0x1.b5989f6fbf5dbp+1 /* ~3.41872017819 */ * f3
                - 0x1.a75822b4426cap+0 /* ~1.65368859197 */ * f4)
           + 0x1.81a47fc245225p+0 /* 5*lambda-5 */ * g0
           - 0x1.094378f0bdbd1p+4 /* ~16.5789727596 */ * g1
           + 0x1.bce4b02e063abp+4 /* ~27.8058320806 */ * g2
           - 0x1.f6558a804a82ep+3 /* ~15.6979420191 */ * g3
           + 0x1.6527d00fffb41p+1 /* ~2.79027748853 */ * g4);
        const imex_real y2 = common + (
             h * (0x1.40d23fe122912p+1 /* 5*lambda-4 */ * f0
                - 0x1.087c31af81f31p+2 /* ~4.13258020534 */ * f1
                + 0x1.adc7ae4a659dp+1 /* -10*lambda^3+45*lambda^2-205/4*lambda+953/60 */ * f2
                + 0x1.f31b779d4235ep+1 /* ~3.89927573374 */ * f3
                - 0x1.ae198ecb03d8bp+0 /* ~1.68007748085 */ * f4)
           + 0x1.40d23fe122912p+1 /* 5*lambda-4 */ * g0
           - 0x1.0ae8734062b76p+4 /* ~16.6817505374 */ * g1
           + 0x1.dbd8e0b5c93a1p+4 /* ~29.7404486753 */ * g2
           - 0x1.084c78a015c3ap+4 /* ~16.5186697248 */ * g3
           + 0x1.61c71a049efe1p+1 /* ~2.76388859964 */ * g4);
        const imex_real y3 = common + (
             h * (0x1.c0d23fe122912p+1 /* 5*lambda-3 */ * f0
                - 0x1.fe2035dc2bb8ap+1 /* ~3.98535798312 */ * f1
                + 0x1.7ed8bf5b76ae1p+1 /* -10*lambda^3+45*lambda^2-205/4*lambda+931/60 */ * f2
                + 0x1.32f9d2900d31bp+2 /* ~4.79649795597 */ * f3
                - 0x1.54dafae1c544dp+0 /* ~1.33146636974 */ * f4)
           + 0x1.c0d23fe122912p+1 /* 5*lambda-3 */ * g0
           - 0x1.088d6d9007b1bp+4 /* ~16.5345283152 */ * g1
           + 0x1.d5fb02d7eb5c3p+4 /* ~29.3737820086 */ * g2
           - 0x1.ca3ec91433c17p+3 /* ~14.3201642413 */ * g3
           + 0x1.cfabe1986ebc5p+0 /* ~1.81121644947 */ * g4);
        const imex_real y4 = common + (
             h * (0x1.20691ff091489p+2 /* 5*lambda-2 */ * f0
                - 0x1.704eaed754704p+2 /* ~5.75480242756 */ * f1
                + 0x1.a7f4e83643df9p+2 /* -10*lambda^3+45*lambda^2-205/4*lambda+383/20 */ * f2
                + 0x1.e32f4a8bca438p-1 /* ~0.943720178189 */ * f3
                + 0x1.4f0e43b223f9cp+0 /* ~1.30881140803 */ * f4)
           + 0x1.20691ff091489p+2 /* 5*lambda-2 */ * g0
           - 0x1.7985951c66091p+3 /* ~11.7975564532 */ * g1
           + 0x1.3fe89501c4dap+4 /* ~19.9942827291 */ * g2
           - 0x1.4a3f3b85d8dbp+2 /* ~5.16010940619 */ * g3
           - 0x1.81dcf277bea78p-1 /* ~0.753638817899 */ * g4);
        next[i] = y0;
        next[n + i] = y1;
        next[2 * n + i] = y2;
        next[3 * n + i] = y3;
        next[4 * n + i] = y4;
        solution[i] = stages[4 * n + i]; /* equation 19 */
    }
}

static imex_status dimsim5_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim5_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    dimsim5_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->stages, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void dimsim5_guess(size_t n, size_t stage, imex_real *restrict guess,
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
        .has_guesses = !step->solved && imex_has_nonlinear_part(worker),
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

/* Each external stage, less what lies between 0 and its old time. */
static void dimsim5_origins(const imex_task *task, size_t length, imex_real *y, const imex_real *before)
{
    const size_t n = task->size, group = dimsim5_stages * n;
    for (size_t k = 0; k < dimsim5_stages; k++)
        imex_copy(y + k * n, before + (1 + k) * n, length);
    imex_history_add(&dimsim5_history, before + n + 3 * group, n, length,
        &(imex_history_terms){y, dimsim5_stages, dimsim5_nodes, 1, -task->h_before, 0, 0});
    imex_history_add(&dimsim5_history, before + n + group, n, length,
        &(imex_history_terms){y, dimsim5_stages, dimsim5_nodes, 1, -1, dimsim5_lambda[0], 0});
}

/* An external stage is y(c h) - lambda h f_I(c h): its origin, the integral of P_f + P_g, and
 * -lambda r P_g. The slopes that these polynomials predict go to the guesses and to the estimate. */
static imex_status dimsim5_rescale(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim5_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim5_stages * n, length = end - first;
    const imex_real r = task->h / task->h_before, *last = dimsim5_nodes + 4;
    const imex_real *before = task->before + first, *g = before + n + group, *f = g + 2 * group;
    imex_real *y = task->scratch + first, *predicted = task->estimate + first;
    dimsim5_origins(task, length, y, before);
    imex_history_add(&dimsim5_history, f, n, length,
        &(imex_history_terms){y, dimsim5_stages, dimsim5_nodes, r, task->h_before, 0, 0});
    imex_history_add(&dimsim5_history, g, n, length,
        &(imex_history_terms){y, dimsim5_stages, dimsim5_nodes, r, 1, -dimsim5_lambda[0] * r, 0});
    imex_history_add(&dimsim5_history, f, n, length, &(imex_history_terms){predicted, 1, last, r, 0, task->h, 1});
    imex_history_add(&dimsim5_history, g, n, length, &(imex_history_terms){predicted, 1, last, r, 0, r, 0});
    if (imex_has_nonlinear_part(worker))
        imex_history_add(&dimsim5_history, g, n, length,
            &(imex_history_terms){step->g + first, dimsim5_stages, dimsim5_nodes, r, 0, r, 1});
    return IMEX_OK;
}

/* h (P_f + P_g) at the last stage, for a step that stays. */
IMEX_DISPATCHED IMEX_SUM void dimsim5_predict(size_t n, size_t first, size_t end, imex_real h,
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
static void dimsim5_keep_slope(const dimsim5_step_data *step, size_t stage, imex_real *knot)
{
    const size_t n = step->task->size, offset = stage * n;
    imex_copy(knot, step->stages + offset, n);
    for (size_t i = 0; i < n; i++)
        knot[n + i] = step->task->h * step->f[offset + i] + step->g[offset + i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^6). */
static imex_status dimsim5_update_and_estimate(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim5_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim5_stages * n;
    const imex_real *f = step->f + 4 * n, *g = step->g + 4 * n;
    if (!step->is_rescaled)
        dimsim5_predict(n, first, end, task->h, task->estimate, task->before + n + 3 * group, task->before + n + group);
    for (size_t i = first; i < end; i++)
        task->estimate[i] = 4 * ((task->h * f[i] + g[i]) - task->estimate[i]);
    dimsim5_update(worker, data, first, end);
    return IMEX_OK;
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
    if (task->h != task->h_before) {
        imex_for_components(worker, dimsim5_rescale, step);
        step->old = task->scratch;
        step->is_rescaled = 1;
    }
    return imex_prepare_stages(worker, task);
}

static imex_status dimsim5_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = dimsim5_stages * n;
    dimsim5_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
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
    imex_share_stages(worker, dimsim5_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        dimsim5_keep_slope(&step, 3, task->record + n + 4 * group);
        dimsim5_keep_slope(&step, 4, task->record + 3 * n + 4 * group);
    }
    if (task->estimate && !step.solved) {
        imex_for_components(worker, dimsim5_update_and_estimate, &step);
        return imex_filter_estimate(worker, 4, task->estimate);
    }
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
    const imex_real *kept = task->record + (1 + 4 * dimsim5_stages) * task->size;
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
    .record_vectors = 5 + 4 * dimsim5_stages,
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
