/* imexgen emit obreshkov9 --model model.ode --name fused --precision quad
 *
 * Hermite-Birkhoff collocation of order 9, fully coupled; see Schuetz, Seal and Zeifang,
 * "Parallel-in-time high-order multiderivative IMEX solvers", Definition 1.
 * The unrolled sums hold 66 multiplications for each component. Generated code: do not edit. */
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
    const imex_real v5 = IMEX_MATH(cos)(v4);
    out[0] = v5;
}

static inline void fused_explicit_first_0(imex_real t,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    (void)t, (void)p, (void)y, (void)out, (void)w;
    w[0] = t;
    w[1] = IMEX_MATH(cos)(w[0]);
    const imex_real v7 = IMEX_MATH(sin)(w[0]);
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
    const imex_real v7 = IMEX_MATH(sin)(v4);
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
    w[4] = IMEX_MATH(cos)(w[3]);
    const imex_real v7 = IMEX_MATH(sin)(w[3]);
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
    p[0] = isnan(p[0]) ? IMEX_LITERAL(0x1.f4p+9) /* 1000 */ : p[0];
}

static void fused_initial_state(const imex_real *p, imex_real t, imex_real *out)
{
    (void)p, (void)t;
    out[0] = 0 /* 0 */;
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

/* The unknowns v are the Taylor coefficients h^k y^(k) / k!, for k < 5, at each stage in turn.
 * The slopes are those of h f along them. Eliminating the higher coefficients would put powers of
 * J into the Newton matrix. A record is the coefficients 0 .. 4 at the end of the step, then v. */
enum {
    fused_stages = 1,
    fused_depth = 5,
    fused_unknowns = 5,
    fused_ends = 5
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
    {IMEX_LITERAL(0x1.45c4503dd0159bfc3e4ca2f63e53p-3) /* ~0.159065844427 */, 0},
    {IMEX_LITERAL(0x1.10c0312270c454a58ea697d93869p-3) /* ~0.133179077018 */, IMEX_LITERAL(0x1.332d71fb6de08d3ebde46ca5767bp-4) /* ~0.0749945118358 */},
    {IMEX_LITERAL(0x1.0a8269ef157e2c7fc0d7f473c2a2p-4) /* ~0.0650657785457 */, IMEX_LITERAL(0x1.dd0e1a5a86e2423e4d987886571ap-4) /* ~0.116468527740 */},
};

/* The quadrature for stage 1, and k v_k = slope_(k-1) there. */
static inline void fused_residual_1(size_t n, imex_real *restrict r, const imex_real *restrict v,
    const imex_real *restrict left, const imex_real *restrict slopes)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (v[i] - left[i]) - (
             IMEX_LITERAL(0x1.c71c71c71c71c71c71c71c71c71cp-2) /* 4/9 */ * left[n + i]
           + IMEX_LITERAL(0x1.1c71c71c71c71c71c71c71c71c72p-1) /* 5/9 */ * slopes[i]
           + IMEX_LITERAL(0x1.5555555555555555555555555555p-3) /* 1/6 */ * left[2 * n + i]
           - IMEX_LITERAL(0x1.1c71c71c71c71c71c71c71c71c72p-3) /* 5/36 */ * slopes[n + i]
           + IMEX_LITERAL(0x1.8618618618618618618618618618p-5) /* 1/21 */ * left[3 * n + i]
           + IMEX_LITERAL(0x1.4514514514514514514514514514p-5) /* 5/126 */ * slopes[2 * n + i]
           + IMEX_LITERAL(0x1.041041041041041041041041041p-7) /* 1/126 */ * left[4 * n + i]
           - IMEX_LITERAL(0x1.4514514514514514514514514514p-7) /* 5/504 */ * slopes[3 * n + i]
           + IMEX_LITERAL(0x1.a01a01a01a01a01a01a01a01a01ap-10) /* 1/630 */ * slopes[4 * n + i]);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[n + i] = v[n + i] - slopes[i];
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[2 * n + i] = v[2 * n + i] - IMEX_LITERAL(0x1p-1) /* 1/2 */ * slopes[n + i];
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[3 * n + i] = v[3 * n + i] - IMEX_LITERAL(0x1.5555555555555555555555555555p-2) /* 1/3 */ * slopes[2 * n + i];
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[4 * n + i] = v[4 * n + i] - IMEX_LITERAL(0x1p-2) /* 1/4 */ * slopes[3 * n + i];
}

static inline void fused_to_mode_0(size_t n, imex_real *restrict mode, const imex_real *restrict r)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        mode[i] = (
             IMEX_LITERAL(0x1.40ad3efcd8d5458c4d53706a655ap+4) /* ~20.0422963979 */ * r[i]
           - IMEX_LITERAL(0x1.fc948277d1f1758834e4cee13015p+2) /* ~7.94656430913 */ * r[n + i]
           + IMEX_LITERAL(0x1.85062a279bc711900b4091ad6b47p+1) /* ~3.03925063070 */ * r[2 * n + i]
           - IMEX_LITERAL(0x1.df0f73a52be72502eac347e63f64p-1) /* ~0.935664762414 */ * r[3 * n + i]
           + IMEX_LITERAL(0x1.999999999999999999999999999ap-3) /* ~0.200000000000 */ * r[4 * n + i]);
}

static inline void fused_to_mode_1(size_t n, imex_real *restrict mode, const imex_real *restrict r)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++) {
        mode[2 * i] = (
             IMEX_LITERAL(0x1.0c7d305de7014352f86bfd79d387p+4) /* ~16.7805637043 */ * r[i]
           - IMEX_LITERAL(0x1.f2f796fdd6d8f0d48291dad747e5p+2) /* ~7.79636168279 */ * r[n + i]
           + IMEX_LITERAL(0x1.7f4c72bcc85d8ef1451c957138edp+1) /* ~2.99452051371 */ * r[2 * n + i]
           - IMEX_LITERAL(0x1.ee0e3b829e3e0eb16165f22e7297p-1) /* ~0.964952335066 */ * r[3 * n + i]
           + IMEX_LITERAL(0x1.999999999999999999999999999ap-3) /* ~0.200000000000 */ * r[4 * n + i]);
        mode[2 * i + 1] = (
             IMEX_LITERAL(0x1.2e60bc3380290b09c2ecdaf2e0a1p+3) /* ~9.44930849131 */ * r[i]
           - IMEX_LITERAL(0x1.5dc99ec8ef7e67b5ce4cc7ce6e09p+1) /* ~2.73271546184 */ * r[n + i]
           + IMEX_LITERAL(0x1.748281db79775e0b403b89491728p-1) /* ~0.727558191339 */ * r[2 * n + i]
           - IMEX_LITERAL(0x1.48bb2fc1eb6bac5401be1f790c48p-3) /* ~0.160513280015 */ * r[3 * n + i]);
    }
}

static inline void fused_to_mode_2(size_t n, imex_real *restrict mode, const imex_real *restrict r)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++) {
        mode[2 * i] = (
             IMEX_LITERAL(0x1.06586047592833cdc1d494a1f398p+3) /* ~8.19828809676 */ * r[i]
           - IMEX_LITERAL(0x1.6ebe27c6402e546762fbbdb82011p+2) /* ~5.73035616265 */ * r[n + i]
           + IMEX_LITERAL(0x1.7e30782f69bee846b54321b8117p+1) /* ~2.98585417094 */ * r[2 * n + i]
           - IMEX_LITERAL(0x1.1135055565e72f66949c34ef36dcp+0) /* ~1.06721528373 */ * r[3 * n + i]
           + IMEX_LITERAL(0x1.999999999999999999999999999ap-3) /* ~0.200000000000 */ * r[4 * n + i]);
        mode[2 * i + 1] = (
             IMEX_LITERAL(0x1.d599e1f11cc6b935546216a43dbep+3) /* ~14.6750344953 */ * r[i]
           - IMEX_LITERAL(0x1.8f8f25040680f829bd517d38c01fp+2) /* ~6.24311185258 */ * r[n + i]
           + IMEX_LITERAL(0x1.eddd7345513288be7dbca1f0881ep+0) /* ~1.92916031306 */ * r[2 * n + i]
           - IMEX_LITERAL(0x1.4f0a117b46a79cc195c09cc8ca8fp-2) /* ~0.327186844968 */ * r[3 * n + i]);
    }
}

static inline void fused_from_modes(size_t n, imex_real *restrict r, const imex_real *restrict modes)
{
    n = fused_size;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[i] = (
             IMEX_LITERAL(0x1.cff4afabc317af6400c9cf92c69ep-3) /* ~0.226540920667 */ * modes[i]
           - IMEX_LITERAL(0x1.048c26335e7dd924c280bfc6c51p-2) /* ~0.254440876851 */ * modes[2 * n + 2 * i]
           + IMEX_LITERAL(0x1.2d35ff244b77a9fcf4f5b66da17bp-3) /* ~0.147075646682 */ * modes[2 * n + 2 * i + 1]
           + IMEX_LITERAL(0x1.c91ce5d7cf20172c21bd7fd61c0cp-6) /* ~0.0278999561844 */ * modes[4 * n + 2 * i]
           - IMEX_LITERAL(0x1.f064f6450b32fa0b96c0e1ac74dfp-5) /* ~0.0605950174289 */ * modes[4 * n + 2 * i + 1]);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[n + i] = (
             IMEX_LITERAL(0x1.6c9819f2154d56bec4d1a5d8c45dp+0) /* ~1.42419588242 */ * modes[i]
           - IMEX_LITERAL(0x1.ec368e1db89e7f8af11f94094c9fp+0) /* ~1.92270744539 */ * modes[2 * n + 2 * i]
           + IMEX_LITERAL(0x1.62b0ce00a0de514f6c3641777094p-6) /* ~0.0216485988372 */ * modes[2 * n + 2 * i + 1]
           + IMEX_LITERAL(0x1.fe79d0ae8d44a330b137b8c22109p-2) /* ~0.498511562971 */ * modes[4 * n + 2 * i]
           - IMEX_LITERAL(0x1.3f0d8b9900c028a00ab48abcaa54p-5) /* ~0.0389468885915 */ * modes[4 * n + 2 * i + 1]);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[2 * n + i] = (
             IMEX_LITERAL(0x1.1e831061347ef86202d9f26ef609p+2) /* ~4.47674951070 */ * modes[i]
           - IMEX_LITERAL(0x1.60fc02e867b831646b8e9f1d5326p+2) /* ~5.51538155266 */ * modes[2 * n + 2 * i]
           - IMEX_LITERAL(0x1.83228d74139b1c95926161bed72dp+1) /* ~3.02449196022 */ * modes[2 * n + 2 * i + 1]
           + IMEX_LITERAL(0x1.09e3ca1ccce4e409a2d2b2b97474p+0) /* ~1.03863204196 */ * modes[4 * n + 2 * i]
           + IMEX_LITERAL(0x1.8f53fcc154c61b76ad226c103fe4p+0) /* ~1.55987529488 */ * modes[4 * n + 2 * i + 1]);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[3 * n + i] = (
             IMEX_LITERAL(0x1.2c33e3a7bb4068297f48eb8ddc4ap+3) /* ~9.38133414040 */ * modes[i]
           - IMEX_LITERAL(0x1.cfa5f187918b74105ace9e885fcp+2) /* ~7.24450338592 */ * modes[2 * n + 2 * i]
           - IMEX_LITERAL(0x1.74c83b599f668a034763109cdd1ep+3) /* ~11.6494423628 */ * modes[2 * n + 2 * i + 1]
           - IMEX_LITERAL(0x1.1183ab8fc9eab88547867126b1aap+1) /* ~2.13683075448 */ * modes[4 * n + 2 * i]
           + IMEX_LITERAL(0x1.0aa4ff8d410e941668a08fbb7b5ep+2) /* ~4.16632069392 */ * modes[4 * n + 2 * i + 1]);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        r[4 * n + i] = (
             IMEX_LITERAL(0x1.d7d248ccde5a359da3427a10ea0bp+3) /* ~14.7444194795 */ * modes[i]
           - IMEX_LITERAL(0x1.f38e0358af952b731c7671edfea3p-1) /* ~0.975692848755 */ * modes[2 * n + 2 * i]
           - IMEX_LITERAL(0x1.66adc7a3bd835b1e9f049749748ep+4) /* ~22.4174267193 */ * modes[2 * n + 2 * i + 1]
           - IMEX_LITERAL(0x1.189968975360e2e6717b12f20a2p+3) /* ~8.76872663074 */ * modes[4 * n + 2 * i]
           + IMEX_LITERAL(0x1.3f78c6f334d53159565d6e732975p-2) /* ~0.311984165758 */ * modes[4 * n + 2 * i + 1]);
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
    fused_to_mode_2(n, system->modes + 4 * n, r);
    for (int q = 0; q < 3; q++) {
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
             IMEX_LITERAL(0x1.4p-1) /* 5/8 */ * left[n + i]
           + IMEX_LITERAL(0x1.1249249249249249249249249249p-2) /* 15/56 */ * left[2 * n + i]
           + IMEX_LITERAL(0x1.6db6db6db6db6db6db6db6db6db7p-4) /* 5/56 */ * left[3 * n + i]
           + IMEX_LITERAL(0x1.2492492492492492492492492492p-6) /* 1/56 */ * left[4 * n + i]
           - IMEX_LITERAL(0x1.4p+0) /* 5/4 */ * (v[i] - left[i])
           + IMEX_LITERAL(0x1.4p-1) /* 5/8 */ * v[n + i]
           - IMEX_LITERAL(0x1.1249249249249249249249249249p-2) /* 15/56 */ * v[2 * n + i]
           + IMEX_LITERAL(0x1.6db6db6db6db6db6db6db6db6db7p-4) /* 5/56 */ * v[3 * n + i]
           - IMEX_LITERAL(0x1.2492492492492492492492492492p-6) /* 1/56 */ * v[4 * n + i]);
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
    const imex_real h3 = h2 * h;
    const imex_real h4 = h3 * h;
    imex_real *jet = task->scratch;
    imex_copy(jet, task->record, n);
    const imex_status status = fused_differentiate(worker, 4, t, jet);
    fused_scale(n, task->record + 1 * n, h, jet + 1 * n);
    fused_scale(n, task->record + 2 * n, h2 * IMEX_LITERAL(0x1p-1) /* 1/2 */, jet + 2 * n);
    fused_scale(n, task->record + 3 * n, h3 * IMEX_LITERAL(0x1.5555555555555555555555555555p-3) /* 1/6 */, jet + 3 * n);
    fused_scale(n, task->record + 4 * n, h4 * IMEX_LITERAL(0x1.5555555555555555555555555555p-5) /* 1/24 */, jet + 4 * n);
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
    imex_copy(task->record, v + 0 * n, 5 * n);
    return status;
}

/* The data of the collocation polynomial. */
static int fused_knots(const imex_task *task, imex_knot *knots)
{
    knots[0] = (imex_knot){0, task->before, fused_ends, task->h / task->h_before, 0};
    knots[1] = (imex_knot){fused_nodes[0], task->record, fused_depth, 1, 0};
    return 2;
}

const imex_method fused = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "obreshkov9",
    .order = 9,
    .derivative_order = 4,
    .tasks = 1,
    .record_vectors = fused_ends + fused_unknowns,
    .scratch_vectors = 16,
    .unknown_vectors = fused_unknowns,
    .matrices = 1,
    .shift_count = 3,
    .shifts = fused_shifts,
    .has_estimate = 1,
    .estimate_order = 8,
    .start = fused_start,
    .step = fused_step,
    .knots = fused_knots,
    .fused_with = &fused_model.problem,
};
