/* imexgen emit hbpc8
 *
 * Hermite-Birkhoff predictor-corrector of order 8, after Schuetz, Seal and Zeifang,
 * "Parallel-in-time high-order multiderivative IMEX solvers", and Dittmann, "High-order
 * multiderivative IMEX schemes".
 * The unrolled sums hold 58 multiplications for each component. Generated code: do not edit. */
#include "hbpc8.h"

#include <imex_kernel.h>

/* A jet is a value, its derivatives, those of f_E and those of f_I; see imex_differentiate.
 * A record is one sweep: a jet for each stage, beginning with the one at the end of the step.
 * Stage 0 is the start of the step. */
enum {
    hbpc8_stages = 3,
    hbpc8_jet = 7,
    hbpc8_record = 3 * hbpc8_jet
};

static const size_t hbpc8_places[] = {3, 1, 2, 0};

static const imex_real hbpc8_nodes[] = {
    0x1.5555555555555p-2 /* 1/3 */,
    0x1.5555555555555p-1 /* 2/3 */,
    1,
    1, /* the scale of the matrices of the correctors */
};

/* The backward Taylor sum makes the Newton matrix a polynomial in H J, with these factors. */
static const imex_shift hbpc8_shifts[] = {
    {0x1p-1 /* ~0.500000000000 */, 0x1p-1 /* ~0.500000000000 */},
};

static size_t hbpc8_offset(const imex_task *task, int stage)
{
    return hbpc8_places[stage] * hbpc8_jet * task->size;
}

/* The known side of the predictor: a forward Taylor sum of f_E. */
IMEX_SUM void hbpc8_forward_sum(size_t n, imex_real H, imex_real *restrict known,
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
IMEX_SUM void hbpc8_backward_sum(size_t n, imex_real H, imex_real *restrict r,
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
IMEX_SUM void hbpc8_quadrature_1(size_t n, imex_real h, imex_real *restrict known,
    const imex_real *restrict start, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             h * (0x1.03593f0f3352p-3 /* 6893/54432 */ * w[0][n + i]
                + 0x1.3df7df7df7df8p-3 /* 313/2016 */ * w[1][n + i]
                + 0x1.69a69a69a69a7p-5 /* 89/2016 */ * w[2][n + i]
                + 0x1.ddfcb062ba519p-8 /* 397/54432 */ * w[3][n + i]
                - w[1][5 * n + i])
           + h2 * (0x1.34f21fb9afc0fp-8 /* 1283/272160 */ * w[0][2 * n + i]
                 - 0x1.cd122677bcd12p-6 /* 851/30240 */ * w[1][2 * n + i]
                 - 0x1.237ce278d237dp-7 /* 269/30240 */ * w[2][2 * n + i]
                 - 0x1.3a00a985dabc8p-11 /* 163/272160 */ * w[3][2 * n + i]
                 + 0x1p-1 /* 1/2 */ * w[1][6 * n + i]));
}

/* The known side of the corrector for stage 2: the quadrature over the jets w, less the
 * backward Taylor sum at the previous sweep. */
IMEX_SUM void hbpc8_quadrature_2(size_t n, imex_real h, imex_real *restrict known,
    const imex_real *restrict start, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             h * (0x1.0c7dd15857e45p-3 /* 223/1701 */ * w[0][n + i]
                + 0x1.4514514514514p-2 /* 20/63 */ * w[1][n + i]
                + 0x1.a69a69a69a69ap-3 /* 13/63 */ * w[2][n + i]
                + 0x1.81477cc3a64d6p-7 /* 20/1701 */ * w[3][n + i]
                - w[2][5 * n + i])
           + h2 * (0x1.4b571441dbd1ep-8 /* 43/8505 */ * w[0][2 * n + i]
                 - 0x1.1566abc011567p-6 /* 16/945 */ * w[1][2 * n + i]
                 - 0x1.4969ebf41496ap-6 /* 19/945 */ * w[2][2 * n + i]
                 - 0x1.ed284dc73b445p-11 /* 8/8505 */ * w[3][2 * n + i]
                 + 0x1p-1 /* 1/2 */ * w[2][6 * n + i]));
}

/* The known side of the corrector for stage 3: the quadrature over the jets w, less the
 * backward Taylor sum at the previous sweep. */
IMEX_SUM void hbpc8_quadrature_3(size_t n, imex_real h, imex_real *restrict known,
    const imex_real *restrict start, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        known[i] = start[i] + (
             h * (0x1.1b6db6db6db6ep-3 /* 31/224 */ * w[0][n + i]
                + 0x1.7249249249249p-2 /* 81/224 */ * w[1][n + i]
                + 0x1.7249249249249p-2 /* 81/224 */ * w[2][n + i]
                + 0x1.1b6db6db6db6ep-3 /* 31/224 */ * w[3][n + i]
                - w[3][5 * n + i])
           + h2 * (0x1.7297297297297p-8 /* 19/3360 */ * w[0][2 * n + i]
                 - 0x1.075075075075p-7 /* 9/1120 */ * w[1][2 * n + i]
                 + 0x1.075075075075p-7 /* 9/1120 */ * w[2][2 * n + i]
                 - 0x1.7297297297297p-8 /* 19/3360 */ * w[3][2 * n + i]
                 + 0x1p-1 /* 1/2 */ * w[3][6 * n + i]));
}

static void (*const hbpc8_quadratures[])(size_t, imex_real, imex_real *, const imex_real *,
    const imex_real *const *) = {
    hbpc8_quadrature_1,
    hbpc8_quadrature_2,
    hbpc8_quadrature_3,
};

typedef struct hbpc8_equation {
    const imex_task *task; /* its scratch is the known side, then a jet for trials */
    imex_real t, H;
    const imex_real *guess; /* the jet of the first iterate, if it is at hand */
} hbpc8_equation;

static imex_status hbpc8_residual(imex_worker *worker, void *data, const imex_real *x, imex_real *r)
{
    hbpc8_equation *stage = data;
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
        hbpc8_backward_sum(n, stage->H, r, jet, known);
    return status;
}

/* Solves for a stage, from a guess, and completes its jet. */
static imex_status hbpc8_solve(imex_worker *worker, hbpc8_equation *stage, int matrix,
    const imex_real *guess, imex_real *jet)
{
    const imex_equation equation = {
        .vectors = 1, .matrix = matrix, .t = stage->t, .residual = hbpc8_residual, .data = stage};
    const int implicit = imex_has_implicit_part(worker);
    imex_copy(jet, implicit ? guess : stage->task->scratch, stage->task->size);
    const imex_status status = implicit ? imex_newton(worker, &equation, jet) : IMEX_OK;
    return status ? status : imex_differentiate(worker, 2, stage->t, jet);
}

static imex_status hbpc8_predict(imex_worker *worker, const imex_task *task, imex_real *record,
    const imex_real *start)
{
    imex_status status = IMEX_OK;
    const imex_real *guess = start;
    for (int l = 1; l <= hbpc8_stages && !status; l++) {
        const imex_real c = hbpc8_nodes[l - 1];
        hbpc8_equation stage = {task, imex_stage_time(task, c), c * task->h, NULL};
        imex_real *jet = record + hbpc8_offset(task, l);
        hbpc8_forward_sum(task->size, stage.H, task->scratch, start);
        status = hbpc8_solve(worker, &stage, l - 1, guess, jet);
        guess = jet;
    }
    return status;
}

static imex_status hbpc8_correct(imex_worker *worker, const imex_task *task, int matrix,
    imex_real *record, const imex_real *previous, const imex_real *start)
{
    const imex_real *w[1 + hbpc8_stages] = {start};
    for (int l = 1; l <= hbpc8_stages; l++)
        w[l] = previous + hbpc8_offset(task, l);

    imex_status status = IMEX_OK;
    for (int l = 1; l <= hbpc8_stages && !status; l++) {
        hbpc8_equation stage = {task, imex_stage_time(task, hbpc8_nodes[l - 1]), task->h, w[l]};
        imex_real *jet = record + hbpc8_offset(task, l);
        hbpc8_quadratures[l - 1](task->size, task->h, task->scratch, start, w);
        status = hbpc8_solve(worker, &stage, matrix, w[l], jet);
        w[l] = jet; /* Gauss-Seidel: later stages use it at once */
    }
    return status;
}

static imex_status hbpc8_start(imex_worker *worker, const imex_task *task)
{
    return imex_differentiate(worker, 2, task->t, task->record);
}

/* By how much the step misses its quadrature, and the embedded one. */
IMEX_SUM void hbpc8_misses(size_t n, imex_real h, imex_real *restrict of_rule,
    imex_real *restrict of_embedded, const imex_real *const *restrict w)
{
    const imex_real h2 = h * h;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++) {
        of_rule[i] = (w[0][i] - w[3][i]) + (
             h * (0x1.1b6db6db6db6ep-3 /* 31/224 */ * w[0][n + i]
                + 0x1.7249249249249p-2 /* 81/224 */ * w[1][n + i]
                + 0x1.7249249249249p-2 /* 81/224 */ * w[2][n + i]
                + 0x1.1b6db6db6db6ep-3 /* 31/224 */ * w[3][n + i])
           + h2 * (0x1.7297297297297p-8 /* 19/3360 */ * w[0][2 * n + i]
                 - 0x1.075075075075p-7 /* 9/1120 */ * w[1][2 * n + i]
                 + 0x1.075075075075p-7 /* 9/1120 */ * w[2][2 * n + i]
                 - 0x1.7297297297297p-8 /* 19/3360 */ * w[3][2 * n + i]));
        of_embedded[i] = (w[0][i] - w[3][i]) + (
             h * (0x1.3813813813814p-4 /* 8/105 */ * w[0][n + i]
                + 0x1.abe2be2be2be3p-3 /* 117/560 */ * w[1][n + i]
                + 0x1.075075075075p-1 /* 18/35 */ * w[2][n + i]
                + 0x1.9ad1ad1ad1ad2p-3 /* 337/1680 */ * w[3][n + i])
           + h2 * (-0x1.e2be2be2be2bep-5 /* 33/560 */ * w[1][2 * n + i]
                 - 0x1.5f15f15f15f16p-5 /* 3/70 */ * w[2][2 * n + i]
                 - 0x1.7297297297297p-7 /* 19/1680 */ * w[3][2 * n + i]));
    }
}

/* The first miss, solved for, is what another sweep would change; a stiff component is some
 * 6 such changes from the limit. The second measures the rule itself. */
static imex_status hbpc8_estimate(imex_worker *worker, const imex_task *task, int matrix)
{
    const imex_real *w[1 + hbpc8_stages] = {task->before};
    imex_real *of_rule = task->scratch, *of_embedded = task->estimate;
    for (int l = 1; l <= hbpc8_stages; l++)
        w[l] = task->record + hbpc8_offset(task, l);
    hbpc8_misses(task->size, task->h, of_rule, of_embedded, w);
    imex_status status = imex_solve_product(worker, matrix, of_rule);
    if (!status)
        status = imex_solve_product(worker, matrix, of_embedded);
    for (size_t k = 0; k < task->size; k++)
        task->estimate[k] = imex_magnitude(of_embedded[k]) + 6 * imex_magnitude(of_rule[k]);
    return status;
}

/* Task k is sweep k, and starts from sweep k + 1 of the previous step (Algorithm 2). */
static imex_status hbpc8_step(imex_worker *worker, const imex_task *task)
{
    const imex_real *start = task->above;
    if (task->index == 0)
        return hbpc8_predict(worker, task, task->record, start);
    const int matrix = hbpc8_stages + task->index - 1;
    const imex_status status = hbpc8_correct(worker, task, matrix, task->record, task->below, start);
    return status || !task->estimate ? status : hbpc8_estimate(worker, task, matrix);
}

/* Values and derivatives at the start of the step and at its stages. */
static int hbpc8_knots(const imex_task *task, imex_knot *knots)
{
    knots[0] = (imex_knot){0, task->before, 3, task->h, 1};
    for (int l = 1; l <= hbpc8_stages; l++)
        knots[l] = (imex_knot){hbpc8_nodes[l - 1], task->record + hbpc8_offset(task, l), 2, task->h, 1};
    return 1 + hbpc8_stages;
}

const imex_method hbpc8 = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "hbpc8",
    .order = 8,
    .derivative_order = 1,
    .tasks = 8,
    .reads_above = 1,
    .record_vectors = hbpc8_record,
    .scratch_vectors = 1 + hbpc8_jet,
    .unknown_vectors = 1,
    .matrices = hbpc8_stages + 7,
    .shift_count = 1,
    .shifts = hbpc8_shifts,
    .scale_count = hbpc8_stages + 1,
    .scales = hbpc8_nodes,
    .has_estimate = 1,
    .estimate_order = 7,
    .start = hbpc8_start,
    .knots = hbpc8_knots,
    .step = hbpc8_step,
};
