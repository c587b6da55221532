/* imexgen emit obreshkov5 --model model.ode --name fused
 *
 * Hermite-Birkhoff collocation of order 5, fully coupled; see Schuetz, Seal and Zeifang,
 * "Parallel-in-time high-order multiderivative IMEX solvers", Definition 1.
 * The unrolled sums hold 27 multiplications for each component. Generated code: do not edit. */
#include "fused.h"

#include <imex_kernel.h>

#include <imex_taylor.h>

/* Each part has three passes: its value; its Taylor coefficient 0, which also fills row 0 of the
 * work array with what the recurrences need; and its coefficient k, which fills row k. */
enum { fused_row = 6 };

static inline void fused_explicit_value_0(imex_real t,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    (void)t, (void)p, (void)y, (void)out, (void)w;
    const imex_real v4 = t;
    const imex_real v5 = cos(v4);
    out[0] = v5;
}

static inline void fused_explicit_first_0(imex_real t,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    (void)t, (void)p, (void)y, (void)out, (void)w;
    w[0] = t;
    w[1] = cos(w[0]);
    const imex_real v7 = sin(w[0]);
    w[2] = -v7;
    out[0] = w[1];
}

static inline void fused_explicit_higher_0(int k, imex_real h,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    const size_t row = fused_row;
    const imex_real *w0 = w - (size_t)k * row;
    (void)h, (void)w0, (void)p, (void)y, (void)out, (void)w;
    w[0] = k == 1 ? h : 0;
    w[1] = imex_taylor_chain(k, row, w0 + 0, w0 + 2);
    const imex_real v7 = imex_taylor_chain(k, row, w0 + 0, w0 + 1);
    w[2] = -v7;
    out[0] = w[1];
}

static int fused_explicit_rhs(imex_real t, const imex_real *y, imex_real *f, const imex_context *context)
{
    fused_explicit_value_0(t, context->user, y, f, context->scratch);
    return IMEX_OK;
}

static inline int fused_explicit_taylor(int k, imex_real t, imex_real h, const imex_real *curve,
    imex_real *f, const imex_context *context)
{
    const imex_real *y = curve + (size_t)k * fused_size;
    imex_real *w = context->scratch + (size_t)k * fused_row;
    if (k == 0) {
        fused_explicit_first_0(t, context->user, y, f, w);
    } else {
        fused_explicit_higher_0(k, h, context->user, y, f, w);
    }
    return IMEX_OK;
}

static inline void fused_implicit_value_0(imex_real t,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    (void)t, (void)p, (void)y, (void)out, (void)w;
    const imex_real v2 = y[0];
    const imex_real v4 = t;
    const imex_real v7 = sin(v4);
    const imex_real v8 = v2 - v7;
    const imex_real v9 = p[0] * v8;
    const imex_real v10 = -v9;
    out[0] = v10;
}

static inline void fused_implicit_first_0(imex_real t,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    (void)t, (void)p, (void)y, (void)out, (void)w;
    const imex_real v2 = y[0];
    w[3] = t;
    w[4] = cos(w[3]);
    const imex_real v7 = sin(w[3]);
    const imex_real v8 = v2 - v7;
    const imex_real v9 = p[0] * v8;
    const imex_real v10 = -v9;
    w[5] = -v7;
    out[0] = v10;
}

static inline void fused_implicit_higher_0(int k, imex_real h,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    const size_t row = fused_row;
    const imex_real *w0 = w - (size_t)k * row;
    (void)h, (void)w0, (void)p, (void)y, (void)out, (void)w;
    const imex_real v2 = y[0];
    w[3] = k == 1 ? h : 0;
    w[4] = imex_taylor_chain(k, row, w0 + 3, w0 + 5);
    const imex_real v7 = imex_taylor_chain(k, row, w0 + 3, w0 + 4);
    const imex_real v8 = v2 - v7;
    const imex_real v9 = p[0] * v8;
    const imex_real v10 = -v9;
    w[5] = -v7;
    out[0] = v10;
}

static int fused_implicit_rhs(imex_real t, const imex_real *y, imex_real *f, const imex_context *context)
{
    fused_implicit_value_0(t, context->user, y, f, context->scratch);
    return IMEX_OK;
}

static inline int fused_implicit_taylor(int k, imex_real t, imex_real h, const imex_real *curve,
    imex_real *f, const imex_context *context)
{
    const imex_real *y = curve + (size_t)k * fused_size;
    imex_real *w = context->scratch + (size_t)k * fused_row;
    if (k == 0) {
        fused_implicit_first_0(t, context->user, y, f, w);
    } else {
        fused_implicit_higher_0(k, h, context->user, y, f, w);
    }
    return IMEX_OK;
}

static int fused_jacobian(imex_real t, const imex_real *y, imex_real *out, const imex_context *context)
{
    const imex_real *p = context->user;
    (void)t, (void)y, (void)out, (void)p;
    const imex_real v12 = -p[0];
    out[0] = v12;
    return IMEX_OK;
}

/* LU with partial pivoting, at a size that the compiler knows. */
static int fused_factorise(const imex_shifted_system *system, const imex_context *context)
{
    (void)context;
    return system->gamma_imag == 0 ? imex_small_factorise(system, fused_size, 0)
                                   : imex_small_factorise(system, fused_size, 1);
}

static int fused_substitute(const imex_shifted_system *system, imex_real *x, const imex_context *context)
{
    (void)context;
    return imex_small_solve(system, x, fused_size, 0);
}

static int fused_substitute_complex(const imex_shifted_system *system, imex_real *x,
    const imex_context *context)
{
    (void)context;
    return imex_small_solve(system, x, fused_size, 1);
}

static void fused_complete_parameters(imex_real *p)
{
    (void)p;
    p[0] = isnan(p[0]) ? 1000.0 : p[0];
}

static void fused_initial_state(const imex_real *p, imex_real t, imex_real *out)
{
    (void)p, (void)t;
    out[0] = 0.0;
}

static const char *const fused_parameter_names[] = {"rate", NULL};

static const imex_model_state fused_states[] = {
    {"y", 0, 1},
};

const imex_model fused_model = {
    .problem = {
        .size = fused_size,
        .explicit_rhs = fused_explicit_rhs,
        .explicit_taylor = fused_explicit_taylor,
        .implicit_rhs = fused_implicit_rhs,
        .implicit_taylor = fused_implicit_taylor,
        .implicit_is_linear = 1,
        .jacobian = fused_jacobian,
        .matrix = {.kind = IMEX_DENSE,
                   .prepare = fused_factorise,
                   .solve = fused_substitute,
                   .solve_complex = fused_substitute_complex,
                   .storage_size = IMEX_SMALL_STORAGE(fused_size)},
        .scratch_size = fused_row,
    },
    .parameter_names = fused_parameter_names,
    .complete_parameters = fused_complete_parameters,
    .state_count = 1,
    .states = fused_states,
    .initial_state = fused_initial_state,
};

/* The method below is fused with the model: it calls these, and the size is a constant. */
static const imex_fusion fused_fusion = {
    fused_explicit_taylor, fused_implicit_taylor, fused_size};

IMEX_FUSED imex_status fused_differentiate(imex_worker *worker, int count, imex_real t, imex_real *jet)
{
    return imex_fused_differentiate(fused_fusion, worker, count, t, jet);
}

IMEX_FUSED imex_status fused_expand_curve(imex_worker *worker, int count, imex_real t,
    const imex_real *curve, imex_real *coefficients)
{
    return imex_fused_expand(fused_fusion, worker, count, t, curve, coefficients);
}

/* The unknowns v are the Taylor coefficients h^k y^(k) / k!, for k < 3, at each stage in turn.
 * The slopes are those of h f along them. Eliminating the higher coefficients would put powers of
 * J into the Newton matrix. A record is the coefficients 0 .. 2 at the end of the step, then v. */
enum {
    fused_stages = 1,
    fused_depth = 3,
    fused_unknowns = 3,
    fused_ends = 3
};

static inline void fused_scale(size_t n, imex_real *restrict to, imex_real factor,
    const imex_real *restrict from)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        to[i] = factor * from[i];
}

static const imex_real fused_nodes[] = {
    1,
};

/* The eigenvalues of the matrix that couples the unknowns. */
static const imex_shift fused_shifts[] = {
    {0x1.197c751498bb1p-2 /* ~0.274888829596 */, 0},
    {0x1.4ce9f151cdab5p-3 /* ~0.162555585202 */, 0x1.7ac6b61df7bc2p-3 /* ~0.184949324407 */},
};

/* The quadrature for stage 1, and k v_k = slope_(k-1) there. */
static inline void fused_residual_1(size_t n, imex_real *restrict r, const imex_real *restrict v,
    const imex_real *restrict left, const imex_real *restrict slopes)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (v[i] - left[i]) - (
             0x1.999999999999ap-2 /* 2/5 */ * left[n + i]
           + 0x1.3333333333333p-1 /* 3/5 */ * slopes[i]
           + 0x1.999999999999ap-4 /* 1/10 */ * left[2 * n + i]
           - 0x1.3333333333333p-3 /* 3/20 */ * slopes[n + i]
           + 0x1.1111111111111p-5 /* 1/30 */ * slopes[2 * n + i]);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[n + i] = v[n + i] - slopes[i];
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[2 * n + i] = v[2 * n + i] - 0x1p-1 /* 1/2 */ * slopes[n + i];
}

static inline void fused_to_mode_0(size_t n, imex_real *restrict mode, const imex_real *restrict r)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        mode[i] = (
             0x1.5fdb9259bee9ep+1 /* ~2.74888829596 */ * r[i]
           - 0x1.c9924c52bb342p-1 /* ~0.893694291209 */ * r[n + i]
           + 0x1.5555555555555p-2 /* ~0.333333333333 */ * r[2 * n + i]);
}

static inline void fused_to_mode_1(size_t n, imex_real *restrict mode, const imex_real *restrict r)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++) {
        mode[2 * i] = (
             0x1.a0246da641162p+0 /* ~1.62555585202 */ * r[i]
           - 0x1.0d9b6ceb5132fp+0 /* ~1.05315285440 */ * r[n + i]
           + 0x1.5555555555555p-2 /* ~0.333333333333 */ * r[2 * n + i]);
        mode[2 * i + 1] = (
             0x1.d97863a575ab2p+0 /* ~1.84949324407 */ * r[i]
           - 0x1.044daa1d7fdcep-1 /* ~0.508405033208 */ * r[n + i]);
    }
}

static inline void fused_from_modes(size_t n, imex_real *restrict r, const imex_real *restrict modes)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (
             0x1.2c928c0e076b7p-1 /* ~0.587055565560 */ * modes[i]
           - 0x1.2c928c0e076b7p-1 /* ~0.587055565560 */ * modes[2 * n + 2 * i]
           + 0x1.791784ac5074fp-3 /* ~0.184126888760 */ * modes[2 * n + 2 * i + 1]);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[n + i] = (
             0x1.115bb23765059p+1 /* ~2.13561084466 */ * modes[i]
           - 0x1.115bb23765059p+1 /* ~2.13561084466 */ * modes[2 * n + 2 * i]
           - 0x1.4c0f91e4d77f4p+0 /* ~1.29711257779 */ * modes[2 * n + 2 * i + 1]);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[2 * n + i] = (
             0x1.f137449123ef6p+1 /* ~3.88449914061 */ * modes[i]
           - 0x1.c4dd12448fbd9p-1 /* ~0.884499140615 */ * modes[2 * n + 2 * i]
           - 0x1.3fc0164bf0b56p+2 /* ~4.99609906593 */ * modes[2 * n + 2 * i + 1]);
}

typedef struct fused_system {
    const imex_task *task;
    const imex_real *left; /* the coefficients at the start, for this h */
    imex_real *slopes, *modes;
} fused_system;

static imex_status fused_expand(imex_worker *worker, const fused_system *system,
    const imex_real *v, int stage)
{
    const size_t offset = (size_t)(stage - 1) * fused_depth * (size_t)fused_size;
    const imex_real t = imex_stage_time(system->task, fused_nodes[stage - 1]);
    return fused_expand_curve(worker, fused_depth, t, v + offset, system->slopes + offset);
}

static imex_status fused_residual(imex_worker *worker, void *data, const imex_real *v, imex_real *r)
{
    const fused_system *system = data;
    for (int stage = 1; stage <= fused_stages; stage++) {
        const imex_status status = fused_expand(worker, system, v, stage);
        if (status)
            return status;
    }
    fused_residual_1((size_t)fused_size, r, v, system->left, system->slopes);
    return IMEX_OK;
}

/* In the eigenvectors of the coupling, the Newton system falls into one solve for each shift. */
static imex_status fused_solve(imex_worker *worker, void *data, imex_real *r)
{
    const fused_system *system = data;
    const size_t n = (size_t)fused_size;
    if (!imex_has_implicit_part(worker))
        return IMEX_OK;
    fused_to_mode_0(n, system->modes, r);
    fused_to_mode_1(n, system->modes + 2 * n, r);
    for (int q = 0; q < 2; q++) {
        const imex_status status = imex_solve_shift(worker, 0, q, system->modes + 2 * (size_t)q * n);
        if (status)
            return status;
    }
    fused_from_modes(n, r, system->modes);
    return IMEX_OK;
}

static inline void fused_extrapolate(size_t n, imex_real *restrict v, imex_real c,
    const imex_real *restrict left)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        v[i] = left[i] + c * left[n + i];
}

/* Newton starts from the constant curve, which is safe however stiff the problem.
 * Where a bad step can be taken back, it starts from the tangent. */
static imex_status fused_collocate(imex_worker *worker, fused_system *system, imex_real *v)
{
    const imex_task *task = system->task;
    const size_t n = (size_t)fused_size;
    for (size_t k = 0; k < fused_unknowns; k++)
        fused_scale(n, v + k * n, k % fused_depth == 0, system->left);
    for (size_t l = 0; l < fused_stages && task->estimate; l++) {
        fused_extrapolate(n, v + l * fused_depth * n, fused_nodes[l], system->left);
        imex_copy(v + (l * fused_depth + 1) * n, system->left + n, n);
    }
    const imex_equation equation = {
        .vectors = fused_unknowns,
        .t = imex_stage_time(task, fused_nodes[0]),
        .residual = fused_residual,
        .solve = fused_solve,
        .data = system,
    };
    return imex_newton(worker, &equation, v);
}

/* By how much the embedded rule misses the collocation polynomial. */
static inline void fused_embedded_residual(size_t n, imex_real *restrict r, const imex_real *restrict left,
    const imex_real *restrict v)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (
             0x1.8p-1 /* 3/4 */ * left[n + i]
           + 0x1p-2 /* 1/4 */ * left[2 * n + i]
           - 0x1.8p+0 /* 3/2 */ * (v[i] - left[i])
           + 0x1.8p-1 /* 3/4 */ * v[n + i]
           - 0x1p-2 /* 1/4 */ * v[2 * n + i]);
}

/* The solve damps the stiff components of that residual, as the step damps their errors. */
static imex_status fused_estimate(imex_worker *worker, fused_system *system, const imex_real *v)
{
    const size_t n = (size_t)fused_size;
    imex_real *r = system->slopes, *last = r + 0 * n;
    memset(r, 0, fused_unknowns * n * sizeof *r);
    fused_embedded_residual(n, last, system->left, v);
    const imex_status status = fused_solve(worker, system, r);
    imex_copy(system->task->estimate, last, n);
    return status;
}

/* Completes the coefficients at the end of a record from its y. */
static imex_status fused_derive(imex_worker *worker, const imex_task *task, imex_real t)
{
    const size_t n = (size_t)fused_size;
    const imex_real h = task->h;
    const imex_real h2 = h * h;
    imex_real *jet = task->scratch;
    imex_copy(jet, task->record, n);
    const imex_status status = fused_differentiate(worker, 2, t, jet);
    fused_scale(n, task->record + 1 * n, h, jet + 1 * n);
    fused_scale(n, task->record + 2 * n, h2 * 0x1p-1 /* 1/2 */, jet + 2 * n);
    return status;
}

static imex_status fused_start(imex_worker *worker, const imex_task *task)
{
    return fused_derive(worker, task, task->t);
}

static imex_status fused_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = (size_t)fused_size;
    imex_real *left = task->scratch, ratio = 1;
    for (size_t k = 0; k < fused_ends; k++, ratio *= task->h / task->h_before)
        fused_scale(n, left + k * n, ratio, task->before + k * n);
    imex_real *v = task->record + fused_ends * n, *slopes = left + fused_ends * n;
    fused_system system = {task, left, slopes, slopes + fused_unknowns * n};
    imex_status status = fused_collocate(worker, &system, v);
    if (!status && task->estimate)
        status = fused_estimate(worker, &system, v);
    /* The converged coefficients carry over: deriving them from y would magnify its error. */
    imex_copy(task->record, v + 0 * n, 3 * n);
    return status;
}

/* The data of the collocation polynomial. */
static int fused_knots(const imex_task *task, imex_knot *knots)
{
    knots[0] = (imex_knot){0, task->before, fused_ends, task->h / task->h_before, 0};
    knots[1] = (imex_knot){fused_nodes[0], task->record, fused_depth, 1, 0};
    return 2;
}

#include <imex_lanes.h>
#ifdef IMEX_HAS_LANES
static const imex_pairs fused_shift_lanes = {
    {0x1.197c751498bb1p-2 /* ~0.274888829596 */, 0x1.4ce9f151cdab5p-3 /* ~0.162555585202 */},
    {0, 0x1.7ac6b61df7bc2p-3 /* ~0.184949324407 */}};
static const imex_lanes fused_guard_lane = {0, 0, 1};

/* For each unknown, a lane to a shift. */
static const imex_pairs fused_to_modes[] = {
    {{0x1.5fdb9259bee9ep+1 /* ~2.74888829596 */, 0x1.a0246da641162p+0 /* ~1.62555585202 */},
     {0, 0x1.d97863a575ab2p+0 /* ~1.84949324407 */}},
    {{-0x1.c9924c52bb342p-1 /* ~0.893694291209 */, -0x1.0d9b6ceb5132fp+0 /* ~1.05315285440 */},
     {0, -0x1.044daa1d7fdcep-1 /* ~0.508405033208 */}},
    {{0x1.5555555555555p-2 /* ~0.333333333333 */, 0x1.5555555555555p-2 /* ~0.333333333333 */},
     {0, 0}},
};

/* For each shift, a lane to an unknown. */
static const imex_pairs fused_from_modes_of[][1] = {
    {{{0x1.2c928c0e076b7p-1 /* ~0.587055565560 */, 0x1.115bb23765059p+1 /* ~2.13561084466 */, 0x1.f137449123ef6p+1 /* ~3.88449914061 */},
      {0, 0, 0}}},
    {{{-0x1.2c928c0e076b7p-1 /* ~0.587055565560 */, -0x1.115bb23765059p+1 /* ~2.13561084466 */, -0x1.c4dd12448fbd9p-1 /* ~0.884499140615 */},
      {-0x1.791784ac5074fp-3 /* ~0.184126888760 */, 0x1.4c0f91e4d77f4p+0 /* ~1.29711257779 */, 0x1.3fc0164bf0b56p+2 /* ~4.99609906593 */}}},
};

/* The LU of I + a, in an order that fills little. */
IMEX_WIDE_INLINE void fused_factorise_lanes(imex_pairs *restrict a, imex_pivots *restrict check)
{
    imex_pairs entry;
    a[0].re += 1;
    entry = a[0];
    imex_pairs_invert(a + 0, entry, check);
}

IMEX_WIDE_INLINE void fused_substitute_lanes(imex_pairs *restrict x, const imex_pairs *restrict a)
{
    imex_pairs_scale(x + 0, a + 0);
}

typedef struct fused_state_alone {
    imex_real t, h, rtol, p[fused_parameter_count];
    imex_real left[fused_unknowns * fused_size], known[fused_size];
    imex_real v[fused_unknowns * fused_size], slopes[fused_unknowns * fused_size];
    imex_real anchor[fused_size]; /* where J is taken */
    imex_real floor[fused_size], reach[fused_size], weights[fused_size];
    imex_pairs gamma[1], factors[1][1], x[1][fused_size];
} fused_state_alone;

/* The Taylor coefficients of f along the curve y. */
IMEX_WIDE_INLINE void fused_series_alone(imex_real t, imex_real h, const imex_real *restrict p,
    const imex_real *restrict y, imex_real *restrict out)
{
    typedef imex_real number IMEX_MAY_BE_UNUSED;
    (void)t, (void)h, (void)p, (void)y;
    number v2[3] IMEX_MAY_BE_UNUSED;
    number v4[2] IMEX_MAY_BE_UNUSED;
    number v5[3] IMEX_MAY_BE_UNUSED;
    number v7[3] IMEX_MAY_BE_UNUSED;
    number v8[3] IMEX_MAY_BE_UNUSED;
    number v9[3] IMEX_MAY_BE_UNUSED;
    number v10[3] IMEX_MAY_BE_UNUSED;
    number v11[3] IMEX_MAY_BE_UNUSED;
    number v13[3] IMEX_MAY_BE_UNUSED;
    v2[0] = y[0];
    v4[0] = t;
    v5[0] = IMEX_CALL(cos, v4[0]);
    v7[0] = IMEX_CALL(sin, v4[0]);
    v8[0] = v2[0] - v7[0];
    v9[0] = p[0] * v8[0];
    v10[0] = -v9[0];
    v11[0] = -v7[0];
    v13[0] = v5[0] + v10[0];
    out[0] = v13[0];
    v2[1] = y[1];
    v4[1] = h;
    v5[1] = IMEX_NUMBER(0) + v4[1] * v11[0];
    v7[1] = IMEX_NUMBER(0) + v4[1] * v5[0];
    v8[1] = v2[1] - v7[1];
    v9[1] = p[0] * v8[1];
    v10[1] = -v9[1];
    v11[1] = -v7[1];
    v13[1] = v5[1] + v10[1];
    out[1] = v13[1];
    v2[2] = y[2];
    v5[2] = IMEX_NUMBER(0) + (imex_real)1 / 2 * v4[1] * v11[1];
    v7[2] = IMEX_NUMBER(0) + (imex_real)1 / 2 * v4[1] * v5[1];
    v8[2] = v2[2] - v7[2];
    v9[2] = p[0] * v8[2];
    v10[2] = -v9[2];
    v11[2] = -v7[2];
    v13[2] = v5[2] + v10[2];
    out[2] = v13[2];
}

IMEX_WIDE_INLINE void fused_jacobian_alone(imex_real t, const imex_real *restrict p, const imex_real *restrict y,
    imex_real *restrict out)
{
    typedef imex_real number IMEX_MAY_BE_UNUSED;
    (void)t, (void)p, (void)y, (void)out;
    number v12[1] IMEX_MAY_BE_UNUSED;
    v12[0] = -p[0];
    out[0] = v12[0];
}

IMEX_WIDE_INLINE void fused_gather_alone(fused_state_alone *s, imex_trial *const *trials)
{
    const size_t n = fused_size;
    imex_real ratio, guard;
    IMEX_UNROLLED
    for (int lane = 0; lane < 1; lane++) {
        const imex_trial *trial = trials[lane];
        IMEX_LANE(s->t, lane) = trial->task.t_next;
        IMEX_LANE(s->h, lane) = trial->task.h;
        IMEX_LANE(s->rtol, lane) = trial->rtol;
        IMEX_LANE(ratio, lane) = trial->task.h_before;
        IMEX_LANE(guard, lane) = trial->guard;
    }
    for (size_t k = 0; k < 1; k++)
        s->p[k] = trials[0]->parameters[k];
    ratio = s->h / ratio;
    const imex_real ratio2 = ratio * ratio;
    const imex_real *left = s->left;
    for (size_t i = 0; i < n; i++) {
        s->floor[i] = trials[0]->atols[i];
        s->left[i] = trials[0]->task.before[i];
        s->left[n + i] = ratio * trials[0]->task.before[n + i];
        s->left[2 * n + i] = ratio2 * trials[0]->task.before[2 * n + i];
        s->known[i] = (
             0x1.999999999999ap-2 /* 2/5 */ * left[n + i]
           + 0x1.999999999999ap-4 /* 1/10 */ * left[2 * n + i]);
    }
    s->gamma[0] = (imex_pairs){s->h * fused_shift_lanes.re + guard * fused_guard_lane,
                               s->h * fused_shift_lanes.im};
}

/* Newton starts from the Taylor polynomial at the left end. No term may outgrow those before it,
 * so a stiff transient is not magnified. */
IMEX_WIDE_INLINE void fused_predict_alone(fused_state_alone *s)
{
    const size_t n = fused_size;
    for (size_t i = 0; i < n; i++) {
        imex_real a0 = s->left[i], a1 = s->left[n + i];
        const imex_real most2 = IMEX_ABS(a1);
        imex_real a2 = IMEX_MAX(IMEX_MIN(s->left[2 * n + i], most2), -most2);
        a1 += a2; a0 += a1;
        a1 += a2;
        s->v[i] = a0;
        s->v[n + i] = a1;
        s->v[2 * n + i] = a2;
        s->anchor[i] = a0;
    }
}

/* A lane whose pivots are in doubt is left to the ordinary step. */
IMEX_WIDE_INLINE void fused_refresh_alone(fused_state_alone *s, imex_trial *const *trials)
{
    imex_real entries[1];
    imex_pivots check = {~(imex_lane_bits){0}, {0}};
    fused_jacobian_alone(s->t, s->p, s->anchor, entries);
    for (int set = 0; set < 1; set++) {
        const imex_lanes re = -s->gamma[set].re, im = -s->gamma[set].im;
        imex_pairs *a = s->factors[set];
        IMEX_UNROLLED
        for (size_t k = 0; k < 1; k++)
            a[k].re = re * entries[k], a[k].im = im * entries[k];
        IMEX_UNROLLED
        for (size_t k = 1; k < 1; k++)
            a[k].re = a[k].im = (imex_lanes){0};
        check.are_positive = ~(imex_lane_bits){0};
        fused_factorise_lanes(a, &check);
    }
const imex_lane_bits sound = check.are_sound, positive = check.are_positive;
    if (!(sound[0] & sound[1] & sound[2] & sound[3] & positive[2]))
        trials[0]->verdict = IMEX_DECLINED;
}

/* The quadrature, and k v_k = slope_(k-1), in the eigenvectors of the coupling. The guard
 * spreads the sizes of the components along the couplings that also spread their noise. */
IMEX_WIDE_INLINE void fused_residual_alone(fused_state_alone *s)
{
    const size_t n = fused_size;
    const imex_real *v = s->v, *slopes = s->slopes;
    imex_real r[fused_unknowns * fused_size];
    fused_series_alone(s->t, s->h, s->p, v, s->slopes);
    const imex_real step1 = s->h;
    const imex_real step2 = 0x1p-1 /* 1/2 */ * s->h;
    for (size_t i = 0; i < n; i++) {
        r[i] = (v[i] - s->left[i]) - (s->known[i] + s->h * (
             0x1.3333333333333p-1 /* 3/5 */ * slopes[i]
           - 0x1.3333333333333p-3 /* 3/20 */ * slopes[n + i]
           + 0x1.1111111111111p-5 /* 1/30 */ * slopes[2 * n + i]));
        r[n + i] = v[n + i] - step1 * slopes[i];
        r[2 * n + i] = v[2 * n + i] - step2 * slopes[n + i];
    }
    for (int set = 0; set < 1; set++)
        for (size_t i = 0; i < n; i++) {
            s->x[set][i].re = IMEX_FMA(fused_to_modes[0].re, imex_lanes_spread(r[i]),
                fused_to_modes[2].re * imex_lanes_spread(r[2 * n + i])) +
                fused_to_modes[1].re * imex_lanes_spread(r[n + i]);
            s->x[set][i].im = IMEX_FMA(fused_to_modes[0].im, imex_lanes_spread(r[i]),
                fused_to_modes[2].im * imex_lanes_spread(r[2 * n + i])) +
                fused_to_modes[1].im * imex_lanes_spread(r[n + i]);
        }
}

IMEX_WIDE_INLINE void fused_solve_alone(fused_state_alone *s, int with_guard)
{
    const size_t n = fused_size;
    for (size_t i = 0; i < n && with_guard; i++) {
        const imex_real size = (0.5 + (imex_real)i * (1.0 / fused_size)) * IMEX_ABS(s->v[i]);
        s->x[0][i].re += size * fused_guard_lane;
    }
    for (int set = 0; set < 1; set++)
        fused_substitute_lanes(s->x[set], s->factors[set]);
}

/* After the first solve. No step can bring a component below the noise from its neighbours. */
IMEX_WIDE_INLINE void fused_weigh_alone(fused_state_alone *s, imex_real noise)
{
    typedef imex_real number IMEX_MAY_BE_UNUSED;
    imex_real largest = {0};
    for (size_t i = 0; i < fused_size; i++)
        largest = IMEX_MAX(IMEX_ABS(s->v[i]), largest);
    for (size_t i = 0; i < fused_size; i++) {
        const imex_real y = s->v[i] - (IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].re[0]), s->x[0][i].re[0],
                IMEX_NUMBER(fused_from_modes_of[1][0].re[0]) * s->x[0][i].re[1]) -
            IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].im[0]), s->x[0][i].im[0],
                IMEX_NUMBER(fused_from_modes_of[1][0].im[0]) * s->x[0][i].im[1]));
        s->reach[i] = IMEX_MIN(IMEX_ABS(s->x[0][i].re[2]), largest);
        s->floor[i] += noise * s->reach[i];
        s->weights[i] = 1 / (s->floor[i] + s->rtol * IMEX_ABS(y));
    }
}

/* Returns the size of the correction, which is not finite if the correction is not. The higher
 * coefficients count less, as they do in the next step. */
IMEX_WIDE_INLINE imex_real fused_correct_alone(fused_state_alone *s)
{
    typedef imex_real number IMEX_MAY_BE_UNUSED;
    const size_t n = fused_size;
    imex_real size = {0}, total = {0};
    for (size_t i = 0; i < n; i++) {
        const imex_lanes half0 = IMEX_FMA(fused_from_modes_of[0][0].re, imex_lanes_spread(s->x[0][i].re[0]),
                fused_from_modes_of[1][0].re * imex_lanes_spread(s->x[0][i].re[1])) -
            IMEX_FMA(fused_from_modes_of[0][0].im, imex_lanes_spread(s->x[0][i].im[0]),
                fused_from_modes_of[1][0].im * imex_lanes_spread(s->x[0][i].im[1]));
        const imex_real c0 = half0[0];
        const imex_real c1 = half0[1];
        const imex_real c2 = half0[2];
        imex_real largest = IMEX_ABS(c0);
        largest = IMEX_MAX(largest, 0x1p-1 * IMEX_ABS(c1));
        largest = IMEX_MAX(largest, 0x1p-2 * IMEX_ABS(c2));
        s->v[i] -= c0;
        s->v[n + i] -= c1;
        s->v[2 * n + i] -= c2;
        size = IMEX_MAX(size, largest * s->weights[i]);
        total += c0;
    }
    return size + 0 * total;
}

IMEX_WIDE_INLINE void fused_iterate_alone(fused_state_alone *s, imex_trial *const *trials)
{
    for (int is_first = 1, wants_refresh = 1, goes_on = 1; goes_on; is_first = 0) {
        if (wants_refresh)
            fused_refresh_alone(s, trials);
        fused_residual_alone(s);
        fused_solve_alone(s, is_first);
        if (is_first)
            fused_weigh_alone(s, trials[0]->noise);
        imex_real size = fused_correct_alone(s);
        wants_refresh = goes_on = 0;
        IMEX_UNROLLED
    for (int lane = 0; lane < 1; lane++) {
            imex_trial *trial = trials[lane];
            if (trial->verdict < IMEX_CONVERGED)
                imex_trial_judge(trial, IMEX_LANE(size, lane));
            goes_on |= trial->verdict < IMEX_CONVERGED;
            wants_refresh |= trial->verdict == IMEX_REFRESH;
            for (size_t i = 0; i < fused_size && trial->verdict == IMEX_REFRESH; i++)
                IMEX_LANE(s->anchor[i], lane) = IMEX_LANE(s->v[i], lane);
        }
    }
}

/* The residual of the embedded rule, through the same solve. */
IMEX_WIDE_INLINE imex_real fused_error_alone(fused_state_alone *s)
{
    typedef imex_real number IMEX_MAY_BE_UNUSED;
    const size_t n = fused_size;
    const imex_real *left = s->left, *v = s->v;
    imex_real error = {0}, total = {0};
    for (size_t i = 0; i < n; i++) {
        const imex_real r = (
             0x1.8p-1 /* 3/4 */ * left[n + i]
           + 0x1p-2 /* 1/4 */ * left[2 * n + i]
           - 0x1.8p+0 /* 3/2 */ * (v[i] - left[i])
           + 0x1.8p-1 /* 3/4 */ * v[n + i]
           - 0x1p-2 /* 1/4 */ * v[2 * n + i]);
        for (int set = 0; set < 1; set++)
            s->x[set][i] = (imex_pairs){fused_to_modes[0].re * r, fused_to_modes[0].im * r};
    }
    fused_solve_alone(s, 0);
    for (size_t i = 0; i < n; i++) {
        const imex_real estimate = IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].re[0]), s->x[0][i].re[0],
                IMEX_NUMBER(fused_from_modes_of[1][0].re[0]) * s->x[0][i].re[1]) -
            IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].im[0]), s->x[0][i].im[0],
                IMEX_NUMBER(fused_from_modes_of[1][0].im[0]) * s->x[0][i].im[1]);
        const imex_real allowed = s->floor[i] + s->rtol * IMEX_MAX(IMEX_ABS(left[i]), IMEX_ABS(v[i]));
        error = IMEX_MAX(error, IMEX_ABS(estimate) / allowed);
        total += estimate;
    }
    return error + 0 * total;
}

IMEX_WIDE_PIECE void fused_trial_alone(imex_trial *const *trials)
{
    fused_state_alone s;
    fused_gather_alone(&s, trials);
    fused_predict_alone(&s);
    fused_iterate_alone(&s, trials);
    imex_real error = fused_error_alone(&s);
    IMEX_UNROLLED
    for (int lane = 0; lane < 1; lane++) {
        imex_real *record = trials[lane]->task.record, *reach = trials[lane]->reach;
        trials[lane]->error = IMEX_LANE(error, lane);
        for (size_t k = 0; k < fused_unknowns * fused_size; k++)
            record[k] = IMEX_LANE(s.v[k], lane);
        for (size_t i = 0; i < fused_size; i++)
            reach[i] = IMEX_LANE(s.reach[i], lane);
    }
}

static void fused_step_alone(imex_trial *const *trials)
{
    if (IMEX_LANES_CAN_RUN)
        fused_trial_alone(trials);
}

#ifndef IMEX_WITHOUT_BATCH
typedef struct fused_state_batch {
    imex_lanes t, h, rtol, p[fused_parameter_count];
    imex_lanes left[fused_unknowns * fused_size], known[fused_size];
    imex_lanes v[fused_unknowns * fused_size], slopes[fused_unknowns * fused_size];
    imex_lanes anchor[fused_size]; /* where J is taken */
    imex_lanes floor[fused_size], reach[fused_size], weights[fused_size];
    imex_pairs gamma[3], factors[3][1], x[3][fused_size];
} fused_state_batch;

/* The Taylor coefficients of f along the curve y. */
IMEX_WIDE_INLINE void fused_series_batch(imex_lanes t, imex_lanes h, const imex_lanes *restrict p,
    const imex_lanes *restrict y, imex_lanes *restrict out)
{
    typedef imex_lanes number IMEX_MAY_BE_UNUSED;
    (void)t, (void)h, (void)p, (void)y;
    number v2[3] IMEX_MAY_BE_UNUSED;
    number v4[2] IMEX_MAY_BE_UNUSED;
    number v5[3] IMEX_MAY_BE_UNUSED;
    number v7[3] IMEX_MAY_BE_UNUSED;
    number v8[3] IMEX_MAY_BE_UNUSED;
    number v9[3] IMEX_MAY_BE_UNUSED;
    number v10[3] IMEX_MAY_BE_UNUSED;
    number v11[3] IMEX_MAY_BE_UNUSED;
    number v13[3] IMEX_MAY_BE_UNUSED;
    v2[0] = y[0];
    v4[0] = t;
    v5[0] = IMEX_CALL(cos, v4[0]);
    v7[0] = IMEX_CALL(sin, v4[0]);
    v8[0] = v2[0] - v7[0];
    v9[0] = p[0] * v8[0];
    v10[0] = -v9[0];
    v11[0] = -v7[0];
    v13[0] = v5[0] + v10[0];
    out[0] = v13[0];
    v2[1] = y[1];
    v4[1] = h;
    v5[1] = IMEX_NUMBER(0) + v4[1] * v11[0];
    v7[1] = IMEX_NUMBER(0) + v4[1] * v5[0];
    v8[1] = v2[1] - v7[1];
    v9[1] = p[0] * v8[1];
    v10[1] = -v9[1];
    v11[1] = -v7[1];
    v13[1] = v5[1] + v10[1];
    out[1] = v13[1];
    v2[2] = y[2];
    v5[2] = IMEX_NUMBER(0) + (imex_real)1 / 2 * v4[1] * v11[1];
    v7[2] = IMEX_NUMBER(0) + (imex_real)1 / 2 * v4[1] * v5[1];
    v8[2] = v2[2] - v7[2];
    v9[2] = p[0] * v8[2];
    v10[2] = -v9[2];
    v11[2] = -v7[2];
    v13[2] = v5[2] + v10[2];
    out[2] = v13[2];
}

IMEX_WIDE_INLINE void fused_jacobian_batch(imex_lanes t, const imex_lanes *restrict p, const imex_lanes *restrict y,
    imex_lanes *restrict out)
{
    typedef imex_lanes number IMEX_MAY_BE_UNUSED;
    (void)t, (void)p, (void)y, (void)out;
    number v12[1] IMEX_MAY_BE_UNUSED;
    v12[0] = -p[0];
    out[0] = v12[0];
}

IMEX_WIDE_INLINE void fused_gather_batch(fused_state_batch *s, imex_trial *const *trials)
{
    const size_t n = fused_size;
    imex_lanes ratio, guard;
    IMEX_UNROLLED
    for (int lane = 0; lane < 4; lane++) {
        const imex_trial *trial = trials[lane];
        IMEX_LANE(s->t, lane) = trial->task.t_next;
        IMEX_LANE(s->h, lane) = trial->task.h;
        IMEX_LANE(s->rtol, lane) = trial->rtol;
        IMEX_LANE(ratio, lane) = trial->task.h_before;
        IMEX_LANE(guard, lane) = trial->guard;
    }
    for (size_t k = 0; k < 1; k++)
        s->p[k] = (imex_lanes){trials[0]->parameters[k], trials[1]->parameters[k], trials[2]->parameters[k], trials[3]->parameters[k]};
    ratio = s->h / ratio;
    const imex_lanes ratio2 = ratio * ratio;
    const imex_lanes *left = s->left;
    for (size_t i = 0; i < n; i++) {
        s->floor[i] = (imex_lanes){trials[0]->atols[i], trials[1]->atols[i], trials[2]->atols[i], trials[3]->atols[i]};
        s->left[i] = (imex_lanes){trials[0]->task.before[i], trials[1]->task.before[i], trials[2]->task.before[i], trials[3]->task.before[i]};
        s->left[n + i] = ratio * (imex_lanes){trials[0]->task.before[n + i], trials[1]->task.before[n + i], trials[2]->task.before[n + i], trials[3]->task.before[n + i]};
        s->left[2 * n + i] = ratio2 * (imex_lanes){trials[0]->task.before[2 * n + i], trials[1]->task.before[2 * n + i], trials[2]->task.before[2 * n + i], trials[3]->task.before[2 * n + i]};
        s->known[i] = (
             0x1.999999999999ap-2 /* 2/5 */ * left[n + i]
           + 0x1.999999999999ap-4 /* 1/10 */ * left[2 * n + i]);
    }
    for (int set = 0; set < 2; set++)
        s->gamma[set] = (imex_pairs){s->h * fused_shift_lanes.re[set], s->h * fused_shift_lanes.im[set]};
    s->gamma[2] = (imex_pairs){guard, {0}};
}

/* Newton starts from the Taylor polynomial at the left end. No term may outgrow those before it,
 * so a stiff transient is not magnified. */
IMEX_WIDE_INLINE void fused_predict_batch(fused_state_batch *s)
{
    const size_t n = fused_size;
    for (size_t i = 0; i < n; i++) {
        imex_lanes a0 = s->left[i], a1 = s->left[n + i];
        const imex_lanes most2 = IMEX_ABS(a1);
        imex_lanes a2 = IMEX_MAX(IMEX_MIN(s->left[2 * n + i], most2), -most2);
        a1 += a2; a0 += a1;
        a1 += a2;
        s->v[i] = a0;
        s->v[n + i] = a1;
        s->v[2 * n + i] = a2;
        s->anchor[i] = a0;
    }
}

/* A lane whose pivots are in doubt is left to the ordinary step. */
IMEX_WIDE_INLINE void fused_refresh_batch(fused_state_batch *s, imex_trial *const *trials)
{
    imex_lanes entries[1];
    imex_pivots check = {~(imex_lane_bits){0}, {0}};
    fused_jacobian_batch(s->t, s->p, s->anchor, entries);
    for (int set = 0; set < 3; set++) {
        const imex_lanes re = -s->gamma[set].re, im = -s->gamma[set].im;
        imex_pairs *a = s->factors[set];
        IMEX_UNROLLED
        for (size_t k = 0; k < 1; k++)
            a[k].re = re * entries[k], a[k].im = im * entries[k];
        IMEX_UNROLLED
        for (size_t k = 1; k < 1; k++)
            a[k].re = a[k].im = (imex_lanes){0};
        check.are_positive = ~(imex_lane_bits){0};
        fused_factorise_lanes(a, &check);
    }
const imex_lane_bits sound = check.are_sound, positive = check.are_positive;
    IMEX_UNROLLED
    for (int lane = 0; lane < 4; lane++)
        if (!(sound[lane] & positive[lane]))
            trials[lane]->verdict = IMEX_DECLINED;
}

/* The quadrature, and k v_k = slope_(k-1), in the eigenvectors of the coupling. The guard
 * spreads the sizes of the components along the couplings that also spread their noise. */
IMEX_WIDE_INLINE void fused_residual_batch(fused_state_batch *s)
{
    const size_t n = fused_size;
    const imex_lanes *v = s->v, *slopes = s->slopes;
    imex_lanes r[fused_unknowns * fused_size];
    fused_series_batch(s->t, s->h, s->p, v, s->slopes);
    const imex_lanes step1 = s->h;
    const imex_lanes step2 = 0x1p-1 /* 1/2 */ * s->h;
    for (size_t i = 0; i < n; i++) {
        r[i] = (v[i] - s->left[i]) - (s->known[i] + s->h * (
             0x1.3333333333333p-1 /* 3/5 */ * slopes[i]
           - 0x1.3333333333333p-3 /* 3/20 */ * slopes[n + i]
           + 0x1.1111111111111p-5 /* 1/30 */ * slopes[2 * n + i]));
        r[n + i] = v[n + i] - step1 * slopes[i];
        r[2 * n + i] = v[2 * n + i] - step2 * slopes[n + i];
    }
    for (int set = 0; set < 2; set++)
        for (size_t i = 0; i < n; i++) {
            s->x[set][i].re = IMEX_FMA(imex_lanes_spread(fused_to_modes[0].re[set]), r[i],
                imex_lanes_spread(fused_to_modes[2].re[set]) * r[2 * n + i]) +
                imex_lanes_spread(fused_to_modes[1].re[set]) * r[n + i];
            s->x[set][i].im = IMEX_FMA(imex_lanes_spread(fused_to_modes[0].im[set]), r[i],
                imex_lanes_spread(fused_to_modes[2].im[set]) * r[2 * n + i]) +
                imex_lanes_spread(fused_to_modes[1].im[set]) * r[n + i];
        }
}

IMEX_WIDE_INLINE void fused_solve_batch(fused_state_batch *s, int with_guard)
{
    const size_t n = fused_size;
    for (size_t i = 0; i < n && with_guard; i++) {
        const imex_lanes size = (0.5 + (imex_real)i * (1.0 / fused_size)) * IMEX_ABS(s->v[i]);
        s->x[2][i] = (imex_pairs){size, {0}};
    }
    for (int set = 0; set < 2 + with_guard; set++)
        fused_substitute_lanes(s->x[set], s->factors[set]);
}

/* After the first solve. No step can bring a component below the noise from its neighbours. */
IMEX_WIDE_INLINE void fused_weigh_batch(fused_state_batch *s, imex_real noise)
{
    typedef imex_lanes number IMEX_MAY_BE_UNUSED;
    imex_lanes largest = {0};
    for (size_t i = 0; i < fused_size; i++)
        largest = IMEX_MAX(IMEX_ABS(s->v[i]), largest);
    for (size_t i = 0; i < fused_size; i++) {
        const imex_lanes y = s->v[i] - (IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].re[0]), s->x[0][i].re,
                IMEX_NUMBER(fused_from_modes_of[1][0].re[0]) * s->x[1][i].re) -
            IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].im[0]), s->x[0][i].im,
                IMEX_NUMBER(fused_from_modes_of[1][0].im[0]) * s->x[1][i].im));
        s->reach[i] = IMEX_MIN(IMEX_ABS(s->x[2][i].re), largest);
        s->floor[i] += noise * s->reach[i];
        s->weights[i] = 1 / (s->floor[i] + s->rtol * IMEX_ABS(y));
    }
}

/* Returns the size of the correction, which is not finite if the correction is not. The higher
 * coefficients count less, as they do in the next step. */
IMEX_WIDE_INLINE imex_lanes fused_correct_batch(fused_state_batch *s, imex_lane_bits is_active)
{
    typedef imex_lanes number IMEX_MAY_BE_UNUSED;
    const size_t n = fused_size;
    imex_lanes size = {0}, total = {0};
    for (size_t i = 0; i < n; i++) {
        const imex_lanes c0 = (imex_lanes)(is_active & (imex_lane_bits)(IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].re[0]), s->x[0][i].re,
                IMEX_NUMBER(fused_from_modes_of[1][0].re[0]) * s->x[1][i].re) -
            IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].im[0]), s->x[0][i].im,
                IMEX_NUMBER(fused_from_modes_of[1][0].im[0]) * s->x[1][i].im)));
        const imex_lanes c1 = (imex_lanes)(is_active & (imex_lane_bits)(IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].re[1]), s->x[0][i].re,
                IMEX_NUMBER(fused_from_modes_of[1][0].re[1]) * s->x[1][i].re) -
            IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].im[1]), s->x[0][i].im,
                IMEX_NUMBER(fused_from_modes_of[1][0].im[1]) * s->x[1][i].im)));
        const imex_lanes c2 = (imex_lanes)(is_active & (imex_lane_bits)(IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].re[2]), s->x[0][i].re,
                IMEX_NUMBER(fused_from_modes_of[1][0].re[2]) * s->x[1][i].re) -
            IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].im[2]), s->x[0][i].im,
                IMEX_NUMBER(fused_from_modes_of[1][0].im[2]) * s->x[1][i].im)));
        imex_lanes largest = IMEX_ABS(c0);
        largest = IMEX_MAX(largest, 0x1p-1 * IMEX_ABS(c1));
        largest = IMEX_MAX(largest, 0x1p-2 * IMEX_ABS(c2));
        s->v[i] -= c0;
        s->v[n + i] -= c1;
        s->v[2 * n + i] -= c2;
        size = IMEX_MAX(size, largest * s->weights[i]);
        total += c0;
    }
    return size + 0 * total;
}

IMEX_WIDE_INLINE void fused_iterate_batch(fused_state_batch *s, imex_trial *const *trials)
{
    for (int is_first = 1, wants_refresh = 1, goes_on = 1; goes_on; is_first = 0) {
        if (wants_refresh)
            fused_refresh_batch(s, trials);
        fused_residual_batch(s);
        fused_solve_batch(s, is_first);
        if (is_first)
            fused_weigh_batch(s, trials[0]->noise);
        const imex_lane_bits is_active = {-(trials[0]->verdict < IMEX_CONVERGED), -(trials[1]->verdict < IMEX_CONVERGED), -(trials[2]->verdict < IMEX_CONVERGED), -(trials[3]->verdict < IMEX_CONVERGED)};
        imex_lanes size = fused_correct_batch(s, is_active);
        wants_refresh = goes_on = 0;
        IMEX_UNROLLED
    for (int lane = 0; lane < 4; lane++) {
            imex_trial *trial = trials[lane];
            if (trial->verdict < IMEX_CONVERGED)
                imex_trial_judge(trial, IMEX_LANE(size, lane));
            goes_on |= trial->verdict < IMEX_CONVERGED;
            wants_refresh |= trial->verdict == IMEX_REFRESH;
            for (size_t i = 0; i < fused_size && trial->verdict == IMEX_REFRESH; i++)
                IMEX_LANE(s->anchor[i], lane) = IMEX_LANE(s->v[i], lane);
        }
    }
}

/* The residual of the embedded rule, through the same solve. */
IMEX_WIDE_INLINE imex_lanes fused_error_batch(fused_state_batch *s)
{
    typedef imex_lanes number IMEX_MAY_BE_UNUSED;
    const size_t n = fused_size;
    const imex_lanes *left = s->left, *v = s->v;
    imex_lanes error = {0}, total = {0};
    for (size_t i = 0; i < n; i++) {
        const imex_lanes r = (
             0x1.8p-1 /* 3/4 */ * left[n + i]
           + 0x1p-2 /* 1/4 */ * left[2 * n + i]
           - 0x1.8p+0 /* 3/2 */ * (v[i] - left[i])
           + 0x1.8p-1 /* 3/4 */ * v[n + i]
           - 0x1p-2 /* 1/4 */ * v[2 * n + i]);
        for (int set = 0; set < 2; set++)
            s->x[set][i] = (imex_pairs){fused_to_modes[0].re[set] * r, fused_to_modes[0].im[set] * r};
    }
    fused_solve_batch(s, 0);
    for (size_t i = 0; i < n; i++) {
        const imex_lanes estimate = IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].re[0]), s->x[0][i].re,
                IMEX_NUMBER(fused_from_modes_of[1][0].re[0]) * s->x[1][i].re) -
            IMEX_FMA(IMEX_NUMBER(fused_from_modes_of[0][0].im[0]), s->x[0][i].im,
                IMEX_NUMBER(fused_from_modes_of[1][0].im[0]) * s->x[1][i].im);
        const imex_lanes allowed = s->floor[i] + s->rtol * IMEX_MAX(IMEX_ABS(left[i]), IMEX_ABS(v[i]));
        error = IMEX_MAX(error, IMEX_ABS(estimate) / allowed);
        total += estimate;
    }
    return error + 0 * total;
}

IMEX_WIDE_PIECE void fused_trial_batch(imex_trial *const *trials)
{
    fused_state_batch s;
    fused_gather_batch(&s, trials);
    fused_predict_batch(&s);
    fused_iterate_batch(&s, trials);
    imex_lanes error = fused_error_batch(&s);
    IMEX_UNROLLED
    for (int lane = 0; lane < 4; lane++) {
        imex_real *record = trials[lane]->task.record, *reach = trials[lane]->reach;
        trials[lane]->error = IMEX_LANE(error, lane);
        for (size_t k = 0; k < fused_unknowns * fused_size; k++)
            record[k] = IMEX_LANE(s.v[k], lane);
        for (size_t i = 0; i < fused_size; i++)
            reach[i] = IMEX_LANE(s.reach[i], lane);
    }
}

static void fused_step_batch(imex_trial *const *trials)
{
    if (IMEX_LANES_CAN_RUN)
        fused_trial_batch(trials);
}
#endif
#endif

const imex_method fused = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "obreshkov5",
    .order = 5,
    .derivative_order = 2,
    .tasks = 1,
    .record_vectors = fused_ends + fused_unknowns,
    .scratch_vectors = 10,
    .unknown_vectors = fused_unknowns,
    .matrices = 1,
    .shift_count = 2,
    .shifts = fused_shifts,
    .has_estimate = 1,
    .estimate_order = 4,
    .start = fused_start,
    .step = fused_step,
    .knots = fused_knots,
    .fused_with = &fused_model.problem,
#ifdef IMEX_HAS_LANES
    .inline_step = fused_step_alone,
#ifndef IMEX_WITHOUT_BATCH
    .batch_step = fused_step_batch,
#endif
#endif
};
