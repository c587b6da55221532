/* imexgen emit hermite6
 *
 * Hermite-Birkhoff predictor-corrector of order 6, after Schuetz, Seal and Zeifang,
 * "Parallel-in-time high-order multiderivative IMEX solvers", and Dittmann, "High-order
 * multiderivative IMEX schemes".
 * The unrolled sums hold 38 multiplications for each component. Generated code: do not edit. */
#include "hermite6.h"

#include <imex_kernel.h>

/* A jet is a value, its derivatives, those of f_E and those of f_I; see imex_differentiate.
 * A record is one sweep: a jet for each stage, beginning with the one at the end of the step.
 * Stage 0 is the start of the step. */
enum {
    hermite6_stages = 1,
    hermite6_jet = 10,
    hermite6_record = 1 * hermite6_jet
};

static const size_t hermite6_places[] = {1, 0};

static const imex_real hermite6_nodes[] = {
    1,
};

/* The backward Taylor sum makes the Newton matrix a polynomial in H J, with these factors. */
static const imex_shift hermite6_shifts[] = {
    {0x1.40c9a08e9459p-1 /* ~0.626538293271 */, 0},
    {0x1.7e6cbee2d74dfp-3 /* ~0.186730853365 */, 0x1.ec4ffd3ba8805p-2 /* ~0.480773884550 */},
};

static size_t hermite6_offset(const imex_task *task, int stage)
{
    return hermite6_places[stage] * hermite6_jet * task->size;
}

/* The known side of the predictor: a forward Taylor sum of f_E. */
IMEX_SUM void hermite6_forward_sum(size_t n, imex_real H, imex_real *restrict known,
    const imex_real *restrict start)
{
    const imex_real H2 = H * H;
    const imex_real H3 = H2 * H;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             H * (start[4 * n + i])
           + H2 * (0x1p-1 /* 1/2 */ * start[5 * n + i])
           + H3 * (0x1.5555555555555p-3 /* 1/6 */ * start[6 * n + i]));
}

/* The residual of a stage: x, less the known side, less a backward Taylor sum of f_I. */
IMEX_SUM void hermite6_backward_sum(size_t n, imex_real H, imex_real *restrict r,
    const imex_real *restrict x, const imex_real *restrict known)
{
    const imex_real H2 = H * H;
    const imex_real H3 = H2 * H;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (x[i] - known[i]) + (
             H * (-x[7 * n + i])
           + H2 * (0x1p-1 /* 1/2 */ * x[8 * n + i])
           + H3 * (-0x1.5555555555555p-3 /* 1/6 */ * x[9 * n + i]));
}

/* The known side of the corrector for stage 1: the quadrature over the jets w, less the
 * backward Taylor sum at the previous sweep. */
IMEX_SUM void hermite6_quadrature_1(size_t n, imex_real h, imex_real *restrict known,
    const imex_real *restrict start, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    const imex_real h3 = h2 * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             h * (0x1p-1 /* 1/2 */ * w[0][n + i]
                + 0x1p-1 /* 1/2 */ * w[1][n + i]
                - w[1][7 * n + i])
           + h2 * (0x1.999999999999ap-4 /* 1/10 */ * w[0][2 * n + i]
                 - 0x1.999999999999ap-4 /* 1/10 */ * w[1][2 * n + i]
                 + 0x1p-1 /* 1/2 */ * w[1][8 * n + i])
           + h3 * (0x1.1111111111111p-7 /* 1/120 */ * w[0][3 * n + i]
                 + 0x1.1111111111111p-7 /* 1/120 */ * w[1][3 * n + i]
                 - 0x1.5555555555555p-3 /* 1/6 */ * w[1][9 * n + i]));
}

static void (*const hermite6_quadratures[])(size_t, imex_real, imex_real *, const imex_real *,
    const imex_real *const *) = {
    hermite6_quadrature_1,
};

typedef struct hermite6_equation {
    const imex_task *task; /* its scratch is the known side, then a jet for trials */
    imex_real t, H;
    const imex_real *guess; /* the jet of the first iterate, if it is at hand */
} hermite6_equation;

static imex_status hermite6_residual(imex_worker *worker, void *data, const imex_real *x, imex_real *r)
{
    hermite6_equation *stage = data;
    const size_t n = stage->task->size;
    imex_real *known = stage->task->scratch, *trial = known + n;
    const imex_real *jet = stage->guess ? stage->guess : trial;
    imex_status status = IMEX_OK;
    if (!stage->guess) {
        imex_copy(trial, x, n);
        status = imex_differentiate(worker, 3, stage->t, trial);
    }
    stage->guess = NULL;
    if (!status)
        hermite6_backward_sum(n, stage->H, r, jet, known);
    return status;
}

/* Solves for a stage, from a guess, and completes its jet. */
static imex_status hermite6_solve(imex_worker *worker, hermite6_equation *stage, int matrix,
    const imex_real *guess, imex_real *jet)
{
    const imex_equation equation = {
        .vectors = 1, .matrix = matrix, .t = stage->t, .residual = hermite6_residual, .data = stage};
    const int implicit = imex_has_implicit_part(worker);
    imex_copy(jet, implicit ? guess : stage->task->scratch, stage->task->size);
    const imex_status status = implicit ? imex_newton(worker, &equation, jet) : IMEX_OK;
    return status ? status : imex_differentiate(worker, 3, stage->t, jet);
}

static imex_status hermite6_predict(imex_worker *worker, const imex_task *task, imex_real *record,
    const imex_real *start)
{
    imex_status status = IMEX_OK;
    const imex_real *guess = start;
    for (int l = 1; l <= hermite6_stages && !status; l++) {
        const imex_real c = hermite6_nodes[l - 1];
        hermite6_equation stage = {task, imex_stage_time(task, c), c * task->h, NULL};
        imex_real *jet = record + hermite6_offset(task, l);
        hermite6_forward_sum(task->size, stage.H, task->scratch, start);
        status = hermite6_solve(worker, &stage, l - 1, guess, jet);
        guess = jet;
    }
    return status;
}

static imex_status hermite6_correct(imex_worker *worker, const imex_task *task, int matrix,
    imex_real *record, const imex_real *previous, const imex_real *start)
{
    const imex_real *w[1 + hermite6_stages] = {start};
    for (int l = 1; l <= hermite6_stages; l++)
        w[l] = previous + hermite6_offset(task, l);

    imex_status status = IMEX_OK;
    for (int l = 1; l <= hermite6_stages && !status; l++) {
        hermite6_equation stage = {task, imex_stage_time(task, hermite6_nodes[l - 1]), task->h, w[l]};
        imex_real *jet = record + hermite6_offset(task, l);
        hermite6_quadratures[l - 1](task->size, task->h, task->scratch, start, w);
        status = hermite6_solve(worker, &stage, matrix, w[l], jet);
    }
    return status;
}

static imex_status hermite6_start(imex_worker *worker, const imex_task *task)
{
    return imex_differentiate(worker, 3, task->t, task->record);
}

/* By how much the step misses its quadrature, and the embedded one. */
IMEX_SUM void hermite6_misses(size_t n, imex_real h, imex_real *restrict of_rule,
    imex_real *restrict of_embedded, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    const imex_real h3 = h2 * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++) {
        of_rule[i] = (w[0][i] - w[1][i]) + (
             h * (0x1p-1 /* 1/2 */ * w[0][n + i]
                + 0x1p-1 /* 1/2 */ * w[1][n + i])
           + h2 * (0x1.999999999999ap-4 /* 1/10 */ * w[0][2 * n + i]
                 - 0x1.999999999999ap-4 /* 1/10 */ * w[1][2 * n + i])
           + h3 * (0x1.1111111111111p-7 /* 1/120 */ * w[0][3 * n + i]
                 + 0x1.1111111111111p-7 /* 1/120 */ * w[1][3 * n + i]));
        of_embedded[i] = (w[0][i] - w[1][i]) + (
             h * (0x1.999999999999ap-2 /* 2/5 */ * w[0][n + i]
                + 0x1.3333333333333p-1 /* 3/5 */ * w[1][n + i])
           + h2 * (0x1.999999999999ap-5 /* 1/20 */ * w[0][2 * n + i]
                 - 0x1.3333333333333p-3 /* 3/20 */ * w[1][2 * n + i])
           + h3 * (0x1.1111111111111p-6 /* 1/60 */ * w[1][3 * n + i]));
    }
}

/* The first miss, solved for, is what another sweep would change; a stiff component is some
 * 20 such changes from the limit. The second measures the rule itself. */
static imex_status hermite6_estimate(imex_worker *worker, const imex_task *task, int matrix)
{
    const imex_real *w[1 + hermite6_stages] = {task->before};
    imex_real *of_rule = task->scratch, *of_embedded = task->estimate;
    for (int l = 1; l <= hermite6_stages; l++)
        w[l] = task->record + hermite6_offset(task, l);
    hermite6_misses(task->size, task->h, of_rule, of_embedded, w);
    imex_status status = imex_solve_product(worker, matrix, of_rule);
    if (!status)
        status = imex_solve_product(worker, matrix, of_embedded);
    for (size_t k = 0; k < task->size; k++)
        task->estimate[k] = imex_magnitude(of_embedded[k]) + 20 * imex_magnitude(of_rule[k]);
    return status;
}

/* Every sweep starts from the previous step, and shares the matrix of the last predicted stage.
 * Sweeps alternate between two records, such that the final one writes the record of the task. */
static imex_status hermite6_step(imex_worker *worker, const imex_task *task)
{
    imex_real *records[] = {task->record, task->scratch + (1 + hermite6_jet) * task->size};
    imex_status status = hermite6_predict(worker, task, records[1], task->before);
    for (int left = 3; left > 0 && !status; left--)
        status = hermite6_correct(worker, task, 0, records[(left - 1) % 2],
            records[left % 2], task->before);
    return status || !task->estimate ? status : hermite6_estimate(worker, task, 0);
}

/* Values and derivatives at the start of the step and at its stages. */
static int hermite6_knots(const imex_task *task, imex_knot *knots)
{
    knots[0] = (imex_knot){0, task->before, 4, task->h, 1};
    for (int l = 1; l <= hermite6_stages; l++)
        knots[l] = (imex_knot){hermite6_nodes[l - 1], task->record + hermite6_offset(task, l), 3, task->h, 1};
    return 1 + hermite6_stages;
}

const imex_method hermite6 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "hermite6",
    .order = 6,
    .derivative_order = 2,
    .tasks = 1,
    .reads_above = 0,
    .record_vectors = hermite6_record,
    .scratch_vectors = 1 + hermite6_jet + hermite6_record,
    .unknown_vectors = 1,
    .matrices = hermite6_stages,
    .shift_count = 2,
    .shifts = hermite6_shifts,
    .scale_count = hermite6_stages,
    .scales = hermite6_nodes,
    .has_estimate = 1,
    .estimate_order = 5,
    .start = hermite6_start,
    .knots = hermite6_knots,
    .step = hermite6_step,
};
