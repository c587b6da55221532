/* imexgen emit ensemble7
 *
 * Parallel IMEX general linear method of order 7, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.
 * The unrolled sums hold 97 multiplications for each component. Generated code: do not edit. */
#include "ensemble7.h"

#include <imex_kernel.h>

/* A record is the solution, the external stages, h f_I at each stage, and the stages. */
enum { ensemble7_stages = 7 };

static const imex_real ensemble7_nodes[] = {
    -0x1.4p+2 /* 5 */,
    -0x1p+2 /* 4 */,
    -0x1.8p+1 /* 3 */,
    -0x1p+1 /* 2 */,
    -1,
    0,
    1,
};

static const imex_real ensemble7_lambda[] = {1};
static const imex_shift ensemble7_shifts[] = {{1, 0}};

typedef struct ensemble7_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[ensemble7_stages];
    int solved;
} ensemble7_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IMEX_DISPATCHED IMEX_SUM void ensemble7_combine(size_t n, size_t first, size_t end, imex_real h,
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
        const imex_real f5 = f[5 * n + i] - f0, g5 = g[5 * n + i] - g0;
        const imex_real f6 = f[6 * n + i] - f0, g6 = g[6 * n + i] - g0;
        const imex_real y0 = old[i] + (
             h * (f0
                + 0x1.139b39b39b39bp+0 /* 2713/2520 */ * f1
                - 0x1.8952152152152p-1 /* 15487/20160 */ * f2
                + 0x1.3d7e8292d3d7fp-1 /* 586/945 */ * f3
                - 0x1.5632632632632p-2 /* 6737/20160 */ * f4
                + 0x1.ab7ab7ab7ab7bp-4 /* 263/2520 */ * f5
                - 0x1.d3928e7e3d393p-7 /* 863/60480 */ * f6)
           + g0
           + 0x1.39b39b39b39b4p-4 /* 193/2520 */ * g1
           - 0x1.8952152152152p-1 /* 15487/20160 */ * g2
           + 0x1.3d7e8292d3d7fp-1 /* 586/945 */ * g3
           - 0x1.5632632632632p-2 /* 6737/20160 */ * g4
           + 0x1.ab7ab7ab7ab7bp-4 /* 263/2520 */ * g5
           - 0x1.d3928e7e3d393p-7 /* 863/60480 */ * g6);
        const imex_real y1 = old[n + i] + (
             h * (f0
                + 0x1.a972972972973p-2 /* 349/840 */ * f1
                + 0x1.8dca5ca5ca5cap-1 /* 5221/6720 */ * f2
                - 0x1.133bde689133cp-2 /* 254/945 */ * f3
                + 0x1.ee52e52e52e53p-4 /* 811/6720 */ * f4
                - 0x1.1ad1ad1ad1ad2p-5 /* 29/840 */ * f5
                + 0x1.25a7afd0525a8p-8 /* 271/60480 */ * f6)
           + g0
           + 0x1.6a5ca5ca5ca5dp+0 /* 1189/840 */ * g1
           - 0x1.c8d68d68d68d7p-3 /* 1499/6720 */ * g2
           - 0x1.133bde689133cp-2 /* 254/945 */ * g3
           + 0x1.ee52e52e52e53p-4 /* 811/6720 */ * g4
           - 0x1.1ad1ad1ad1ad2p-5 /* 29/840 */ * g5
           + 0x1.25a7afd0525a8p-8 /* 271/60480 */ * g6);
        const imex_real y2 = old[2 * n + i] + (
             h * (f0
                - 0x1.75d75d75d75d7p-5 /* 23/504 */ * f1
                + 0x1.04e6ce6ce6ce7p-1 /* 10273/20160 */ * f2
                + 0x1.3d7e8292d3d7fp-1 /* 586/945 */ * f3
                - 0x1.ca90a90a90a91p-4 /* 2257/20160 */ * f4
                + 0x1.b39b39b39b39bp-6 /* 67/2520 */ * f5
                - 0x1.9def344899defp-9 /* 191/60480 */ * f6)
           + g0
           - 0x1.75d75d75d75d7p-5 /* 23/504 */ * g1
           + 0x1.8273673673673p+0 /* 30433/20160 */ * g2
           - 0x1.8502fada58503p-2 /* 359/945 */ * g3
           - 0x1.ca90a90a90a91p-4 /* 2257/20160 */ * g4
           + 0x1.b39b39b39b39bp-6 /* 67/2520 */ * g5
           - 0x1.9def344899defp-9 /* 191/60480 */ * g6);
        const imex_real y3 = old[3 * n + i] + (
             h * (f0
                + 0x1.b39b39b39b39bp-6 /* 67/2520 */ * f1
                - 0x1.ca90a90a90a91p-4 /* 2257/20160 */ * f2
                + 0x1.3d7e8292d3d7fp-1 /* 586/945 */ * f3
                + 0x1.04e6ce6ce6ce7p-1 /* 10273/20160 */ * f4
                - 0x1.75d75d75d75d7p-5 /* 23/504 */ * f5
                + 0x1.25a7afd0525a8p-8 /* 271/60480 */ * f6)
           + g0
           + 0x1.b39b39b39b39bp-6 /* 67/2520 */ * g1
           - 0x1.ca90a90a90a91p-4 /* 2257/20160 */ * g2
           + 0x1.9ebf414969ebfp+0 /* 1531/945 */ * g3
           - 0x1.f632632632632p-2 /* 9887/20160 */ * g4
           - 0x1.75d75d75d75d7p-5 /* 23/504 */ * g5
           + 0x1.25a7afd0525a8p-8 /* 271/60480 */ * g6);
        const imex_real y4 = old[4 * n + i] + (
             h * (f0
                - 0x1.1ad1ad1ad1ad2p-5 /* 29/840 */ * f1
                + 0x1.ee52e52e52e53p-4 /* 811/6720 */ * f2
                - 0x1.133bde689133cp-2 /* 254/945 */ * f3
                + 0x1.8dca5ca5ca5cap-1 /* 5221/6720 */ * f4
                + 0x1.a972972972973p-2 /* 349/840 */ * f5
                - 0x1.d3928e7e3d393p-7 /* 863/60480 */ * f6)
           + g0
           - 0x1.1ad1ad1ad1ad2p-5 /* 29/840 */ * g1
           + 0x1.ee52e52e52e53p-4 /* 811/6720 */ * g2
           - 0x1.133bde689133cp-2 /* 254/945 */ * g3
           + 0x1.c6e52e52e52e5p+0 /* 11941/6720 */ * g4
           - 0x1.2b46b46b46b47p-1 /* 491/840 */ * g5
           - 0x1.d3928e7e3d393p-7 /* 863/60480 */ * g6);
        const imex_real y5 = old[5 * n + i] + (
             h * (f0
                + 0x1.ab7ab7ab7ab7bp-4 /* 263/2520 */ * f1
                - 0x1.5632632632632p-2 /* 6737/20160 */ * f2
                + 0x1.3d7e8292d3d7fp-1 /* 586/945 */ * f3
                - 0x1.8952152152152p-1 /* 15487/20160 */ * f4
                + 0x1.139b39b39b39bp+0 /* 2713/2520 */ * f5
                + 0x1.432a87fdd532bp-2 /* 19087/60480 */ * f6)
           + g0
           + 0x1.ab7ab7ab7ab7bp-4 /* 263/2520 */ * g1
           - 0x1.5632632632632p-2 /* 6737/20160 */ * g2
           + 0x1.3d7e8292d3d7fp-1 /* 586/945 */ * g3
           - 0x1.8952152152152p-1 /* 15487/20160 */ * g4
           + 0x1.09cd9cd9cd9cep+1 /* 5233/2520 */ * g5
           - 0x1.5e6abc011566bp-1 /* 41393/60480 */ * g6);
        const imex_real y6 = old[6 * n + i] + (
             h * (f0
                - 0x1.1c98c98c98c99p+1 /* 5603/2520 */ * f1
                + 0x1.aed5bd5bd5bd6p+2 /* 135713/20160 */ * f2
                - 0x1.6c2817d6d2c28p+3 /* 10754/945 */ * f3
                + 0x1.754e6ce6ce6cep+3 /* 235183/20160 */ * f4
                - 0x1.d952152152152p+2 /* 18637/2520 */ * f5
                + 0x1.a492d3d7e8293p+1 /* 198721/60480 */ * f6)
           + g0
           + 0x1.31b39b39b39b4p+2 /* 12037/2520 */ * g1
           - 0x1.c895215215215p+3 /* 287647/20160 */ * g2
           + 0x1.79ebf414969ecp+4 /* 22321/945 */ * g3
           - 0x1.7558c98c98c99p+4 /* 470417/20160 */ * g4
           + 0x1.b356f56f56f57p+3 /* 34283/2520 */ * g5
           - 0x1.5b6d2c2817d6dp+1 /* 164159/60480 */ * g6);
        next[i] = y0;
        next[n + i] = y1;
        next[2 * n + i] = y2;
        next[3 * n + i] = y3;
        next[4 * n + i] = y4;
        next[5 * n + i] = y5;
        next[6 * n + i] = y6;
        solution[i] = y5 + ensemble7_lambda[0] * g[6 * n + i]; /* equation 20 */
    }
}

static imex_status ensemble7_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble7_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    ensemble7_combine(task->size, first, end, task->h, task->record, task->record + task->size,
        step->old, step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
IMEX_SUM void ensemble7_guess(size_t n, size_t stage, imex_real *restrict guess,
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
            guess[i] = g[6 * n + i];
        break;
    case 6:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = (
             g[i]
           - 0x1.cp+2 /* 7 */ * g[n + i]
           + 0x1.5p+4 /* 21 */ * g[2 * n + i]
           - 0x1.18p+5 /* 35 */ * g[3 * n + i]
           + 0x1.18p+5 /* 35 */ * g[4 * n + i]
           - 0x1.5p+4 /* 21 */ * g[5 * n + i]
           + 0x1.cp+2 /* 7 */ * g[6 * n + i]);
        break;
    }
}

/* Stages first .. end - 1: Y = y + lambda h f_I(Y). */
static imex_status ensemble7_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const ensemble7_step_data *step = data;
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
    for (size_t k = first; k < end && group.has_guesses; k++)
        ensemble7_guess(n, k, step->g + k * n, step->task->before + (1 + ensemble7_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void ensemble7_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        y[i] = stages[i] - ensemble7_lambda[0] * g[i];
}

static imex_status ensemble7_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size, group = ensemble7_stages * n;
    ensemble7_step_data step = {.task = task, .old = task->before + n, .f = task->scratch,
        .stages = task->record + n + 2 * group, .g = task->record + n + group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    if (start.phase == IMEX_STARTED) {
        imex_copy(step.stages, start.values, group);
        imex_copy(step.g, start.slopes, group);
        ensemble7_first_external(group, start.values, step.stages, step.g);
        step.old = start.values;
        step.solved = 1;
    }
    for (int k = 0; k < ensemble7_stages; k++)
        step.times[k] = imex_stage_time(task, ensemble7_nodes[k]);
    status = imex_for_stages(worker, ensemble7_stages, ensemble7_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, ensemble7_stages, step.f);
    imex_share_stages(worker, ensemble7_stages, step.g);
    if (imex_needs_knots(worker))
        imex_share_stages(worker, ensemble7_stages, step.stages);
    return imex_for_components(worker, ensemble7_update, &step);
}

/* The stages have the full order. */
static int ensemble7_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < ensemble7_stages; k++)
        knots[k] = (imex_knot){ensemble7_nodes[k], task->record + (1 + 2 * ensemble7_stages + k) * task->size, 1, 1, 0};
    return ensemble7_stages;
}

const imex_method ensemble7 = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "ensemble7",
    .order = 7,
    .tasks = 1,
    .threads = ensemble7_stages,
    .record_vectors = 1 + 3 * ensemble7_stages,
    .scratch_vectors = ensemble7_stages,
    .unknown_vectors = 1,
    .matrices = ensemble7_stages,
    .shift_count = 1,
    .shifts = ensemble7_shifts,
    .scale_count = 1,
    .scales = ensemble7_lambda,
    .start_node_count = ensemble7_stages,
    .start_nodes = ensemble7_nodes,
    .knots = ensemble7_knots,
    .step = ensemble7_step,
};
