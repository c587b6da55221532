#include "support/flaky.h"

#include "support/methods.h"
#include "support/random_system.h"

#include <complex.h>
#include <math.h>

enum { N = FLAKY_SIZE };

typedef struct chain {
    flaky_fault *fault;
    double cubic;
} chain;

/* Every callback ends here. `written` is NULL if it writes nothing. */
static int answer(const imex_context *context, const char *name, double *written)
{
    flaky_fault *fault = ((chain *)context->user)->fault;
    const long call = ++fault->calls;
    if (!fault->at || call < fault->at || (call > fault->at && !fault->persists))
        return IMEX_OK;
    if (call == fault->at)
        fault->culprit = name;
    if (fault->answer == FLAKY_NAN && written)
        *written = NAN;
    return fault->answer == FLAKY_NAN ? IMEX_OK : fault->answer;
}

static void drift(const double *y, double *f)
{
    for (int i = 0; i < N; i++)
        f[i] = i > 0 ? -y[i - 1] / 2 : 0;
}

/* J at y, times v. */
static void multiply_at(const imex_context *context, const double *y, const double *v, double *f)
{
    const double cubic = ((chain *)context->user)->cubic;
    for (int i = 0; i < N; i++)
        f[i] = (i + 1 < N ? v[i + 1] : 0) - (5 + 3 * cubic * y[i] * y[i]) * v[i];
}

static int explicit_rhs(double t, const double *y, double *f, const imex_context *context)
{
    (void)t;
    drift(y, f);
    return answer(context, "explicit_rhs", f);
}

static int implicit_rhs(double t, const double *y, double *f, const imex_context *context)
{
    (void)t;
    const double cubic = ((chain *)context->user)->cubic;
    for (size_t i = 0; i < context->size; i++) {
        const double next = i + 1 < context->size ? y[i + 1]
                            : context->size == 2  ? context->ghosts[0]
                                                  : 0;
        f[i] = next - (5 + cubic * y[i] * y[i]) * y[i];
    }
    return answer(context, "rhs", f);
}

static int explicit_derivative(int order, double t, const double *const *y, double *f,
                               const imex_context *context)
{
    (void)t;
    drift(y[order], f);
    return answer(context, "explicit_derivative", f);
}

static int implicit_derivative(int order, double t, const double *const *y, double *f,
                               const imex_context *context)
{
    (void)t;
    multiply_at(context, y[0], y[order], f);
    return answer(context, "implicit_derivative", f);
}

static int explicit_taylor(int k, double t, double h, const double *curve, double *f,
                           const imex_context *context)
{
    (void)t, (void)h;
    drift(curve + k * N, f);
    return answer(context, "explicit_", f);
}

static int implicit_taylor(int k, double t, double h, const double *curve, double *f,
                           const imex_context *context)
{
    (void)t, (void)h;
    multiply_at(context, curve, curve + k * N, f);
    return answer(context, "implicit_", f);
}

static int dense_jacobian(double t, const double *y, double *entries, const imex_context *context)
{
    (void)t;
    for (int i = 0; i < N; i++) {
        entries[i * N + i] = -5 - 3 * ((chain *)context->user)->cubic * y[i] * y[i];
        if (i + 1 < N)
            entries[i * N + i + 1] = 1;
    }
    return answer(context, "jacobian", entries);
}

static void name_entries(imex_entry_note *note, void *pattern, void *user)
{
    (void)user;
    for (long i = 0; i < N * N; i++) /* all, so that KLU finds one block */
        note(pattern, i / N, i % N);
}

static int prepare(const imex_shifted_system *system, const imex_context *context)
{
    double *diagonal = system->storage;
    for (int i = 0; i < N; i++)
        diagonal[i] = -5 - 3 * ((chain *)context->user)->cubic * system->y[i] * system->y[i];
    return answer(context, "matrix.prepare", diagonal);
}

static void substitute(const imex_shifted_system *system, double *x, int parts)
{
    const double complex gamma = system->gamma + I * system->gamma_imag;
    double complex next = 0;
    for (int i = N - 1; i >= 0; i--) {
        const double complex b = x[parts * i] + (parts == 2 ? I * x[2 * i + 1] : 0);
        next = (b + gamma * next) / (1 - gamma * ((const double *)system->storage)[i]);
        x[parts * i + parts - 1] = cimag(next);
        x[parts * i] = creal(next);
    }
}

static int solve_real(const imex_shifted_system *system, double *x, const imex_context *context)
{
    substitute(system, x, 1);
    return answer(context, "matrix.solve", x);
}

static int solve_complex(const imex_shifted_system *system, double *x, const imex_context *context)
{
    substitute(system, x, 2);
    return answer(context, "matrix.solve_complex", x);
}

static int multiply(const imex_shifted_system *system, const double *v, double *product,
                    const imex_context *context)
{
    multiply_at(context, system->y, v, product);
    return answer(context, "matrix.multiply", product);
}

static int observer(double t, const double *y, const imex_context *context)
{
    (void)t, (void)y;
    return answer(context, "observer", NULL);
}

static int events(double t, const double *y, double *values, const imex_context *context)
{
    (void)t;
    values[0] = y[0] - 0.97;
    return answer(context, "events", values);
}

static int on_event(size_t event, double t, double *y, const imex_context *context)
{
    (void)event, (void)t;
    y[0] = 0.5;
    return answer(context, "event 0", y);
}

static imex_matrix matrix_of(const flaky_run *run)
{
    const imex_matrix_kind *kind = run->kind;
    if (kind != IMEX_CUSTOM && kind != IMEX_GMRES)
        return (imex_matrix){.kind = kind,
                             .upper = kind == IMEX_BANDED,
                             .pattern = kind == IMEX_SPARSE ? name_entries : NULL};
    return (imex_matrix){.kind = kind,
                         .prepare = prepare,
                         .solve = solve_real,
                         .solve_complex = solve_complex,
                         .storage_size = sizeof(double[N]),
                         .multiply =
                             kind == IMEX_GMRES && run->features & WITH_JACOBIAN ? multiply : NULL};
}

static imex_problem problem_of(const flaky_run *run, chain *user)
{
    const bool has_taylor = run->features & WITH_TAYLOR, has_events = run->features & WITH_EVENTS;
    return (imex_problem){.size = N,
                          .user = user,
                          .explicit_rhs = explicit_rhs,
                          .implicit_rhs = implicit_rhs,
                          .explicit_derivative = explicit_derivative,
                          .implicit_derivative = implicit_derivative,
                          .explicit_taylor = has_taylor ? explicit_taylor : NULL,
                          .implicit_taylor = has_taylor ? implicit_taylor : NULL,
                          .jacobian =
                              !run->kind && run->features & WITH_JACOBIAN ? dense_jacobian : NULL,
                          .matrix = matrix_of(run),
                          .implicit_is_linear = (run->features & WITH_LINEAR_PART) != 0,
                          .event_count = has_events,
                          .events = has_events ? events : NULL,
                          .on_event = has_events ? on_event : NULL};
}

imex_report flaky_solve(const flaky_run *run, flaky_fault *fault, double y[FLAKY_INSTANCES][N])
{
    const double t1 = 0.01;
    chain user = {fault, !(run->features & (WITH_TAYLOR | WITH_LINEAR_PART))};
    const imex_partition parts[] = {{.size = 2,
                                     .ghost_count = 1,
                                     .ghosts = (const size_t[]){2},
                                     .rhs = implicit_rhs,
                                     .user = &user},
                                    {.size = 1, .rhs = implicit_rhs, .user = &user}};
    const imex_problem problem =
        run->features & WITH_PARTITIONS
            ? (imex_problem){.size = N, .partitions = parts, .partition_count = 2, .user = &user}
            : problem_of(run, &user);
    imex_report report;
    const imex_options options = {
        .steps = run->features & WITH_TOLERANCE ? 0 : 3,
        .first_step_size = run->features & WITH_LONG_START ? t1 / 40 : 0,
        .threads = run->features & WITH_THREADS ? 3 : 1,
        .blocks = run->features & WITH_BLOCKS ? 2 : 0,
        .observer = run->features & (WITH_BATCH | WITH_PARTITIONS) ? NULL : observer,
        .report = &report};
    for (int k = 0; k < FLAKY_INSTANCES * N; k++)
        y[k / N][k % N] = 1;
    if (run->features & WITH_BATCH)
        imex_solve_batch(method_named(run->method), &problem, &options, 0, t1,
                         &(imex_batch){.count = FLAKY_INSTANCES, .y = *y});
    else
        imex_solve(method_named(run->method), &problem, &options, 0, t1, *y);
    return report;
}

const flaky_run *flaky_run_number(int k)
{
    static const flaky_run runs[] = {
        {"hbrk4", IMEX_GMRES, WITH_JACOBIAN},
        {"hbpc4", NULL, WITH_JACOBIAN | WITH_THREADS},
        {"hermite4", IMEX_BANDED, WITH_TOLERANCE},
        {"hermite4", NULL, WITH_BATCH | WITH_THREADS},
        {"obreshkov4", IMEX_CUSTOM, WITH_TOLERANCE},
        {"obreshkov5", NULL, WITH_TAYLOR | WITH_TOLERANCE | WITH_EVENTS},
        {"hbrk1:derivatives=1", IMEX_GMRES, 0},
        {"ensemble2", IMEX_CUSTOM, WITH_LINEAR_PART},
        {"ensemble2", NULL, WITH_LINEAR_PART | WITH_EVENTS},
        {"dimsim3", IMEX_BANDED, WITH_THREADS},
        {"tsrk3", NULL, WITH_BLOCKS},
        {"tsrk3:variant=local", NULL, WITH_PARTITIONS | WITH_THREADS},
        {"ensemble5", NULL, WITH_TOLERANCE | WITH_LONG_START | WITH_THREADS},
        {"hbpc4", NULL, WITH_TOLERANCE | WITH_THREADS},
        {"tsrk4:variant=local", NULL,
         WITH_TOLERANCE | WITH_LONG_START | WITH_PARTITIONS | WITH_THREADS},
        {"ensemble2", IMEX_SPARSE, WITH_LINEAR_PART},
        {"obreshkov4", IMEX_SPARSE, WITH_TOLERANCE},
        {0}};
    return runs[k].method && (runs[k].kind != IMEX_SPARSE || solver_choices() == SOLVER_CHOICES)
               ? &runs[k]
               : NULL;
}
