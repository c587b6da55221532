/* imexgen emit hermite10
 *
 * Hermite-Birkhoff predictor-corrector of order 10, after Schuetz, Seal and Zeifang,
 * "Parallel-in-time high-order multiderivative IMEX solvers", and Dittmann, "High-order
 * multiderivative IMEX schemes".
 * The unrolled sums hold 66 multiplications for each component. Generated code: do not edit. */
#include "hermite10.h"

#include <imex_kernel.h>

/* A jet is a value, its derivatives, those of f_E and those of f_I; see imex_differentiate.
 * A record is one sweep: a jet for each stage, beginning with the one at the end of the step.
 * Stage 0 is the start of the step. */
enum {
    hermite10_stages = 1,
    hermite10_jet = 16,
    hermite10_record = 1 * hermite10_jet
};

static const size_t hermite10_places[] = {1, 0};

static const imex_real hermite10_nodes[] = {
    1,
};

/* The backward Taylor sum makes the Newton matrix a polynomial in H J, with these factors. */
static const imex_shift hermite10_shifts[] = {
    {0x1.d5980fba8beefp-2 /* ~0.458587880860 */, 0},
    {0x1.2e25fae06d149p-2 /* ~0.295066757152 */, 0x1.36497568049e9p-2 /* ~0.303014597391 */},
    {-0x1.8f202bdb30c0ep-6 /* ~0.0243606975826 */, 0x1.456b1fbbf209cp-2 /* ~0.317791457983 */},
};

static size_t hermite10_offset(const imex_task *task, int stage)
{
    return hermite10_places[stage] * hermite10_jet * task->size;
}

/* The known side of the predictor: a forward Taylor sum of f_E. */
IMEX_SUM void hermite10_forward_sum(size_t n, imex_real H, imex_real *restrict known,
    const imex_real *restrict start)
{
    const imex_real H2 = H * H;
    const imex_real H3 = H2 * H;
    const imex_real H4 = H3 * H;
    const imex_real H5 = H4 * H;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             H * (start[6 * n + i])
           + H2 * (0x1p-1 /* 1/2 */ * start[7 * n + i])
           + H3 * (0x1.5555555555555p-3 /* 1/6 */ * start[8 * n + i])
           + H4 * (0x1.5555555555555p-5 /* 1/24 */ * start[9 * n + i])
           + H5 * (0x1.1111111111111p-7 /* 1/120 */ * start[10 * n + i]));
}

/* The residual of a stage: x, less the known side, less a backward Taylor sum of f_I. */
IMEX_SUM void hermite10_backward_sum(size_t n, imex_real H, imex_real *restrict r,
    const imex_real *restrict x, const imex_real *restrict known)
{
    const imex_real H2 = H * H;
    const imex_real H3 = H2 * H;
    const imex_real H4 = H3 * H;
    const imex_real H5 = H4 * H;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (x[i] - known[i]) + (
             H * (-x[11 * n + i])
           + H2 * (0x1p-1 /* 1/2 */ * x[12 * n + i])
           + H3 * (-0x1.5555555555555p-3 /* 1/6 */ * x[13 * n + i])
           + H4 * (0x1.5555555555555p-5 /* 1/24 */ * x[14 * n + i])
           + H5 * (-0x1.1111111111111p-7 /* 1/120 */ * x[15 * n + i]));
}

/* The known side of the corrector for stage 1: the quadrature over the jets w, less the
 * backward Taylor sum at the previous sweep. */
IMEX_SUM void hermite10_quadrature_1(size_t n, imex_real h, imex_real *restrict known,
    const imex_real *restrict start, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    const imex_real h3 = h2 * h;
    const imex_real h4 = h3 * h;
    const imex_real h5 = h4 * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             h * (0x1p-1 /* 1/2 */ * w[0][n + i]
                + 0x1p-1 /* 1/2 */ * w[1][n + i]
                - w[1][11 * n + i])
           + h2 * (0x1.c71c71c71c71cp-4 /* 1/9 */ * w[0][2 * n + i]
                 - 0x1.c71c71c71c71cp-4 /* 1/9 */ * w[1][2 * n + i]
                 + 0x1p-1 /* 1/2 */ * w[1][12 * n + i])
           + h3 * (0x1.c71c71c71c71cp-7 /* 1/72 */ * w[0][3 * n + i]
                 + 0x1.c71c71c71c71cp-7 /* 1/72 */ * w[1][3 * n + i]
                 - 0x1.5555555555555p-3 /* 1/6 */ * w[1][13 * n + i])
           + h4 * (0x1.041041041041p-10 /* 1/1008 */ * w[0][4 * n + i]
                 - 0x1.041041041041p-10 /* 1/1008 */ * w[1][4 * n + i]
                 + 0x1.5555555555555p-5 /* 1/24 */ * w[1][14 * n + i])
           + h5 * (0x1.1566abc011567p-15 /* 1/30240 */ * w[0][5 * n + i]
                 + 0x1.1566abc011567p-15 /* 1/30240 */ * w[1][5 * n + i]
                 - 0x1.1111111111111p-7 /* 1/120 */ * w[1][15 * n + i]));
}

static void (*const hermite10_quadratures[])(size_t, imex_real, imex_real *, const imex_real *,
    const imex_real *const *) = {
    hermite10_quadrature_1,
};

typedef struct hermite10_equation {
    const imex_task *task; /* its scratch is the known side, then a jet for trials */
    imex_real t, H;
    const imex_real *guess; /* the jet of the first iterate, if it is at hand */
} hermite10_equation;

static imex_status hermite10_residual(imex_worker *worker, void *data, const imex_real *x, imex_real *r)
{
    hermite10_equation *stage = data;
    const size_t n = stage->task->size;
    imex_real *known = stage->task->scratch, *trial = known + n;
    const imex_real *jet = stage->guess ? stage->guess : trial;
    imex_status status = IMEX_OK;
    if (!stage->guess) {
        imex_copy(trial, x, n);
        status = imex_differentiate(worker, 5, stage->t, trial);
    }
    stage->guess = NULL;
    if (!status)
        hermite10_backward_sum(n, stage->H, r, jet, known);
    return status;
}

/* Solves for a stage, from a guess, and completes its jet. */
static imex_status hermite10_solve(imex_worker *worker, hermite10_equation *stage, int matrix,
    const imex_real *guess, imex_real *jet)
{
    const imex_equation equation = {
        .vectors = 1, .matrix = matrix, .t = stage->t, .residual = hermite10_residual, .data = stage};
    const int implicit = imex_has_implicit_part(worker);
    imex_copy(jet, implicit ? guess : stage->task->scratch, stage->task->size);
    const imex_status status = implicit ? imex_newton(worker, &equation, jet) : IMEX_OK;
    return status ? status : imex_differentiate(worker, 5, stage->t, jet);
}

static imex_status hermite10_predict(imex_worker *worker, const imex_task *task, imex_real *record,
    const imex_real *start)
{
    imex_status status = IMEX_OK;
    const imex_real *guess = start;
    for (int l = 1; l <= hermite10_stages && !status; l++) {
        const imex_real c = hermite10_nodes[l - 1];
        hermite10_equation stage = {task, imex_stage_time(task, c), c * task->h, NULL};
        imex_real *jet = record + hermite10_offset(task, l);
        hermite10_forward_sum(task->size, stage.H, task->scratch, start);
        status = hermite10_solve(worker, &stage, l - 1, guess, jet);
        guess = jet;
    }
    return status;
}

static imex_status hermite10_correct(imex_worker *worker, const imex_task *task, int matrix,
    imex_real *record, const imex_real *previous, const imex_real *start)
{
    const imex_real *w[1 + hermite10_stages] = {start};
    for (int l = 1; l <= hermite10_stages; l++)
        w[l] = previous + hermite10_offset(task, l);

    imex_status status = IMEX_OK;
    for (int l = 1; l <= hermite10_stages && !status; l++) {
        hermite10_equation stage = {task, imex_stage_time(task, hermite10_nodes[l - 1]), task->h, w[l]};
        imex_real *jet = record + hermite10_offset(task, l);
        hermite10_quadratures[l - 1](task->size, task->h, task->scratch, start, w);
        status = hermite10_solve(worker, &stage, matrix, w[l], jet);
    }
    return status;
}

static imex_status hermite10_start(imex_worker *worker, const imex_task *task)
{
    return imex_differentiate(worker, 5, task->t, task->record);
}

/* By how much the step misses its quadrature, and the embedded one. */
IMEX_SUM void hermite10_misses(size_t n, imex_real h, imex_real *restrict of_rule,
    imex_real *restrict of_embedded, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    const imex_real h3 = h2 * h;
    const imex_real h4 = h3 * h;
    const imex_real h5 = h4 * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++) {
        of_rule[i] = (w[0][i] - w[1][i]) + (
             h * (0x1p-1 /* 1/2 */ * w[0][n + i]
                + 0x1p-1 /* 1/2 */ * w[1][n + i])
           + h2 * (0x1.c71c71c71c71cp-4 /* 1/9 */ * w[0][2 * n + i]
                 - 0x1.c71c71c71c71cp-4 /* 1/9 */ * w[1][2 * n + i])
           + h3 * (0x1.c71c71c71c71cp-7 /* 1/72 */ * w[0][3 * n + i]
                 + 0x1.c71c71c71c71cp-7 /* 1/72 */ * w[1][3 * n + i])
           + h4 * (0x1.041041041041p-10 /* 1/1008 */ * w[0][4 * n + i]
                 - 0x1.041041041041p-10 /* 1/1008 */ * w[1][4 * n + i])
           + h5 * (0x1.1566abc011567p-15 /* 1/30240 */ * w[0][5 * n + i]
                 + 0x1.1566abc011567p-15 /* 1/30240 */ * w[1][5 * n + i]));
        of_embedded[i] = (w[0][i] - w[1][i]) + (
             h * (0x1.c71c71c71c71cp-2 /* 4/9 */ * w[0][n + i]
                + 0x1.1c71c71c71c72p-1 /* 5/9 */ * w[1][n + i])
           + h2 * (0x1.5555555555555p-4 /* 1/12 */ * w[0][2 * n + i]
                 - 0x1.1c71c71c71c72p-3 /* 5/36 */ * w[1][2 * n + i])
           + h3 * (0x1.041041041041p-7 /* 1/126 */ * w[0][3 * n + i]
                 + 0x1.4514514514514p-6 /* 5/252 */ * w[1][3 * n + i])
           + h4 * (0x1.5ac056b015acp-12 /* 1/3024 */ * w[0][4 * n + i]
                 - 0x1.b1706c5c1b17p-10 /* 5/3024 */ * w[1][4 * n + i])
           + h5 * (0x1.1566abc011567p-14 /* 1/15120 */ * w[1][5 * n + i]));
    }
}

/* The first miss, solved for, is what another sweep would change; a stiff component is some
 * 100 such changes from the limit. The second measures the rule itself. */
static imex_status hermite10_estimate(imex_worker *worker, const imex_task *task, int matrix)
{
    const imex_real *w[1 + hermite10_stages] = {task->before};
    imex_real *of_rule = task->scratch, *of_embedded = task->estimate;
    for (int l = 1; l <= hermite10_stages; l++)
        w[l] = task->record + hermite10_offset(task, l);
    hermite10_misses(task->size, task->h, of_rule, of_embedded, w);
    imex_status status = imex_solve_product(worker, matrix, of_rule);
    if (!status)
        status = imex_solve_product(worker, matrix, of_embedded);
    for (size_t k = 0; k < task->size; k++)
        task->estimate[k] = imex_magnitude(of_embedded[k]) + 100 * imex_magnitude(of_rule[k]);
    return status;
}

/* Every sweep starts from the previous step, and shares the matrix of the last predicted stage.
 * Sweeps alternate between two records, such that the final one writes the record of the task. */
static imex_status hermite10_step(imex_worker *worker, const imex_task *task)
{
    imex_real *records[] = {task->record, task->scratch + (1 + hermite10_jet) * task->size};
    imex_status status = hermite10_predict(worker, task, records[1], task->before);
    for (int left = 5; left > 0 && !status; left--)
        status = hermite10_correct(worker, task, 0, records[(left - 1) % 2],
            records[left % 2], task->before);
    return status || !task->estimate ? status : hermite10_estimate(worker, task, 0);
}

/* Values and derivatives at the start of the step and at its stages. */
static int hermite10_knots(const imex_task *task, imex_knot *knots)
{
    knots[0] = (imex_knot){0, task->before, 6, task->h, 1};
    for (int l = 1; l <= hermite10_stages; l++)
        knots[l] = (imex_knot){hermite10_nodes[l - 1], task->record + hermite10_offset(task, l), 5, task->h, 1};
    return 1 + hermite10_stages;
}

const imex_method hermite10 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "hermite10",
    .order = 10,
    .derivative_order = 4,
    .tasks = 1,
    .reads_above = 0,
    .record_vectors = hermite10_record,
    .scratch_vectors = 1 + hermite10_jet + hermite10_record,
    .unknown_vectors = 1,
    .matrices = hermite10_stages,
    .shift_count = 3,
    .shifts = hermite10_shifts,
    .scale_count = hermite10_stages,
    .scales = hermite10_nodes,
    .has_estimate = 1,
    .estimate_order = 9,
    .start = hermite10_start,
    .knots = hermite10_knots,
    .step = hermite10_step,
};
