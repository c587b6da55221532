/* imexgen emit dimsim6
 *
 * Parallel IMEX general linear method of order 6, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 87 multiplications for each component. Generated code: do not edit. */
#include "dimsim6.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.
 * Then come the slope that they predict for the last stage of the next step and, under step control, two
 * stages once more, each with its slope, for dense output. */
enum { dimsim6_stages = 6, dimsim6_line = 8 /* reals in a cache line */ };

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
    int solved, is_rescaled, ends_on_stage;
    imex_history_pass rescaling;
} dimsim6_step_data;

/* The update and the ending for m components. The large weights act on differences from the first
 * stage, so their rounding is not multiplied by the whole slope. */
IMEX_FUSED void dimsim6_combine(const dimsim6_step_data *step, size_t n, imex_real h, imex_real *record,
    size_t first, size_t m)
{
    const imex_real *f = step->f + first, *g = step->g + first, *old = step->old + first;
    const imex_real *stages = step->stages + first;
    imex_real *solution = record + first, *next = solution + n;
    if (m == dimsim6_line) {
        IMEX_FORESEE(f + 0 * n); IMEX_FORESEE(g + 0 * n); IMEX_FORESEE(old + 0 * n); IMEX_FORESEE(next + 0 * n);
        IMEX_FORESEE(f + 1 * n); IMEX_FORESEE(g + 1 * n); IMEX_FORESEE(old + 1 * n); IMEX_FORESEE(next + 1 * n);
        IMEX_FORESEE(f + 2 * n); IMEX_FORESEE(g + 2 * n); IMEX_FORESEE(old + 2 * n); IMEX_FORESEE(next + 2 * n);
        IMEX_FORESEE(f + 3 * n); IMEX_FORESEE(g + 3 * n); IMEX_FORESEE(old + 3 * n); IMEX_FORESEE(next + 3 * n);
        IMEX_FORESEE(f + 4 * n); IMEX_FORESEE(g + 4 * n); IMEX_FORESEE(old + 4 * n); IMEX_FORESEE(next + 4 * n);
        IMEX_FORESEE(f + 5 * n); IMEX_FORESEE(g + 5 * n); IMEX_FORESEE(old + 5 * n); IMEX_FORESEE(next + 5 * n);
        IMEX_FORESEE(solution); IMEX_FORESEE(next + 24 * n);
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) {
        imex_real s[dimsim6_stages], d[dimsim6_stages]; /* of h f, and of g */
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
        d[5] = g[5 * n + i] - d[0];
        s[5] = h * (f[5 * n + i] - f[i]);
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + (
             -0x1.1e6aa46b70dd7p+6 /* ~71.6041428363 */ * (old[n + i] - old[i])
           + 0x1.5af59ccdb4993p+7 /* ~173.479711941 */ * (old[2 * n + i] - old[i])
           - 0x1.78f0d7736ad98p+7 /* ~188.470393760 */ * (old[3 * n + i] - old[i])
           + 0x1.779c3a4b68622p+6 /* ~93.9025661261 */ * (old[4 * n + i] - old[i])
           - 0x1.193e3f166a025p+4 /* ~17.5776968837 */ * (old[5 * n + i] - old[i]));
        next[i] = common + (
             0x1.aac472f05186ep+1 /* 6*lambda-15/2 */ * s[0]
           - 0x1.d663f51ae5cc8p+4 /* ~29.3994036723 */ * s[1]
           + 0x1.01eef39d78204p+5 /* ~32.2416755965 */ * s[2]
           + 0x1.a9e96bcb7226bp+3 /* ~13.3097437833 */ * s[3]
           - 0x1.c3873734ebd81p+4 /* ~28.2205116336 */ * s[4]
           + 0x1.18816210839d6p+3 /* ~8.76579383111 */ * s[5]
           + 0x1.aac472f05186ep+1 /* 6*lambda-15/2 */ * d[0]
           - 0x1.40ffddaca4e43p+7 /* ~160.499738116 */ * d[1]
           + 0x1.597ddee9d2a82p+8 /* ~345.491682638 */ * d[2]
           - 0x1.47023ca5cc346p+8 /* ~327.008737910 */ * d[3]
           + 0x1.1aad1bbe3aabfp+7 /* ~141.338102288 */ * d[4]
           - 0x1.6f959576df3b4p+4 /* ~22.9740194934 */ * d[5]);
        next[n + i] = common + (
             0x1.1562397828c37p+2 /* 6*lambda-13/2 */ * s[0]
           - 0x1.cf500bdc51e34p+4 /* ~28.9570425612 */ * s[1]
           + 0x1.079c7675a5a31p+5 /* ~32.9513978187 */ * s[2]
           + 0x1.a42db00fb66afp+3 /* ~13.1305771167 */ * s[3]
           - 0x1.c2ac318490d26p+4 /* ~28.1670394114 */ * s[4]
           + 0x1.1842ce2745098p+3 /* ~8.75815494223 */ * s[5]
           + 0x1.1562397828c37p+2 /* 6*lambda-13/2 */ * d[0]
           - 0x1.3c80dd8d87861p+7 /* ~158.251690314 */ * d[1]
           + 0x1.58654dc932e8p+8 /* ~344.395718169 */ * d[2]
           - 0x1.47301a83aa124p+8 /* ~327.187904576 */ * d[3]
           + 0x1.1ac87c74460cap+7 /* ~141.391574510 */ * d[4]
           - 0x1.6fb4df6b7e853p+4 /* ~22.9816583823 */ * d[5]);
        next[2 * n + i] = common + (
             0x1.5562397828c37p+2 /* 6*lambda-11/2 */ * s[0]
           - 0x1.d0589464da6bdp+4 /* ~29.0216258945 */ * s[1]
           + 0x1.0c1115bf9a426p+5 /* ~33.5083422631 */ * s[2]
           + 0x1.b6002d3788e82p+3 /* ~13.6875215611 */ * s[3]
           - 0x1.c3b4ba0d195aep+4 /* ~28.2316227447 */ * s[4]
           + 0x1.18816210839d6p+3 /* ~8.76579383111 */ * s[5]
           + 0x1.5562397828c37p+2 /* 6*lambda-11/2 */ * d[0]
           - 0x1.3ca1ee9e98972p+7 /* ~158.316273647 */ * d[1]
           + 0x1.5ac2232e16ec6p+8 /* ~346.758349305 */ * d[2]
           - 0x1.486fc81610eedp+8 /* ~328.436646823 */ * d[3]
           + 0x1.1aa76b6334fb9p+7 /* ~141.326991177 */ * d[4]
           - 0x1.6f959576df3b4p+4 /* ~22.9740194934 */ * d[5]);
        next[3 * n + i] = common + (
             0x1.9562397828c37p+2 /* 6*lambda-9/2 */ * s[0]
           - 0x1.cf7d8eb47f662p+4 /* ~28.9681536723 */ * s[1]
           + 0x1.0aa226d0ab537p+5 /* ~33.3291755965 */ * s[2]
           + 0x1.ccb638983ef38p+3 /* ~14.3972437833 */ * s[3]
           - 0x1.bca0d0ce8571ap+4 /* ~27.7892616336 */ * s[4]
           + 0x1.17e7c876ea03dp+3 /* ~8.74704383111 */ * s[5]
           + 0x1.9562397828c37p+2 /* 6*lambda-9/2 */ * d[0]
           - 0x1.3c868de88d366p+7 /* ~158.262801425 */ * d[1]
           + 0x1.5a944550390e9p+8 /* ~346.579182638 */ * d[2]
           - 0x1.45ebd63f65cep+8 /* ~325.921237910 */ * d[3]
           + 0x1.17ed6593bc97bp+7 /* ~139.963665597 */ * d[4]
           - 0x1.6fe26243ac081p+4 /* ~22.9927694934 */ * d[5]);
        next[4 * n + i] = common + (
             0x1.d562397828c37p+2 /* 6*lambda-7/2 */ * s[0]
           - 0x1.d169a575eb7cep+4 /* ~29.0882925612 */ * s[1]
           + 0x1.0d4fa9a8d8d65p+5 /* ~33.6638978187 */ * s[2]
           + 0x1.bafa7cdc8337cp+3 /* ~13.8430771167 */ * s[3]
           - 0x1.acc5cb1e2a6bfp+4 /* ~26.7982894114 */ * s[4]
           + 0x1.2276015a783cbp+3 /* ~9.07690494223 */ * s[5]
           + 0x1.d562397828c37p+2 /* 6*lambda-7/2 */ * d[0]
           - 0x1.3cc410c0bab94p+7 /* ~158.382940314 */ * d[1]
           + 0x1.5ae9f5ab3ebeep+8 /* ~346.913904860 */ * d[2]
           - 0x1.4679b41d43abdp+8 /* ~326.475404576 */ * d[3]
           + 0x1.1d85494112d97p+7 /* ~142.760324510 */ * d[4]
           - 0x1.877f5d8c3bf3cp+4 /* ~24.4685950735 */ * d[5]);
        next[5 * n + i] = common + (
             0x1.0ab11cbc1461cp+3 /* 6*lambda-5/2 */ * s[0]
           - 0x1.b1722dfe74056p+4 /* ~27.0903758945 */ * s[1]
           + 0x1.c98891e59aeb2p+4 /* ~28.5958422631 */ * s[2]
           + 0x1.4c667d022ada7p+4 /* ~20.7750215611 */ * s[3]
           - 0x1.026729d3597a4p+5 /* ~32.3003727447 */ * s[4]
           + 0x1.81816210839d6p+3 /* ~12.0470438311 */ * s[5]
           + 0x1.0ab11cbc1461cp+3 /* 6*lambda-5/2 */ * d[0]
           - 0x1.4e70339d8d107p+7 /* ~167.219143795 */ * d[1]
           + 0x1.70ee5fd32eea7p+8 /* ~368.931149672 */ * d[2]
           - 0x1.63a83ddcf1e22p+8 /* ~355.657193955 */ * d[3]
           + 0x1.48afe4ad64f7ap+7 /* ~164.343541545 */ * d[4]
           - 0x1.e86e23d4e96c2p+4 /* ~30.5268896405 */ * d[5]);
        /* The prediction. */
        next[24 * n + i] = (s[0] + d[0]) + (
             0x1.8p+2 /* 6 */ * (s[1] + d[1])
           - 0x1.ep+3 /* 15 */ * (s[2] + d[2])
           + 0x1.4p+4 /* 20 */ * (s[3] + d[3])
           - 0x1.ep+3 /* 15 */ * (s[4] + d[4])
           + 0x1.8p+2 /* 6 */ * (s[5] + d[5]));
    }
    if (step->ends_on_stage) {
        IMEX_INDEPENDENT
        for (size_t i = 0; i < m; i++) /* equation 19 */
            solution[i] = stages[5 * n + i];
        return;
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++) /* equation 20 */
        solution[i] = next[4 * n + i] + dimsim6_lambda[0] * g[5 * n + i];
}

IMEX_DISPATCHED IMEX_SUM void dimsim6_combine_range(dimsim6_step_data step, size_t first, size_t end)
{
    const imex_task task = *step.task;
    for (; first + dimsim6_line <= end; first += dimsim6_line)
        dimsim6_combine(&step, task.size, task.h, task.record, first, dimsim6_line);
    for (; first < end; first++)
        dimsim6_combine(&step, task.size, task.h, task.record, first, 1);
}

static imex_status dimsim6_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    dimsim6_combine_range(*(const dimsim6_step_data *)data, first, end);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for an iteration. */
IMEX_DISPATCHED IMEX_SUM void dimsim6_guess(size_t n, size_t stage, imex_real *restrict guess,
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
        .has_guesses = !step->solved && imex_wants_guesses(worker),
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

static imex_status dimsim6_rescale_range(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    imex_history_add(&((const dimsim6_step_data *)data)->rescaling, first, end);
    return IMEX_OK;
}

/* An external stage is y(c h) - lambda h f_I(c h): the integral of P_f + P_g from where y is known, and
 * -lambda r P_g. Each moves on from its old time. */
static imex_history_sum dimsim6_move(const imex_task *task, size_t k, imex_real *of_whole, imex_real *of_part)
{
    const size_t n = task->size;
    const imex_real r = task->h / task->h_before, c = dimsim6_nodes[k], lambda = dimsim6_lambda[0];
    imex_history_weigh(&dimsim6_history, r * c, 1, 0, of_whole);
    imex_history_weigh(&dimsim6_history, r * c, 0, -lambda * r, of_part);
    imex_history_weigh(&dimsim6_history, c, -1, 0, of_whole);
    imex_history_weigh(&dimsim6_history, c, 0, lambda, of_part);
    const imex_real *from = task->before + (1 + k) * n;
    return (imex_history_sum){task->scratch + k * n, from, of_whole, of_part};
}

/* The slopes that the polynomials predict go to the estimate and to the guesses. */
static void dimsim6_rescale(imex_worker *worker, dimsim6_step_data *step)
{
    const imex_task *task = step->task;
    const size_t n = task->size, group = dimsim6_stages * n;
    const imex_real r = task->h / task->h_before, *g = task->before + n + group;
    imex_real weights[3][dimsim6_stages][dimsim6_stages] = {{{0}}};
    imex_history_sum sums[1 + 2 * dimsim6_stages] = {{task->estimate, NULL, weights[2][5], NULL}};
    for (size_t k = 0; k < dimsim6_stages; k++) {
        imex_history_weigh(&dimsim6_history, r * dimsim6_nodes[k], 0, r, weights[2][k]);
        sums[1 + k] = dimsim6_move(task, k, weights[0][k], weights[1][k]);
        sums[1 + dimsim6_stages + k] = (imex_history_sum){step->g + k * n, NULL, NULL, weights[2][k]};
    }
    step->rescaling = (imex_history_pass){&dimsim6_history, n, g, g + 2 * group, task->h_before, sums,
        1 + (imex_wants_guesses(worker) ? 2 : 1) * dimsim6_stages};
    imex_for_components(worker, dimsim6_rescale_range, step);
    step->rescaling.sums = NULL;
    step->old = task->scratch;
    step->is_rescaled = 1;
}

/* A stage and h f there, side by side. */
IMEX_SUM void dimsim6_keep_slope(const dimsim6_step_data *step, size_t stage, imex_real *restrict knot)
{
    const size_t n = step->task->size;
    const imex_real h = step->task->h, *f = step->f + stage * n, *g = step->g + stage * n;
    imex_copy(knot, step->stages + stage * n, n);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        knot[n + i] = h * f[i] + g[i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^7). */
IMEX_DISPATCHED IMEX_SUM void dimsim6_miss(size_t n, imex_real h, imex_real *miss,
    const imex_real *predicted, const imex_real *restrict f, const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        miss[i] = 32 * ((h * f[i] + g[i]) - predicted[i]);
}

static imex_status dimsim6_estimate(imex_worker *worker, void *data, size_t first, size_t n)
{
    const dimsim6_step_data *step = data;
    const imex_task *task = step->task;
    const imex_real *predicted = step->is_rescaled ? task->estimate : task->before + (1 + 4 * dimsim6_stages) * n;
    (void)first;
    dimsim6_miss(n, task->h, task->estimate, predicted, step->f + 5 * n, step->g + 5 * n);
    return imex_filter_estimate(worker, 5, task->estimate);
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
    const imex_status status = imex_prepare_stages(worker, task);
    if (!status && task->h != task->h_before)
        dimsim6_rescale(worker, step);
    return status;
}

static imex_status dimsim6_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = dimsim6_stages * n;
    dimsim6_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    step.ends_on_stage = 1;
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
    if (step.ends_on_stage || imex_needs_knots(worker))
        imex_share_stages(worker, dimsim6_stages, step.stages);
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        dimsim6_keep_slope(&step, 4, task->record + 2 * n + 4 * group);
        dimsim6_keep_slope(&step, 5, task->record + 4 * n + 4 * group);
    }
    if (task->estimate && !step.solved)
        return imex_for_components_beside(worker, dimsim6_update, dimsim6_estimate, &step);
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
    const imex_real *kept = task->record + (2 + 4 * dimsim6_stages) * task->size;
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
    .record_vectors = 6 + 4 * dimsim6_stages,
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
