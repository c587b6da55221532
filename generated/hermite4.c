/* imexgen emit hermite4
 *
 * Hermite-Birkhoff predictor-corrector of order 4, after Schuetz, Seal and Zeifang,
 * "Parallel-in-time high-order multiderivative IMEX solvers", and Dittmann, "High-order
 * multiderivative IMEX schemes".
 * The unrolled sums hold 24 multiplications for each component. Generated code: do not edit. */
#include "hermite4.h"

#include <imex_kernel.h>

/* A jet is a value, its derivatives, those of f_E and those of f_I; see imex_differentiate.
 * A record is one sweep: a jet for each stage, beginning with the one at the end of the step.
 * Stage 0 is the start of the step. */
enum {
    hermite4_stages = 1,
    hermite4_jet = 7,
    hermite4_record = 1 * hermite4_jet
};

static const size_t hermite4_places[] = {1, 0};

static const imex_real hermite4_nodes[] = {
    1,
};

/* The backward Taylor sum makes the Newton matrix a polynomial in H J, with these factors. */
static const imex_shift hermite4_shifts[] = {
    {0x1p-1 /* ~0.500000000000 */, 0x1p-1 /* ~0.500000000000 */},
};

static size_t hermite4_offset(const imex_task *task, int stage)
{
    return hermite4_places[stage] * hermite4_jet * task->size;
}

/* The known side of the predictor: a forward Taylor sum of f_E. */
IMEX_SUM void hermite4_forward_sum(size_t n, imex_real H, imex_real *restrict known,
    const imex_real *restrict start)
{
    const imex_real H2 = H * H;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             H * (start[3 * n + i])
           + H2 * (0x1p-1 /* 1/2 */ * start[4 * n + i]));
}

/* The residual of a stage: x, less the known side, less a backward Taylor sum of f_I. */
IMEX_SUM void hermite4_backward_sum(size_t n, imex_real H, imex_real *restrict r,
    const imex_real *restrict x, const imex_real *restrict known)
{
    const imex_real H2 = H * H;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (x[i] - known[i]) + (
             H * (-x[5 * n + i])
           + H2 * (0x1p-1 /* 1/2 */ * x[6 * n + i]));
}

/* The known side of the corrector for stage 1: the quadrature over the jets w, less the
 * backward Taylor sum at the previous sweep. */
IMEX_SUM void hermite4_quadrature_1(size_t n, imex_real h, imex_real *restrict known,
    const imex_real *restrict start, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             h * (0x1p-1 /* 1/2 */ * w[0][n + i]
                + 0x1p-1 /* 1/2 */ * w[1][n + i]
                - w[1][5 * n + i])
           + h2 * (0x1.5555555555555p-4 /* 1/12 */ * w[0][2 * n + i]
                 - 0x1.5555555555555p-4 /* 1/12 */ * w[1][2 * n + i]
                 + 0x1p-1 /* 1/2 */ * w[1][6 * n + i]));
}

static void (*const hermite4_quadratures[])(size_t, imex_real, imex_real *, const imex_real *,
    const imex_real *const *) = {
    hermite4_quadrature_1,
};

typedef struct hermite4_equation {
    const imex_task *task; /* its scratch is the known side, then a jet for trials */
    imex_real t, H;
    const imex_real *guess; /* the jet of the first iterate, if it is at hand */
} hermite4_equation;

static imex_status hermite4_residual(imex_worker *worker, void *data, const imex_real *x, imex_real *r)
{
    hermite4_equation *stage = data;
    const size_t n = stage->task->size;
    imex_real *known = stage->task->scratch, *trial = known + n;
    const imex_real *jet = stage->guess ? stage->guess : trial;
    imex_status status = IMEX_OK;
    if (!stage->guess) {
        imex_copy(trial, x, n);
        status = imex_differentiate(worker, 2, stage->t, trial);
    }
    stage->guess = NULL;
    if (!status)
        hermite4_backward_sum(n, stage->H, r, jet, known);
    return status;
}

/* Solves for a stage, from a guess, and completes its jet. */
static imex_status hermite4_solve(imex_worker *worker, hermite4_equation *stage, int matrix,
    const imex_real *guess, imex_real *jet)
{
    const imex_equation equation = {
        .vectors = 1, .matrix = matrix, .t = stage->t, .residual = hermite4_residual, .data = stage};
    const int implicit = imex_has_implicit_part(worker);
    imex_copy(jet, implicit ? guess : stage->task->scratch, stage->task->size);
    const imex_status status = implicit ? imex_newton(worker, &equation, jet) : IMEX_OK;
    return status ? status : imex_differentiate(worker, 2, stage->t, jet);
}

static imex_status hermite4_predict(imex_worker *worker, const imex_task *task, imex_real *record,
    const imex_real *start)
{
    imex_status status = IMEX_OK;
    const imex_real *guess = start;
    for (int l = 1; l <= hermite4_stages && !status; l++) {
        const imex_real c = hermite4_nodes[l - 1];
        hermite4_equation stage = {task, imex_stage_time(task, c), c * task->h, NULL};
        imex_real *jet = record + hermite4_offset(task, l);
        hermite4_forward_sum(task->size, stage.H, task->scratch, start);
        status = hermite4_solve(worker, &stage, l - 1, guess, jet);
        guess = jet;
    }
    return status;
}

static imex_status hermite4_correct(imex_worker *worker, const imex_task *task, int matrix,
    imex_real *record, const imex_real *previous, const imex_real *start)
{
    const imex_real *w[1 + hermite4_stages] = {start};
    for (int l = 1; l <= hermite4_stages; l++)
        w[l] = previous + hermite4_offset(task, l);

    imex_status status = IMEX_OK;
    for (int l = 1; l <= hermite4_stages && !status; l++) {
        hermite4_equation stage = {task, imex_stage_time(task, hermite4_nodes[l - 1]), task->h, w[l]};
        imex_real *jet = record + hermite4_offset(task, l);
        hermite4_quadratures[l - 1](task->size, task->h, task->scratch, start, w);
        status = hermite4_solve(worker, &stage, matrix, w[l], jet);
    }
    return status;
}

static imex_status hermite4_start(imex_worker *worker, const imex_task *task)
{
    return imex_differentiate(worker, 2, task->t, task->record);
}

/* By how much the step misses its quadrature, and the embedded one. */
IMEX_SUM void hermite4_misses(size_t n, imex_real h, imex_real *restrict of_rule,
    imex_real *restrict of_embedded, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++) {
        of_rule[i] = (w[0][i] - w[1][i]) + (
             h * (0x1p-1 /* 1/2 */ * w[0][n + i]
                + 0x1p-1 /* 1/2 */ * w[1][n + i])
           + h2 * (0x1.5555555555555p-4 /* 1/12 */ * w[0][2 * n + i]
                 - 0x1.5555555555555p-4 /* 1/12 */ * w[1][2 * n + i]));
        of_embedded[i] = (w[0][i] - w[1][i]) + (
             h * (0x1.5555555555555p-2 /* 1/3 */ * w[0][n + i]
                + 0x1.5555555555555p-1 /* 2/3 */ * w[1][n + i])
           + h2 * (-0x1.5555555555555p-3 /* 1/6 */ * w[1][2 * n + i]));
    }
}

/* The first miss, solved for, is what another sweep would change; a stiff component is some
 * 6 such changes from the limit. The second measures the rule itself. */
static imex_status hermite4_estimate(imex_worker *worker, const imex_task *task, int matrix)
{
    const imex_real *w[1 + hermite4_stages] = {task->before};
    imex_real *of_rule = task->scratch, *of_embedded = task->estimate;
    for (int l = 1; l <= hermite4_stages; l++)
        w[l] = task->record + hermite4_offset(task, l);
    hermite4_misses(task->size, task->h, of_rule, of_embedded, w);
    imex_status status = imex_solve_product(worker, matrix, of_rule);
    if (!status)
        status = imex_solve_product(worker, matrix, of_embedded);
    for (size_t k = 0; k < task->size; k++)
        task->estimate[k] = imex_magnitude(of_embedded[k]) + 6 * imex_magnitude(of_rule[k]);
    return status;
}

/* Every sweep starts from the previous step, and shares the matrix of the last predicted stage.
 * Sweeps alternate between two records, such that the final one writes the record of the task. */
static imex_status hermite4_step(imex_worker *worker, const imex_task *task)
{
    imex_real *records[] = {task->record, task->scratch + (1 + hermite4_jet) * task->size};
    imex_status status = hermite4_predict(worker, task, records[0], task->before);
    for (int left = 2; left > 0 && !status; left--)
        status = hermite4_correct(worker, task, 0, records[(left - 1) % 2],
            records[left % 2], task->before);
    return status || !task->estimate ? status : hermite4_estimate(worker, task, 0);
}

/* Values and derivatives at the start of the step and at its stages. */
static int hermite4_knots(const imex_task *task, imex_knot *knots)
{
    knots[0] = (imex_knot){0, task->before, 3, task->h, 1};
    for (int l = 1; l <= hermite4_stages; l++)
        knots[l] = (imex_knot){hermite4_nodes[l - 1], task->record + hermite4_offset(task, l), 2, task->h, 1};
    return 1 + hermite4_stages;
}

const imex_method hermite4 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "hermite4",
    .order = 4,
    .derivative_order = 1,
    .tasks = 1,
    .reads_above = 0,
    .record_vectors = hermite4_record,
    .scratch_vectors = 1 + hermite4_jet + hermite4_record,
    .unknown_vectors = 1,
    .matrices = hermite4_stages,
    .shift_count = 1,
    .shifts = hermite4_shifts,
    .scale_count = hermite4_stages,
    .scales = hermite4_nodes,
    .has_estimate = 1,
    .estimate_order = 3,
    .start = hermite4_start,
    .knots = hermite4_knots,
    .step = hermite4_step,
};
