/* imexgen emit hermite12
 *
 * Hermite-Birkhoff predictor-corrector of order 12, after Schuetz, Seal and Zeifang,
 * "Parallel-in-time high-order multiderivative IMEX solvers", and Dittmann, "High-order
 * multiderivative IMEX schemes".
 * The unrolled sums hold 80 multiplications for each component. Generated code: do not edit. */
#include "hermite12.h"

#include <imex_kernel.h>

/* A jet is a value, its derivatives, those of f_E and those of f_I; see imex_differentiate.
 * A record is one sweep: a jet for each stage, beginning with the one at the end of the step.
 * Stage 0 is the start of the step. */
enum {
    hermite12_stages = 1,
    hermite12_jet = 19,
    hermite12_record = 1 * hermite12_jet
};

static const size_t hermite12_places[] = {1, 0};

static const imex_real hermite12_nodes[] = {
    1,
};

/* The backward Taylor sum makes the Newton matrix a polynomial in H J, with these factors. */
static const imex_shift hermite12_shifts[] = {
    {0x1.810cea80ed4a4p-2 /* ~0.376025833243 */, 0x1.115b1017fc18fp-3 /* ~0.133474469883 */},
    {-0x1.cbc230166078dp-5 /* ~0.0561228694160 */, 0x1.087062ecb25dbp-2 /* ~0.258241220185 */},
    {0x1.70d6b703bd89ap-3 /* ~0.180097036173 */, 0x1.3765b87f94c67p-2 /* ~0.304098971164 */},
};

static size_t hermite12_offset(const imex_task *task, int stage)
{
    return hermite12_places[stage] * hermite12_jet * task->size;
}

/* The known side of the predictor: a forward Taylor sum of f_E. */
IMEX_SUM void hermite12_forward_sum(size_t n, imex_real H, imex_real *restrict known,
    const imex_real *restrict start)
{
    const imex_real H2 = H * H;
    const imex_real H3 = H2 * H;
    const imex_real H4 = H3 * H;
    const imex_real H5 = H4 * H;
    const imex_real H6 = H5 * H;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             H * (start[7 * n + i])
           + H2 * (0x1p-1 /* 1/2 */ * start[8 * n + i])
           + H3 * (0x1.5555555555555p-3 /* 1/6 */ * start[9 * n + i])
           + H4 * (0x1.5555555555555p-5 /* 1/24 */ * start[10 * n + i])
           + H5 * (0x1.1111111111111p-7 /* 1/120 */ * start[11 * n + i])
           + H6 * (0x1.6c16c16c16c17p-10 /* 1/720 */ * start[12 * n + i]));
}

/* The residual of a stage: x, less the known side, less a backward Taylor sum of f_I. */
IMEX_SUM void hermite12_backward_sum(size_t n, imex_real H, imex_real *restrict r,
    const imex_real *restrict x, const imex_real *restrict known)
{
    const imex_real H2 = H * H;
    const imex_real H3 = H2 * H;
    const imex_real H4 = H3 * H;
    const imex_real H5 = H4 * H;
    const imex_real H6 = H5 * H;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (x[i] - known[i]) + (
             H * (-x[13 * n + i])
           + H2 * (0x1p-1 /* 1/2 */ * x[14 * n + i])
           + H3 * (-0x1.5555555555555p-3 /* 1/6 */ * x[15 * n + i])
           + H4 * (0x1.5555555555555p-5 /* 1/24 */ * x[16 * n + i])
           + H5 * (-0x1.1111111111111p-7 /* 1/120 */ * x[17 * n + i])
           + H6 * (0x1.6c16c16c16c17p-10 /* 1/720 */ * x[18 * n + i]));
}

/* The known side of the corrector for stage 1: the quadrature over the jets w, less the
 * backward Taylor sum at the previous sweep. */
IMEX_SUM void hermite12_quadrature_1(size_t n, imex_real h, imex_real *restrict known,
    const imex_real *restrict start, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    const imex_real h3 = h2 * h;
    const imex_real h4 = h3 * h;
    const imex_real h5 = h4 * h;
    const imex_real h6 = h5 * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             h * (0x1p-1 /* 1/2 */ * w[0][n + i]
                + 0x1p-1 /* 1/2 */ * w[1][n + i]
                - w[1][13 * n + i])
           + h2 * (0x1.d1745d1745d17p-4 /* 5/44 */ * w[0][2 * n + i]
                 - 0x1.d1745d1745d17p-4 /* 5/44 */ * w[1][2 * n + i]
                 + 0x1p-1 /* 1/2 */ * w[1][14 * n + i])
           + h3 * (0x1.f07c1f07c1f08p-7 /* 1/66 */ * w[0][3 * n + i]
                 + 0x1.f07c1f07c1f08p-7 /* 1/66 */ * w[1][3 * n + i]
                 - 0x1.5555555555555p-3 /* 1/6 */ * w[1][15 * n + i])
           + h4 * (0x1.4afd6a052bf5bp-10 /* 1/792 */ * w[0][4 * n + i]
                 - 0x1.4afd6a052bf5bp-10 /* 1/792 */ * w[1][4 * n + i]
                 + 0x1.5555555555555p-5 /* 1/24 */ * w[1][16 * n + i])
           + h5 * (0x1.08cabb37565e2p-14 /* 1/15840 */ * w[0][5 * n + i]
                 + 0x1.08cabb37565e2p-14 /* 1/15840 */ * w[1][5 * n + i]
                 - 0x1.1111111111111p-7 /* 1/120 */ * w[1][17 * n + i])
           + h6 * (0x1.937e11175f095p-20 /* 1/665280 */ * w[0][6 * n + i]
                 - 0x1.937e11175f095p-20 /* 1/665280 */ * w[1][6 * n + i]
                 + 0x1.6c16c16c16c17p-10 /* 1/720 */ * w[1][18 * n + i]));
}

static void (*const hermite12_quadratures[])(size_t, imex_real, imex_real *, const imex_real *,
    const imex_real *const *) = {
    hermite12_quadrature_1,
};

typedef struct hermite12_equation {
    const imex_task *task; /* its scratch is the known side, then a jet for trials */
    imex_real t, H;
    const imex_real *guess; /* the jet of the first iterate, if it is at hand */
} hermite12_equation;

static imex_status hermite12_residual(imex_worker *worker, void *data, const imex_real *x, imex_real *r)
{
    hermite12_equation *stage = data;
    const size_t n = stage->task->size;
    imex_real *known = stage->task->scratch, *trial = known + n;
    const imex_real *jet = stage->guess ? stage->guess : trial;
    imex_status status = IMEX_OK;
    if (!stage->guess) {
        imex_copy(trial, x, n);
        status = imex_differentiate(worker, 6, stage->t, trial);
    }
    stage->guess = NULL;
    if (!status)
        hermite12_backward_sum(n, stage->H, r, jet, known);
    return status;
}

/* Solves for a stage, from a guess, and completes its jet. */
static imex_status hermite12_solve(imex_worker *worker, hermite12_equation *stage, int matrix,
    const imex_real *guess, imex_real *jet)
{
    const imex_equation equation = {
        .vectors = 1, .matrix = matrix, .t = stage->t, .residual = hermite12_residual, .data = stage};
    const int implicit = imex_has_implicit_part(worker);
    imex_copy(jet, implicit ? guess : stage->task->scratch, stage->task->size);
    const imex_status status = implicit ? imex_newton(worker, &equation, jet) : IMEX_OK;
    return status ? status : imex_differentiate(worker, 6, stage->t, jet);
}

static imex_status hermite12_predict(imex_worker *worker, const imex_task *task, imex_real *record,
    const imex_real *start)
{
    imex_status status = IMEX_OK;
    const imex_real *guess = start;
    for (int l = 1; l <= hermite12_stages && !status; l++) {
        const imex_real c = hermite12_nodes[l - 1];
        hermite12_equation stage = {task, imex_stage_time(task, c), c * task->h, NULL};
        imex_real *jet = record + hermite12_offset(task, l);
        hermite12_forward_sum(task->size, stage.H, task->scratch, start);
        status = hermite12_solve(worker, &stage, l - 1, guess, jet);
        guess = jet;
    }
    return status;
}

static imex_status hermite12_correct(imex_worker *worker, const imex_task *task, int matrix,
    imex_real *record, const imex_real *previous, const imex_real *start)
{
    const imex_real *w[1 + hermite12_stages] = {start};
    for (int l = 1; l <= hermite12_stages; l++)
        w[l] = previous + hermite12_offset(task, l);

    imex_status status = IMEX_OK;
    for (int l = 1; l <= hermite12_stages && !status; l++) {
        hermite12_equation stage = {task, imex_stage_time(task, hermite12_nodes[l - 1]), task->h, w[l]};
        imex_real *jet = record + hermite12_offset(task, l);
        hermite12_quadratures[l - 1](task->size, task->h, task->scratch, start, w);
        status = hermite12_solve(worker, &stage, matrix, w[l], jet);
    }
    return status;
}

static imex_status hermite12_start(imex_worker *worker, const imex_task *task)
{
    return imex_differentiate(worker, 6, task->t, task->record);
}

/* By how much the step misses its quadrature, and the embedded one. */
IMEX_SUM void hermite12_misses(size_t n, imex_real h, imex_real *restrict of_rule,
    imex_real *restrict of_embedded, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    const imex_real h3 = h2 * h;
    const imex_real h4 = h3 * h;
    const imex_real h5 = h4 * h;
    const imex_real h6 = h5 * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++) {
        of_rule[i] = (w[0][i] - w[1][i]) + (
             h * (0x1p-1 /* 1/2 */ * w[0][n + i]
                + 0x1p-1 /* 1/2 */ * w[1][n + i])
           + h2 * (0x1.d1745d1745d17p-4 /* 5/44 */ * w[0][2 * n + i]
                 - 0x1.d1745d1745d17p-4 /* 5/44 */ * w[1][2 * n + i])
           + h3 * (0x1.f07c1f07c1f08p-7 /* 1/66 */ * w[0][3 * n + i]
                 + 0x1.f07c1f07c1f08p-7 /* 1/66 */ * w[1][3 * n + i])
           + h4 * (0x1.4afd6a052bf5bp-10 /* 1/792 */ * w[0][4 * n + i]
                 - 0x1.4afd6a052bf5bp-10 /* 1/792 */ * w[1][4 * n + i])
           + h5 * (0x1.08cabb37565e2p-14 /* 1/15840 */ * w[0][5 * n + i]
                 + 0x1.08cabb37565e2p-14 /* 1/15840 */ * w[1][5 * n + i])
           + h6 * (0x1.937e11175f095p-20 /* 1/665280 */ * w[0][6 * n + i]
                 - 0x1.937e11175f095p-20 /* 1/665280 */ * w[1][6 * n + i]));
        of_embedded[i] = (w[0][i] - w[1][i]) + (
             h * (0x1.d1745d1745d17p-2 /* 5/11 */ * w[0][n + i]
                + 0x1.1745d1745d174p-1 /* 6/11 */ * w[1][n + i])
           + h2 * (0x1.745d1745d1746p-4 /* 1/11 */ * w[0][2 * n + i]
                 - 0x1.1745d1745d174p-3 /* 3/22 */ * w[1][2 * n + i])
           + h3 * (0x1.4afd6a052bf5bp-7 /* 1/99 */ * w[0][3 * n + i]
                 + 0x1.4afd6a052bf5bp-6 /* 2/99 */ * w[1][3 * n + i])
           + h4 * (0x1.4afd6a052bf5bp-11 /* 1/1584 */ * w[0][4 * n + i]
                 - 0x1.f07c1f07c1f08p-10 /* 1/528 */ * w[1][4 * n + i])
           + h5 * (0x1.2e9e8cd18747p-16 /* 1/55440 */ * w[0][5 * n + i]
                 + 0x1.c5edd33a4aea8p-14 /* 1/9240 */ * w[1][5 * n + i])
           + h6 * (-0x1.937e11175f095p-19 /* 1/332640 */ * w[1][6 * n + i]));
    }
}

/* The first miss, solved for, is what another sweep would change; a stiff component is some
 * 100 such changes from the limit. The second measures the rule itself. */
static imex_status hermite12_estimate(imex_worker *worker, const imex_task *task, int matrix)
{
    const imex_real *w[1 + hermite12_stages] = {task->before};
    imex_real *of_rule = task->scratch, *of_embedded = task->estimate;
    for (int l = 1; l <= hermite12_stages; l++)
        w[l] = task->record + hermite12_offset(task, l);
    hermite12_misses(task->size, task->h, of_rule, of_embedded, w);
    imex_status status = imex_solve_product(worker, matrix, of_rule);
    if (!status)
        status = imex_solve_product(worker, matrix, of_embedded);
    for (size_t k = 0; k < task->size; k++)
        task->estimate[k] = imex_magnitude(of_embedded[k]) + 100 * imex_magnitude(of_rule[k]);
    return status;
}

/* Every sweep starts from the previous step, and shares the matrix of the last predicted stage.
 * Sweeps alternate between two records, such that the final one writes the record of the task. */
static imex_status hermite12_step(imex_worker *worker, const imex_task *task)
{
    imex_real *records[] = {task->record, task->scratch + (1 + hermite12_jet) * task->size};
    imex_status status = hermite12_predict(worker, task, records[0], task->before);
    for (int left = 6; left > 0 && !status; left--)
        status = hermite12_correct(worker, task, 0, records[(left - 1) % 2],
            records[left % 2], task->before);
    return status || !task->estimate ? status : hermite12_estimate(worker, task, 0);
}

/* Values and derivatives at the start of the step and at its stages. */
static int hermite12_knots(const imex_task *task, imex_knot *knots)
{
    knots[0] = (imex_knot){0, task->before, 7, task->h, 1};
    for (int l = 1; l <= hermite12_stages; l++)
        knots[l] = (imex_knot){hermite12_nodes[l - 1], task->record + hermite12_offset(task, l), 6, task->h, 1};
    return 1 + hermite12_stages;
}

const imex_method hermite12 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "hermite12",
    .order = 12,
    .derivative_order = 5,
    .tasks = 1,
    .reads_above = 0,
    .record_vectors = hermite12_record,
    .scratch_vectors = 1 + hermite12_jet + hermite12_record,
    .unknown_vectors = 1,
    .matrices = hermite12_stages,
    .shift_count = 3,
    .shifts = hermite12_shifts,
    .scale_count = hermite12_stages,
    .scales = hermite12_nodes,
    .has_estimate = 1,
    .estimate_order = 11,
    .start = hermite12_start,
    .knots = hermite12_knots,
    .step = hermite12_step,
};
