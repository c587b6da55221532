/* imexgen emit --model bar.ode --name bar
 *
 * A model, for use with any kernel.
 * Generated code: do not edit. */
#include "bar.h"

#include <imex_kernel.h>

#include <imex_taylor.h>

/* Each part has three passes: its value; its Taylor coefficient 0, which also fills row 0 of the
 * work array with what the recurrences need; and its coefficient k, which fills row k. */
enum { bar_row = 5 };

static inline void bar_explicit_value_0(imex_real t,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    (void)t, (void)p, (void)y, (void)out, (void)w;
    const imex_real v19 = t;
    const imex_real v38 = p[1] * (-2.0);
    const imex_real v39 = 1.0 - v19;
    const imex_real v40 = v38 * v39;
    for (long i3 = 1; i3 <= 3; i3++) {
        const imex_real v20 = y[i3 - 1];
        const imex_real v35 = v20 * 0x1.f1eb851eb851fp+1 /* 389/100 */;
        out[i3 - 1] = v35;
    }
    out[3] = v40;
    out[4] = 0.0;
}

static inline void bar_explicit_first_0(imex_real t,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    (void)t, (void)p, (void)y, (void)out, (void)w;
    const imex_real v19 = t;
    w[0] = p[1] * (-2.0);
    const imex_real v39 = 1.0 - v19;
    const imex_real v40 = w[0] * v39;
    for (long i3 = 1; i3 <= 3; i3++) {
        const imex_real v20 = y[i3 - 1];
        const imex_real v35 = v20 * 0x1.f1eb851eb851fp+1 /* 389/100 */;
        out[i3 - 1] = v35;
    }
    out[3] = v40;
    out[4] = 0.0;
}

static inline void bar_explicit_higher_0(int k, imex_real h,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    const size_t row = bar_row;
    const imex_real *w0 = w - (size_t)k * row;
    (void)h, (void)w0, (void)p, (void)y, (void)out, (void)w;
    const imex_real v19 = k == 1 ? h : 0;
    const imex_real v39 = -v19;
    const imex_real v40 = w0[0] * v39;
    for (long i3 = 1; i3 <= 3; i3++) {
        const imex_real v20 = y[i3 - 1];
        const imex_real v35 = v20 * 0x1.f1eb851eb851fp+1 /* 389/100 */;
        out[i3 - 1] = v35;
    }
    out[3] = v40;
    out[4] = 0;
}

static int bar_explicit_rhs(imex_real t, const imex_real *y, imex_real *f, const imex_context *context)
{
    bar_explicit_value_0(t, context->user, y, f, context->scratch);
    return IMEX_OK;
}

static inline int bar_explicit_taylor(int k, imex_real t, imex_real h, const imex_real *curve,
    imex_real *f, const imex_context *context)
{
    const imex_real *y = curve + (size_t)k * bar_size;
    imex_real *w = context->scratch + (size_t)k * bar_row;
    if (k == 0) {
        bar_explicit_first_0(t, context->user, y, f, w);
    } else {
        bar_explicit_higher_0(k, h, context->user, y, f, w);
    }
    return IMEX_OK;
}

static inline void bar_implicit_value_0(imex_real t,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    (void)t, (void)p, (void)y, (void)out, (void)w;
    for (long i3 = 1; i3 <= 3; i3++) {
        const imex_real v20 = y[i3 - 1];
        imex_real v24 = 0;
        const long i5 = i3 + 1;
        if (i5 >= 2 && i5 <= 3) {
            const imex_real v23 = y[i5 - 1];
            v24 += v23;
        }
        const imex_real v25 = v24 - v20;
        const imex_real v26 = 4.0 * v25;
        imex_real v29 = 0;
        const long i7 = i3 - 1;
        if (i7 >= 1 && i7 <= 2) {
            const imex_real v28 = y[i7 - 1];
            v29 += v28;
        }
        const imex_real v30 = v20 - v29;
        const imex_real v31 = 4.0 * v30;
        const imex_real v32 = v26 - v31;
        const imex_real v33 = 4.0 * v32;
        out[i3 - 1] = v33;
    }
    out[3] = 0.0;
    out[4] = 0.0;
}

static inline void bar_implicit_first_0(imex_real t,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    (void)t, (void)p, (void)y, (void)out, (void)w;
    for (long i3 = 1; i3 <= 3; i3++) {
        const imex_real v20 = y[i3 - 1];
        imex_real v24 = 0;
        const long i5 = i3 + 1;
        if (i5 >= 2 && i5 <= 3) {
            const imex_real v23 = y[i5 - 1];
            v24 += v23;
        }
        const imex_real v25 = v24 - v20;
        const imex_real v26 = 4.0 * v25;
        imex_real v29 = 0;
        const long i7 = i3 - 1;
        if (i7 >= 1 && i7 <= 2) {
            const imex_real v28 = y[i7 - 1];
            v29 += v28;
        }
        const imex_real v30 = v20 - v29;
        const imex_real v31 = 4.0 * v30;
        const imex_real v32 = v26 - v31;
        const imex_real v33 = 4.0 * v32;
        out[i3 - 1] = v33;
    }
    out[3] = 0.0;
    out[4] = 0.0;
}

static inline void bar_implicit_higher_0(int k, imex_real h,
    const imex_real *restrict p, const imex_real *restrict y, imex_real *restrict out, imex_real *w)
{
    const size_t row = bar_row;
    const imex_real *w0 = w - (size_t)k * row;
    (void)h, (void)w0, (void)p, (void)y, (void)out, (void)w;
    for (long i3 = 1; i3 <= 3; i3++) {
        const imex_real v20 = y[i3 - 1];
        imex_real v24 = 0;
        const long i5 = i3 + 1;
        if (i5 >= 2 && i5 <= 3) {
            const imex_real v23 = y[i5 - 1];
            v24 += v23;
        }
        const imex_real v25 = v24 - v20;
        const imex_real v26 = 4.0 * v25;
        imex_real v29 = 0;
        const long i7 = i3 - 1;
        if (i7 >= 1 && i7 <= 2) {
            const imex_real v28 = y[i7 - 1];
            v29 += v28;
        }
        const imex_real v30 = v20 - v29;
        const imex_real v31 = 4.0 * v30;
        const imex_real v32 = v26 - v31;
        const imex_real v33 = 4.0 * v32;
        out[i3 - 1] = v33;
    }
    out[3] = 0;
    out[4] = 0;
}

static int bar_implicit_rhs(imex_real t, const imex_real *y, imex_real *f, const imex_context *context)
{
    bar_implicit_value_0(t, context->user, y, f, context->scratch);
    return IMEX_OK;
}

static inline int bar_implicit_taylor(int k, imex_real t, imex_real h, const imex_real *curve,
    imex_real *f, const imex_context *context)
{
    const imex_real *y = curve + (size_t)k * bar_size;
    imex_real *w = context->scratch + (size_t)k * bar_row;
    if (k == 0) {
        bar_implicit_first_0(t, context->user, y, f, w);
    } else {
        bar_implicit_higher_0(k, h, context->user, y, f, w);
    }
    return IMEX_OK;
}

/* LU with partial pivoting, at a size that the compiler knows. */
static int bar_factorise(const imex_shifted_system *system, const imex_context *context)
{
    (void)context;
    return system->gamma_imag == 0 ? imex_small_factorise(system, bar_size, 0)
                                   : imex_small_factorise(system, bar_size, 1);
}

static int bar_substitute(const imex_shifted_system *system, imex_real *x, const imex_context *context)
{
    (void)context;
    return imex_small_solve(system, x, bar_size, 0);
}

static int bar_substitute_complex(const imex_shifted_system *system, imex_real *x,
    const imex_context *context)
{
    (void)context;
    return imex_small_solve(system, x, bar_size, 1);
}

static int bar_conditions(imex_real t, const imex_real *y, imex_real *out, const imex_context *context)
{
    const imex_real *p = context->user;
    (void)t, (void)y, (void)p;
    const imex_real v12 = y[3];
    const imex_real v18 = v12 - 0x1p-2 /* 1/4 */;
    out[0] = v18;
    return IMEX_OK;
}

static void bar_event_0(imex_real t, const imex_real *p, const imex_real *y, imex_real *out)
{
    (void)t, (void)p, (void)y, (void)out;
    const imex_real v19 = t;
    out[4] = v19;
}

static const int bar_directions[] = {-1};

/* Every new value is computed from the old state. */
static int bar_on_event(size_t event, imex_real t, imex_real *y, const imex_context *context)
{
    static const int stops[] = {0};
    imex_copy(context->scratch, y, bar_size);
    if (event == 0)
        bar_event_0(t, context->user, context->scratch, y);
    return stops[event] ? IMEX_STOP : IMEX_OK;
}

static void bar_complete_parameters(imex_real *p)
{
    (void)p;
    p[1] = isnan(p[1]) ? 1.0 : p[1];
}

static void bar_initial_state(const imex_real *p, imex_real t, imex_real *out)
{
    (void)p, (void)t;
    for (long i1 = 1; i1 <= 3; i1++) {
        const imex_real v9 = 0x1.921fb54442d18p+1 /* pi */ * (imex_real)(i1);
        const imex_real v10 = 0x1p-2 /* 1/4 */ * v9;
        const imex_real v11 = sin(v10);
        out[i1 - 1] = v11;
    }
    out[3] = 1.0;
    out[4] = 0.0;
}

static const char *const bar_parameter_names[] = {"", "speed", NULL};

static const imex_model_state bar_states[] = {
    {"u", 0, 3},
    {"square", 3, 1},
    {"noted", 4, 1},
};

const imex_model bar_model = {
    .problem = {
        .size = bar_size,
        .explicit_rhs = bar_explicit_rhs,
        .explicit_taylor = bar_explicit_taylor,
        .implicit_rhs = bar_implicit_rhs,
        .implicit_taylor = bar_implicit_taylor,
        .implicit_is_linear = 1,
        .matrix = {.kind = IMEX_DENSE,
                   .prepare = bar_factorise,
                   .solve = bar_substitute,
                   .solve_complex = bar_substitute_complex,
                   .storage_size = IMEX_SMALL_STORAGE(bar_size)},
        .scratch_size = bar_row,
        .event_count = 1,
        .events = bar_conditions,
        .event_directions = bar_directions,
        .on_event = bar_on_event,
    },
    .parameter_names = bar_parameter_names,
    .complete_parameters = bar_complete_parameters,
    .state_count = 3,
    .states = bar_states,
    .initial_state = bar_initial_state,
};
