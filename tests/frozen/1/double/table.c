/* imexgen emit ars443.txt --name table
 *
 * Additive Runge-Kutta method of order 3, with 5 stages.
 * The unrolled sums hold 20 multiplications for each component. Generated code: do not edit. */
#include "table.h"

#include <imex_kernel.h>

/* f is f_E at each stage, and g is h f_I.
 * A record is the solution and the slopes there, with which the next step begins. */
typedef struct table_slopes {
    const imex_task *task;
    imex_real *f, *g;
} table_slopes;

static const imex_real table_diagonal[] = {
    0x1p-1 /* 1/2 */,
};

static const imex_shift table_shifts[] = {{1, 0}};

IMEX_SUM void table_known_1(size_t n, imex_real *restrict sum, const table_slopes *slopes)
{
    const imex_real h = slopes->task->h, *y = slopes->task->before, *f = slopes->f, *g = slopes->g;
    (void)h, (void)y, (void)f, (void)g;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        sum[i] = y[i] + (
             h * (0x1p-1 /* 1/2 */ * f[i]));
}

IMEX_SUM void table_known_2(size_t n, imex_real *restrict sum, const table_slopes *slopes)
{
    const imex_real h = slopes->task->h, *y = slopes->task->before, *f = slopes->f, *g = slopes->g;
    (void)h, (void)y, (void)f, (void)g;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        sum[i] = y[i] + (
             h * (0x1.38e38e38e38e4p-1 /* 11/18 */ * f[i]
                + 0x1.c71c71c71c71cp-5 /* 1/18 */ * f[n + i])
           + 0x1.5555555555555p-3 /* 1/6 */ * g[n + i]);
}

IMEX_SUM void table_known_3(size_t n, imex_real *restrict sum, const table_slopes *slopes)
{
    const imex_real h = slopes->task->h, *y = slopes->task->before, *f = slopes->f, *g = slopes->g;
    (void)h, (void)y, (void)f, (void)g;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        sum[i] = y[i] + (
             h * (0x1.aaaaaaaaaaaabp-1 /* 5/6 */ * f[i]
                - 0x1.aaaaaaaaaaaabp-1 /* 5/6 */ * f[n + i]
                + 0x1p-1 /* 1/2 */ * f[2 * n + i])
           - 0x1p-1 /* 1/2 */ * g[n + i]
           + 0x1p-1 /* 1/2 */ * g[2 * n + i]);
}

IMEX_SUM void table_known_4(size_t n, imex_real *restrict sum, const table_slopes *slopes)
{
    const imex_real h = slopes->task->h, *y = slopes->task->before, *f = slopes->f, *g = slopes->g;
    (void)h, (void)y, (void)f, (void)g;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        sum[i] = y[i] + (
             h * (0x1p-2 /* 1/4 */ * f[i]
                + 0x1.cp+0 /* 7/4 */ * f[n + i]
                + 0x1.8p-1 /* 3/4 */ * f[2 * n + i]
                - 0x1.cp+0 /* 7/4 */ * f[3 * n + i])
           + 0x1.8p+0 /* 3/2 */ * g[n + i]
           - 0x1.8p+0 /* 3/2 */ * g[2 * n + i]
           + 0x1p-1 /* 1/2 */ * g[3 * n + i]);
}

typedef struct table_stage {
    void (*known)(size_t n, imex_real *sum, const table_slopes *slopes);
    imex_real explicit_node, implicit_node;
    int matrix;                /* -1 for an explicit stage */
    imex_real explicit_weight; /* of f_E in an implicit one */
    int needs_f, needs_g;
} table_stage;

static const table_stage table_stages[] = {
    {NULL, 0, 0,
     -1, 0, 1, 1},
    {table_known_1, 0x1p-1 /* 1/2 */, 0x1p-1 /* 1/2 */,
     0, 0, 1, 1},
    {table_known_2, 0x1.5555555555555p-1 /* 2/3 */, 0x1.5555555555555p-1 /* 2/3 */,
     0, 0, 1, 1},
    {table_known_3, 0x1p-1 /* 1/2 */, 0x1p-1 /* 1/2 */,
     0, 0, 1, 1},
    {table_known_4, 1, 1,
     0, 0, 1, 1},
};

/* Completes the slopes at the value y of a stage. An implicit stage has g from its equation. */
static imex_status table_evaluate(imex_worker *worker, const imex_task *task, const table_stage *stage,
    const imex_real *y, imex_real *f, imex_real *g)
{
    const int needs_g = stage->needs_g && stage->matrix < 0;
    imex_status status = IMEX_OK;
    if (stage->needs_f)
        status = imex_evaluate_explicit(worker, imex_stage_time(task, stage->explicit_node), y, f);
    if (status || !needs_g)
        return status;
    status = imex_evaluate_implicit(worker, imex_stage_time(task, stage->implicit_node), y, g);
    for (size_t k = 0; k < task->size; k++)
        g[k] = task->h * g[k];
    return status;
}

/* The slope of the stage before is the guess. */
static imex_status table_solve(imex_worker *worker, const imex_task *task, const table_stage *stage,
    const imex_real *known, imex_real *y, imex_real *g)
{
    const imex_real t = imex_stage_time(task, stage->implicit_node);
    const imex_stages group = {
        .count = 1,
        .matrix = stage->matrix,
        .times = &t,
        .known = known,
        .has_guesses = stage > table_stages && (stage[-1].needs_g || stage[-1].matrix >= 0),
        .values = y,
        .slopes = g,
        .explicit_scale = stage->explicit_weight,
    };
    if (group.has_guesses)
        imex_copy(g, g - task->size, task->size);
    return imex_solve_stages(worker, &group);
}

static imex_status table_start(imex_worker *worker, const imex_task *task)
{
    imex_real *y = task->record;
    return table_evaluate(worker, task, table_stages, y, y + 2 * task->size, y + task->size);
}

static imex_status table_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size;
    imex_real *y = task->record, *known = task->scratch;
    const table_slopes slopes = {task, known + 6 * n, known + n};
    imex_status status = IMEX_OK;
    for (size_t k = 0; k < n; k++)
        slopes.g[k] = task->h / task->h_before * task->before[n + k];
    imex_copy(slopes.f, task->before + 2 * n, n);
    for (size_t k = 1; k < 5 && !status; k++) {
        const table_stage *stage = &table_stages[k];
        if (stage->known)
            stage->known(n, stage->matrix < 0 ? y : known, &slopes);
        else
            imex_copy(stage->matrix < 0 ? y : known, task->before, n);
        if (stage->matrix >= 0)
            status = table_solve(worker, task, stage, known, y, slopes.g + k * n);
        if (!status)
            status = table_evaluate(worker, task, stage, y, slopes.f + k * n, slopes.g + k * n);
    }
    if (status)
        return status;
    imex_copy(y + n, slopes.g + 4 * n, n);
    imex_copy(y + 2 * n, slopes.f + 4 * n, n);
    return IMEX_OK;
}

const imex_method table = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "Ascher, Ruuth and Spiteri (4,4,3)",
    .order = 3,
    .tasks = 1,
    .record_vectors = 3,
    .scratch_vectors = 11,
    .unknown_vectors = 1,
    .matrices = 1,
    .shift_count = 1,
    .shifts = table_shifts,
    .scale_count = 1,
    .scales = table_diagonal,
    .start = table_start,
    .step = table_step,
};
