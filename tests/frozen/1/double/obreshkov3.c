/* imexgen emit obreshkov3
 *
 * Hermite-Birkhoff collocation of order 3, fully coupled; see Schuetz, Seal and Zeifang,
 * "Parallel-in-time high-order multiderivative IMEX solvers", Definition 1.
 * The unrolled sums hold 9 multiplications for each component. Generated code: do not edit. */
#include "obreshkov3.h"

#include <imex_kernel.h>

/* The unknowns v are the Taylor coefficients h^k y^(k) / k!, for k < 2, at each stage in turn.
 * The slopes are those of h f along them. Eliminating the higher coefficients would put powers of
 * J into the Newton matrix. A record is the coefficients 0 .. 1 at the end of the step, then v. */
enum {
    obreshkov3_stages = 1,
    obreshkov3_depth = 2,
    obreshkov3_unknowns = 2,
    obreshkov3_ends = 2
};

IMEX_SUM void obreshkov3_scale(size_t n, imex_real *restrict to, imex_real factor,
    const imex_real *restrict from)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        to[i] = factor * from[i];
}

static const imex_real obreshkov3_nodes[] = {
    1,
};

/* The eigenvalues of the matrix that couples the unknowns. */
static const imex_shift obreshkov3_shifts[] = {
    {0x1.5555555555555p-2 /* ~0.333333333333 */, 0x1.e2b7dddfefa66p-3 /* ~0.235702260396 */},
};

/* The quadrature for stage 1, and k v_k = slope_(k-1) there. */
IMEX_SUM void obreshkov3_residual_1(size_t n, imex_real *restrict r, const imex_real *restrict v,
    const imex_real *restrict left, const imex_real *restrict slopes)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (v[i] - left[i]) - (
             0x1.5555555555555p-2 /* 1/3 */ * left[n + i]
           + 0x1.5555555555555p-1 /* 2/3 */ * slopes[i]
           - 0x1.5555555555555p-3 /* 1/6 */ * slopes[n + i]);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[n + i] = v[n + i] - slopes[i];
}

IMEX_SUM void obreshkov3_to_mode_0(size_t n, imex_real *restrict mode, const imex_real *restrict r)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++) {
        mode[2 * i] = (
             -r[i]
           + 0x1p-1 /* ~0.500000000000 */ * r[n + i]);
        mode[2 * i + 1] = (
             -0x1.6a09e667f3bcdp-1 /* ~0.707106781187 */ * r[i]);
    }
}

IMEX_SUM void obreshkov3_from_modes(size_t n, imex_real *restrict r, const imex_real *restrict modes)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (
             -0x1.6a09e667f3bcdp+0 /* ~1.41421356237 */ * modes[2 * i + 1]);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[n + i] = (
             0x1p+1 /* ~2.00000000000 */ * modes[2 * i]
           - 0x1.6a09e667f3bcdp+1 /* ~2.82842712475 */ * modes[2 * i + 1]);
}

typedef struct obreshkov3_system {
    const imex_task *task;
    const imex_real *left; /* the coefficients at the start, for this h */
    imex_real *slopes, *modes;
} obreshkov3_system;

static imex_status obreshkov3_expand(imex_worker *worker, const obreshkov3_system *system,
    const imex_real *v, int stage)
{
    const size_t offset = (size_t)(stage - 1) * obreshkov3_depth * system->task->size;
    const imex_real t = imex_stage_time(system->task, obreshkov3_nodes[stage - 1]);
    return imex_expand(worker, obreshkov3_depth, t, v + offset, system->slopes + offset);
}

static imex_status obreshkov3_residual(imex_worker *worker, void *data, const imex_real *v, imex_real *r)
{
    const obreshkov3_system *system = data;
    for (int stage = 1; stage <= obreshkov3_stages; stage++) {
        const imex_status status = obreshkov3_expand(worker, system, v, stage);
        if (status)
            return status;
    }
    obreshkov3_residual_1(system->task->size, r, v, system->left, system->slopes);
    return IMEX_OK;
}

/* In the eigenvectors of the coupling, the Newton system falls into one solve for each shift. */
static imex_status obreshkov3_solve(imex_worker *worker, void *data, imex_real *r)
{
    const obreshkov3_system *system = data;
    const size_t n = system->task->size;
    if (!imex_has_implicit_part(worker))
        return IMEX_OK;
    obreshkov3_to_mode_0(n, system->modes, r);
    for (int q = 0; q < 1; q++) {
        const imex_status status = imex_solve_shift(worker, 0, q, system->modes + 2 * (size_t)q * n);
        if (status)
            return status;
    }
    obreshkov3_from_modes(n, r, system->modes);
    return IMEX_OK;
}

IMEX_SUM void obreshkov3_extrapolate(size_t n, imex_real *restrict v, imex_real c,
    const imex_real *restrict left)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        v[i] = left[i] + c * left[n + i];
}

/* Newton starts from the constant curve, which is safe however stiff the problem.
 * Where a bad step can be taken back, it starts from the tangent. */
static imex_status obreshkov3_collocate(imex_worker *worker, obreshkov3_system *system, imex_real *v)
{
    const imex_task *task = system->task;
    const size_t n = task->size;
    for (size_t k = 0; k < obreshkov3_unknowns; k++)
        obreshkov3_scale(n, v + k * n, k % obreshkov3_depth == 0, system->left);
    for (size_t l = 0; l < obreshkov3_stages && task->estimate; l++) {
        obreshkov3_extrapolate(n, v + l * obreshkov3_depth * n, obreshkov3_nodes[l], system->left);
        imex_copy(v + (l * obreshkov3_depth + 1) * n, system->left + n, n);
    }
    const imex_equation equation = {
        .vectors = obreshkov3_unknowns,
        .t = imex_stage_time(task, obreshkov3_nodes[0]),
        .residual = obreshkov3_residual,
        .solve = obreshkov3_solve,
        .data = system,
    };
    return imex_newton(worker, &equation, v);
}

/* By how much the embedded rule misses the collocation polynomial. */
IMEX_SUM void obreshkov3_embedded_residual(size_t n, imex_real *restrict r, const imex_real *restrict left,
    const imex_real *restrict v)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (
             left[n + i]
           - 0x1p+1 /* 2 */ * (v[i] - left[i])
           + v[n + i]);
}

/* The solve damps the stiff components of that residual, as the step damps their errors. */
static imex_status obreshkov3_estimate(imex_worker *worker, obreshkov3_system *system, const imex_real *v)
{
    const size_t n = system->task->size;
    imex_real *r = system->slopes, *last = r + 0 * n;
    memset(r, 0, obreshkov3_unknowns * n * sizeof *r);
    obreshkov3_embedded_residual(n, last, system->left, v);
    const imex_status status = obreshkov3_solve(worker, system, r);
    imex_copy(system->task->estimate, last, n);
    return status;
}

/* Completes the coefficients at the end of a record from its y. */
static imex_status obreshkov3_derive(imex_worker *worker, const imex_task *task, imex_real t)
{
    const size_t n = task->size;
    const imex_real h = task->h;
    imex_real *jet = task->scratch;
    imex_copy(jet, task->record, n);
    const imex_status status = imex_differentiate(worker, 1, t, jet);
    obreshkov3_scale(n, task->record + 1 * n, h, jet + 1 * n);
    return status;
}

static imex_status obreshkov3_start(imex_worker *worker, const imex_task *task)
{
    return obreshkov3_derive(worker, task, task->t);
}

static imex_status obreshkov3_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size;
    imex_real *left = task->scratch, ratio = 1;
    for (size_t k = 0; k < obreshkov3_ends; k++, ratio *= task->h / task->h_before)
        obreshkov3_scale(n, left + k * n, ratio, task->before + k * n);
    imex_real *v = task->record + obreshkov3_ends * n, *slopes = left + obreshkov3_ends * n;
    obreshkov3_system system = {task, left, slopes, slopes + obreshkov3_unknowns * n};
    imex_status status = obreshkov3_collocate(worker, &system, v);
    if (!status && task->estimate)
        status = obreshkov3_estimate(worker, &system, v);
    /* The converged coefficients carry over: deriving them from y would magnify its error. */
    imex_copy(task->record, v + 0 * n, 2 * n);
    return status;
}

/* The data of the collocation polynomial. */
static int obreshkov3_knots(const imex_task *task, imex_knot *knots)
{
    knots[0] = (imex_knot){0, task->before, obreshkov3_ends, task->h / task->h_before, 0};
    knots[1] = (imex_knot){obreshkov3_nodes[0], task->record, obreshkov3_depth, 1, 0};
    return 2;
}

const imex_method obreshkov3 = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "obreshkov3",
    .order = 3,
    .derivative_order = 1,
    .tasks = 1,
    .record_vectors = obreshkov3_ends + obreshkov3_unknowns,
    .scratch_vectors = 6,
    .unknown_vectors = obreshkov3_unknowns,
    .matrices = 1,
    .shift_count = 1,
    .shifts = obreshkov3_shifts,
    .has_estimate = 1,
    .estimate_order = 2,
    .start = obreshkov3_start,
    .step = obreshkov3_step,
    .knots = obreshkov3_knots,
};
