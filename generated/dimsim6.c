/* imexgen emit dimsim6
 *
 * Parallel IMEX general linear method of order 6, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 99 multiplications for each component. Generated code: do not edit. */
#include "dimsim6.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Under step control, two stages follow once more, each with its slope, for dense output. */
enum { dimsim6_stages = 6 };

static const imex_real dimsim6_nodes[] = {
    -0x1p+2 /* 4 */,
    -0x1.8p+1 /* 3 */,
    -0x1p+1 /* 2 */,
    -1,
    0,
    1,
};

static const imex_real dimsim6_lambda[] = {0x1.ce417ba570825p+0 /* lambda */};
static const imex_shift dimsim6_shifts[] = {{1, 0}};

typedef struct dimsim6_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[dimsim6_stages];
    int solved, is_rescaled;
} dimsim6_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void dimsim6_combine(size_t n, size_t first, size_t end, imex_real h,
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
        const imex_real f5 = f[5 * n + i] - f0, g5 = g[5 * n + i] - g0;
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + (
             -0x1.1e6aa46b70dd7p+6 /* ~71.6041428363 */ * (old[n + i] - old[i])
           + 0x1.5af59ccdb4993p+7 /* ~173.479711941 */ * (old[2 * n + i] - old[i])
           - 0x1.78f0d7736ad98p+7 /* ~188.470393760 */ * (old[3 * n + i] - old[i])
           + 0x1.779c3a4b68622p+6 /* ~93.9025661261 */ * (old[4 * n + i] - old[i])
           - 0x1.193e3f166a025p+4 /* ~17.5776968837 */ * (old[5 * n + i] - old[i]));
        const imex_real y0 = common + (
             h * (0x1.aac472f05186ep+1 /* 6*lambda-15/2 */ * f0
                - 0x1.d663f51ae5cc8p+4 /* ~29.3994036723 */ * f1
                + 0x1.01eef39d78204p+5 /* ~32.2416755965 */ * f2
                + 0x1.a9e96bcb7226bp+3 /* ~13.3097437833 */ * f3
                - 0x1.c3873734ebd81p+4 /* ~28.2205116336 */ * f4
                + 0x1.18816210839d6p+3 /* ~8.76579383111 */ * f5)
           + 0x1.aac472f05186ep+1 /* 6*lambda-15/2 */ * g0
           - 0x1.40ffddaca4e43p+7 /* ~160.499738116 */ * g1
           + 0x1.597ddee9d2a82p+8 /* ~345.491682638 */ * g2
           - 0x1.47023ca5cc346p+8 /* ~327.008737910 */ * g3
           + 0x1.1aad1bbe3aabfp+7 /* ~141.338102288 */ * g4
           - 0x1.6f959576df3b4p+4 /* ~22.9740194934 */ * g5);
        const imex_real y1 = common + (
             h * (0x1.1562397828c37p+2 /* 6*lambda-13/2 */ * f0
                - 0x1.cf500bdc51e34p+4 /* ~28.9570425612 */ * f1
                + 0x1.079c7675a5a31p+5 /* ~32.9513978187 */ * f2
                + 0x1.a42db00fb66afp+3 /* ~13.1305771167 */ * f3
                - 0x1.c2ac318490d26p+4 /* ~28.1670394114 */ * f4
                + 0x1.1842ce2745098p+3 /* ~8.75815494223 */ * f5)
           + 0x1.1562397828c37p+2 /* 6*lambda-13/2 */ * g0
           - 0x1.3c80dd8d87861p+7 /* ~158.251690314 */ * g1
           + 0x1.58654dc932e8p+8 /* ~344.395718169 */ * g2
           - 0x1.47301a83aa124p+8 /* ~327.187904576 */ * g3
           + 0x1.1ac87c74460cap+7 /* ~141.391574510 */ * g4
           - 0x1.6fb4df6b7e853p+4 /* ~22.9816583823 */ * g5);
        const imex_real y2 = common + (
             h * (0x1.5562397828c37p+2 /* 6*lambda-11/2 */ * f0
                - 0x1.d0589464da6bdp+4 /* ~29.0216258945 */ * f1
                + 0x1.0c1115bf9a426p+5 /* ~33.5083422631 */ * f2
                + 0x1.b6002d3788e82p+3 /* ~13.6875215611 */ * f3
                - 0x1.c3b4ba0d195aep+4 /* ~28.2316227447 */ * f4
                + 0x1.18816210839d6p+3 /* ~8.76579383111 */ * f5)
           + 0x1.5562397828c37p+2 /* 6*lambda-11/2 */ * g0
           - 0x1.3ca1ee9e98972p+7 /* ~158.316273647 */ * g1
           + 0x1.5ac2232e16ec6p+8 /* ~346.758349305 */ * g2
           - 0x1.486fc81610eedp+8 /* ~328.436646823 */ * g3
           + 0x1.1aa76b6334fb9p+7 /* ~141.326991177 */ * g4
           - 0x1.6f959576df3b4p+4 /* ~22.9740194934 */ * g5);
        const imex_real y3 = common + (
             h * (0x1.9562397828c37p+2 /* 6*lambda-9/2 */ * f0
                - 0x1.cf7d8eb47f662p+4 /* ~28.9681536723 */ * f1
                + 0x1.0aa226d0ab537p+5 /* ~33.3291755965 */ * f2
                + 0x1.ccb638983ef38p+3 /* ~14.3972437833 */ * f3
                - 0x1.bca0d0ce8571ap+4 /* ~27.7892616336 */ * f4
                + 0x1.17e7c876ea03dp+3 /* ~8.74704383111 */ * f5)
           + 0x1.9562397828c37p+2 /* 6*lambda-9/2 */ * g0
           - 0x1.3c868de88d366p+7 /* ~158.262801425 */ * g1
           + 0x1.5a944550390e9p+8 /* ~346.579182638 */ * g2
           - 0x1.45ebd63f65cep+8 /* ~325.921237910 */ * g3
           + 0x1.17ed6593bc97bp+7 /* ~139.963665597 */ * g4
           - 0x1.6fe26243ac081p+4 /* ~22.9927694934 */ * g5);
        const imex_real y4 = common + (
             h * (0x1.d562397828c37p+2 /* 6*lambda-7/2 */ * f0
                - 0x1.d169a575eb7cep+4 /* ~29.0882925612 */ * f1
                + 0x1.0d4fa9a8d8d65p+5 /* ~33.6638978187 */ * f2
                + 0x1.bafa7cdc8337cp+3 /* ~13.8430771167 */ * f3
                - 0x1.acc5cb1e2a6bfp+4 /* ~26.7982894114 */ * f4
                + 0x1.2276015a783cbp+3 /* ~9.07690494223 */ * f5)
           + 0x1.d562397828c37p+2 /* 6*lambda-7/2 */ * g0
           - 0x1.3cc410c0bab94p+7 /* ~158.382940314 */ * g1
           + 0x1.5ae9f5ab3ebeep+8 /* ~346.913904860 */ * g2
           - 0x1.4679b41d43abdp+8 /* ~326.475404576 */ * g3
           + 0x1.1d85494112d97p+7 /* ~142.760324510 */ * g4
           - 0x1.877f5d8c3bf3cp+4 /* ~24.4685950735 */ * g5);
        const imex_real y5 = common + (
             h * (0x1.0ab11cbc1461cp+3 /* 6*lambda-5/2 */ * f0
                - 0x1.b1722dfe74056p+4 /* ~27.0903758945 */ * f1
                + 0x1.c98891e59aeb2p+4 /* ~28.5958422631 */ * f2
                + 0x1.4c667d022ada7p+4 /* ~20.7750215611 */ * f3
                - 0x1.026729d3597a4p+5 /* ~32.3003727447 */ * f4
                + 0x1.81816210839d6p+3 /* ~12.0470438311 */ * f5)
           + 0x1.0ab11cbc1461cp+3 /* 6*lambda-5/2 */ * g0
           - 0x1.4e70339d8d107p+7 /* ~167.219143795 */ * g1
           + 0x1.70ee5fd32eea7p+8 /* ~368.931149672 */ * g2
           - 0x1.63a83ddcf1e22p+8 /* ~355.657193955 */ * g3
           + 0x1.48afe4ad64f7ap+7 /* ~164.343541545 */ * g4
           - 0x1.e86e23d4e96c2p+4 /* ~30.5268896405 */ * g5);
        next[i] = y0;
        next[n + i] = y1;
        next[2 * n + i] = y2;
        next[3 * n + i] = y3;
        next[4 * n + i] = y4;
        next[5 * n + i] = y5;
        solution[i] = stages[5 * n + i]; /* equation 19 */
    }
}

static imex_status dimsim6_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim6_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    dimsim6_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->stages, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void dimsim6_guess(size_t n, size_t stage, imex_real *restrict guess,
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
            guess[i] = g[5 * n + i];
        break;
    case 5:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = (
             -g[i]
           + 0x1.8p+2 /* 6 */ * g[n + i]
           - 0x1.ep+3 /* 15 */ * g[2 * n + i]
           + 0x1.4p+4 /* 20 */ * g[3 * n + i]
           - 0x1.ep+3 /* 15 */ * g[4 * n + i]
           + 0x1.8p+2 /* 6 */ * g[5 * n + i]);
        break;
    }
}

/* Stages first .. end - 1: Y = y + lambda h f_I(Y). */
static imex_status dimsim6_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim6_step_data *step = data;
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
        dimsim6_guess(n, k, step->g + k * n, step->task->before + (1 + dimsim6_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void dimsim6_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - dimsim6_lambda[0] * g[i];
}

/* The polynomials P_f and P_g through the slopes of the last step, in units of that step and from
 * its end. After a change by the ratio r, stage k lies at r c_k. */
static const imex_real dimsim6_inverse_gaps[] = {
    -1, -1, -1, -1, -1,
    -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */, -0x1p-1 /* 1/2 */,
    -0x1.5555555555555p-2 /* 1/3 */, -0x1.5555555555555p-2 /* 1/3 */, -0x1.5555555555555p-2 /* 1/3 */,
    -0x1p-2 /* 1/4 */, -0x1p-2 /* 1/4 */,
    -0x1.999999999999ap-3 /* 1/5 */,
};

static const imex_real dimsim6_basis[] = {
    1,
    0, 1,
    0, 1, 1,
    0, 0x1p+1 /* 2 */, 0x1.8p+1 /* 3 */, 1,
    0, 0x1.8p+2 /* 6 */, 0x1.6p+3 /* 11 */, 0x1.8p+2 /* 6 */, 1,
    0, 0x1.8p+4 /* 24 */, 0x1.9p+5 /* 50 */, 0x1.18p+5 /* 35 */, 0x1.4p+3 /* 10 */, 1,
};

static const imex_real dimsim6_integrals[] = {
    1,
    0, 0x1p-1 /* 1/2 */,
    0, 0x1p-1 /* 1/2 */, 0x1.5555555555555p-2 /* 1/3 */,
    0, 1, 1, 0x1p-2 /* 1/4 */,
    0, 0x1.8p+1 /* 3 */, 0x1.d555555555555p+1 /* 11/3 */, 0x1.8p+0 /* 3/2 */, 0x1.999999999999ap-3 /* 1/5 */,
    0, 0x1.8p+3 /* 12 */, 0x1.0aaaaaaaaaaabp+4 /* 50/3 */, 0x1.18p+3 /* 35/4 */, 0x1p+1 /* 2 */, 0x1.5555555555555p-3 /* 1/6 */,
};

static const imex_history dimsim6_history = {6, dimsim6_inverse_gaps, dimsim6_basis, dimsim6_integrals};

/* Each external stage, less what lies between 0 and its old time. */
static void dimsim6_origins(const imex_task *task, size_t length, imex_real *y, const imex_real *before)
{
    const size_t n = task->size, group = dimsim6_stages * n;
    for (size_t k = 0; k < dimsim6_stages; k++)
        imex_copy(y + k * n, before + (1 + k) * n, length);
    imex_history_add(&dimsim6_history, before + n + 3 * group, n, length,
        &(imex_history_terms){y, dimsim6_stages, dimsim6_nodes, 1, -task->h_before, 0, 0});
    imex_history_add(&dimsim6_history, before + n + group, n, length,
        &(imex_history_terms){y, dimsim6_stages, dimsim6_nodes, 1, -1, dimsim6_lambda[0], 0});
}

/* An external stage is y(c h) - lambda h f_I(c h): its origin, the integral of P_f + P_g, and
 * -lambda r P_g. The slopes that these polynomials predict go to the guesses and to the estimate. */
static imex_status dimsim6_rescale(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim6_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim6_stages * n, length = end - first;
    const imex_real r = task->h / task->h_before, *last = dimsim6_nodes + 5;
    const imex_real *before = task->before + first, *g = before + n + group, *f = g + 2 * group;
    imex_real *y = task->scratch + first, *predicted = task->estimate + first;
    dimsim6_origins(task, length, y, before);
    imex_history_add(&dimsim6_history, f, n, length,
        &(imex_history_terms){y, dimsim6_stages, dimsim6_nodes, r, task->h_before, 0, 0});
    imex_history_add(&dimsim6_history, g, n, length,
        &(imex_history_terms){y, dimsim6_stages, dimsim6_nodes, r, 1, -dimsim6_lambda[0] * r, 0});
    imex_history_add(&dimsim6_history, f, n, length, &(imex_history_terms){predicted, 1, last, r, 0, task->h, 1});
    imex_history_add(&dimsim6_history, g, n, length, &(imex_history_terms){predicted, 1, last, r, 0, r, 0});
    if (imex_has_nonlinear_part(worker))
        imex_history_add(&dimsim6_history, g, n, length,
            &(imex_history_terms){step->g + first, dimsim6_stages, dimsim6_nodes, r, 0, r, 1});
    return IMEX_OK;
}

/* h (P_f + P_g) at the last stage, for a step that stays. */
IMEX_DISPATCHED IMEX_SUM void dimsim6_predict(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++)
        predicted[i] = (
             h * (-f[i]
                + 0x1.8p+2 /* 6 */ * f[n + i]
                - 0x1.ep+3 /* 15 */ * f[2 * n + i]
                + 0x1.4p+4 /* 20 */ * f[3 * n + i]
                - 0x1.ep+3 /* 15 */ * f[4 * n + i]
                + 0x1.8p+2 /* 6 */ * f[5 * n + i])
           - g[i]
           + 0x1.8p+2 /* 6 */ * g[n + i]
           - 0x1.ep+3 /* 15 */ * g[2 * n + i]
           + 0x1.4p+4 /* 20 */ * g[3 * n + i]
           - 0x1.ep+3 /* 15 */ * g[4 * n + i]
           + 0x1.8p+2 /* 6 */ * g[5 * n + i]);
}

/* A stage and h f there, side by side. */
static void dimsim6_keep_slope(const dimsim6_step_data *step, size_t stage, imex_real *knot)
{
    const size_t n = step->task->size, offset = stage * n;
    imex_copy(knot, step->stages + offset, n);
    for (size_t i = 0; i < n; i++)
        knot[n + i] = step->task->h * step->f[offset + i] + step->g[offset + i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^7). */
static imex_status dimsim6_update_and_estimate(imex_worker *worker, void *data, size_t first, size_t end)
{
    const dimsim6_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim6_stages * n;
    const imex_real *f = step->f + 5 * n, *g = step->g + 5 * n;
    if (!step->is_rescaled)
        dimsim6_predict(n, first, end, task->h, task->estimate, task->before + n + 3 * group, task->before + n + group);
    for (size_t i = first; i < end; i++)
        task->estimate[i] = 32 * ((task->h * f[i] + g[i]) - task->estimate[i]);
    dimsim6_update(worker, data, first, end);
    return IMEX_OK;
}

/* Finds the incoming external stages: from the start, from the last step, or for a new h. */
static imex_status dimsim6_prepare(imex_worker *worker, dimsim6_step_data *step, const imex_start *start)
{
    const imex_task *task = step->task;
    const size_t group = dimsim6_stages * task->size;
    if (start->phase == IMEX_STARTED) {
        imex_copy(step->stages, start->values, group);
        imex_copy(step->g, start->slopes, group);
        dimsim6_first_external(group, start->values, step->stages, step->g);
        step->old = start->values;
        step->solved = 1;
        return IMEX_OK;
    }
    if (task->h != task->h_before) {
        imex_for_components(worker, dimsim6_rescale, step);
        step->old = task->scratch;
        step->is_rescaled = 1;
    }
    return imex_prepare_stages(worker, task);
}

static imex_status dimsim6_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = dimsim6_stages * n;
    dimsim6_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    for (int k = 0; k < dimsim6_stages; k++)
        step.times[k] = imex_stage_time(task, dimsim6_nodes[k]);
    status = dimsim6_prepare(worker, &step, &start);
    if (!status)
        status = imex_for_stages(worker, dimsim6_stages, dimsim6_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, dimsim6_stages, step.f);
    imex_share_stages(worker, dimsim6_stages, step.g);
    imex_share_stages(worker, dimsim6_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        dimsim6_keep_slope(&step, 4, task->record + n + 4 * group);
        dimsim6_keep_slope(&step, 5, task->record + 3 * n + 4 * group);
    }
    if (task->estimate && !step.solved) {
        imex_for_components(worker, dimsim6_update_and_estimate, &step);
        return imex_filter_estimate(worker, 5, task->estimate);
    }
    if (imex_is_controlled(worker)) { /* this first step has no estimate, so the solution of the start stays */
        imex_copy(task->scratch, task->record, n);
        imex_for_components(worker, dimsim6_update, &step);
        imex_copy(task->record, task->scratch, n);
        return IMEX_OK;
    }
    return imex_for_components(worker, dimsim6_update, &step);
}

/* The stages have the full order. */
static int dimsim6_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < dimsim6_stages; k++)
        knots[k] = (imex_knot){dimsim6_nodes[k], task->record + (1 + 2 * dimsim6_stages + k) * task->size, 1, 1, 0};
    return dimsim6_stages;
}

/* Two slopes raise the degree, so that the last term is as small as the estimate. That term
 * is the one of the first knot, and shows a stiff error in the slope there. */
static int dimsim6_controlled_knots(const imex_task *task, imex_knot *knots)
{
    const imex_real *kept = task->record + (1 + 4 * dimsim6_stages) * task->size;
    const int count = dimsim6_knots(task, knots);
    knots[4] = (imex_knot){dimsim6_nodes[4], kept, 2, 1, 0};
    knots[5] = knots[0];
    knots[0] = (imex_knot){dimsim6_nodes[5], kept + 2 * task->size, 2, 1, 0};
    return count;
}

const imex_method dimsim6 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "dimsim6",
    .order = 6,
    .tasks = 1,
    .threads = dimsim6_stages,
    .record_vectors = 5 + 4 * dimsim6_stages,
    .scratch_vectors = dimsim6_stages,
    .unknown_vectors = 1,
    .matrices = dimsim6_stages,
    .shift_count = 1,
    .shifts = dimsim6_shifts,
    .scale_count = 1,
    .scales = dimsim6_lambda,
    .start_node_count = dimsim6_stages,
    .start_nodes = dimsim6_nodes,
    .knots = dimsim6_knots,
    .controlled_knots = dimsim6_controlled_knots,
    .has_estimate = 1,
    .estimate_order = dimsim6_stages,
    .estimate_gain = 7555,
    .hold_steps = 4,
    .step = dimsim6_step,
};
