/* y' = A y with random matrices, so that each step is one linear system with a known equation. */
#include "support/methods.h"
#include "support/testing.h"

#include <time.h>

typedef struct random_system {
    size_t n, lower, upper;
    double *a; /* dense, by rows */
    imex_matrix_kind kind;
} random_system;

static random_system random_system_new(uint64_t *seed, size_t n, size_t lower, size_t upper)
{
    const random_system system = {n, lower, upper, calloc(n * n, sizeof(double)), IMEX_DENSE};
    require(system.a, "out of memory");
    /* Large off the diagonal, so that the LU must pivot. */
    for (size_t i = 0; i < n; i++)
        for (size_t j = i > lower ? i - lower : 0; j < n && j <= i + upper; j++)
            system.a[i * n + j] = (lower && upper ? 5 : 0.3) * random_real(seed);
    return system;
}

static void apply(const random_system *system, const double *y, double *f)
{
    for (size_t i = 0; i < system->n; i++) {
        f[i] = 0;
        for (size_t j = 0; j < system->n; j++)
            f[i] += system->a[i * system->n + j] * y[j];
    }
}

static int rhs(double t, const double *y, double *f, const imex_context *context)
{
    (void)t;
    apply(context->user, y, f);
    return IMEX_OK;
}

static int derivative(int order, double t, const double *const *y, double *f,
                      const imex_context *context)
{
    return rhs(t, y[order], f, context);
}

static int jacobian(double t, const double *y, double *entries, const imex_context *context)
{
    (void)t, (void)y;
    const random_system *system = context->user;
    const size_t n = system->n, lower = system->lower, width = lower + 1 + system->upper;
    for (size_t k = 0; k < n * n; k++)
        if (system->a[k] != 0)
            entries[system->kind == IMEX_DENSE ? k : k / n * width + lower + k % n - k / n] =
                system->a[k];
    return IMEX_OK;
}

static imex_problem problem_of(random_system *system, imex_matrix_kind kind, bool has_jacobian)
{
    const imex_matrix banded = {.kind = kind, .lower = system->lower, .upper = system->upper};
    system->kind = kind;
    return (imex_problem){.size = system->n,
                          .implicit_rhs = rhs,
                          .implicit_derivative = derivative,
                          .derivative_order = 2,
                          .jacobian = has_jacobian ? jacobian : NULL,
                          .matrix = kind == IMEX_BANDED ? banded : (imex_matrix){.kind = kind},
                          .user = system};
}

/* A predictor alone solves (I - A + A^2/2 - ...) y = y0 for h = 1. */
static void require_backward_taylor(const char *method, int derivatives,
                                    const imex_problem *problem)
{
    const size_t n = problem->size;
    double *y = calloc(3 * n, sizeof *y), *term = y + n, *next = term + n, largest = 1;
    require(y, "out of memory");
    for (size_t i = 0; i < n; i++)
        y[i] = 1 + sin((double)i);
    imex_report report;
    imex_solve(method_named(method), problem, &(imex_options){.steps = 1, .report = &report}, 0, 1,
               y);
    require(report.status == IMEX_OK, "%s, n = %zu: %s", method, n, report.message);
    /* A wrong LU would still converge, slowly. */
    assert_in_range(report.statistics.newton_iterations, 1, problem->jacobian ? 6 : 9);
    for (size_t i = 0; i < n; i++)
        largest = fmax(largest, fabs(term[i] = y[i]));
    for (int d = 1; d <= derivatives; d++) {
        apply(problem->user, term, next);
        for (size_t i = 0; i < n; i++)
            y[i] += term[i] = -next[i] / d;
    }
    /* Rounding y alone leaves a residual of eps |A|^d |y|, and |A| is about 5 sqrt(n). */
    const double rounding = 0x1p-52 * pow(5 * sqrt((double)n), derivatives) * largest;
    for (size_t i = 0; i < n; i++)
        require_close(method, y[i], 1 + sin((double)i), 50 * rounding);
    free(y);
}

TEST(random_systems_are_solved_with_real_and_complex_shifts)
{
    const imex_matrix_kind kinds[] = {IMEX_DENSE, IMEX_BANDED};
    uint64_t seed = 4;
    for (int trial = 0; trial < 60; trial++) {
        const int n = trial == 0 ? 300 : 1 + random_below(&seed, 30);
        const size_t lower = trial == 0 ? 70 : (size_t)random_below(&seed, n);
        const size_t upper = trial == 0 ? 70 : (size_t)random_below(&seed, n);
        random_system system = random_system_new(&seed, (size_t)n, lower, upper);
        for (size_t k = 0; k < 2 * COUNT(kinds); k++) {
            const imex_problem problem = problem_of(&system, kinds[k / 2], k % 2);
            require_backward_taylor("hbpc1:derivatives=1", 1, &problem);
            require_backward_taylor("hermite6:sweeps=0", 3, &problem);
        }
        free(system.a);
    }
}

TEST(a_banded_jacobian_costs_one_call_for_each_diagonal)
{
    uint64_t seed = 5;
    random_system system = random_system_new(&seed, 200, 2, 1);
    const imex_problem problem = problem_of(&system, IMEX_BANDED, false);
    double y[200];
    imex_report report;
    for (size_t i = 0; i < COUNT(y); i++)
        y[i] = 1;
    imex_solve(method_named("hermite2"), &problem, &(imex_options){.steps = 1, .report = &report},
               0, 0.01, y);
    assert_int_equal(report.statistics.jacobians, 1);
    assert_in_range(report.statistics.implicit_calls, 5, 20);
    free(system.a);
}

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The processor time of all other threads, once they have all gone to sleep. */
static double settled_time_of_other_threads(void)
{
    double before = -1, now = 0;
    while (fabs(now - before) > 2e-4) {
        before = now;
        nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
        now = seconds_on(CLOCK_PROCESS_CPUTIME_ID) - seconds_on(CLOCK_THREAD_CPUTIME_ID);
    }
    return now;
}

static bool wakes_other_threads(size_t n, imex_matrix_kind kind)
{
    uint64_t seed = 6;
    random_system system = random_system_new(&seed, n, n / 4, n / 4);
    const imex_problem problem = problem_of(&system, kind, true);
    const double before = settled_time_of_other_threads();
    require_backward_taylor("hermite6:sweeps=0", 3, &problem);
    free(system.a);
    return settled_time_of_other_threads() - before > 1e-3;
}

TEST(small_systems_leave_blas_threads_asleep)
{
    if (!wakes_other_threads(600, IMEX_DENSE))
        skip(); /* this BLAS has no threads, so the test could not fail */
    assert_false(wakes_other_threads(20, IMEX_DENSE));
    assert_false(wakes_other_threads(20, IMEX_BANDED));
    assert_false(wakes_other_threads(200, IMEX_DENSE));
}

RUN_TESTS(cmocka_unit_test(random_systems_are_solved_with_real_and_complex_shifts),
          cmocka_unit_test(a_banded_jacobian_costs_one_call_for_each_diagonal),
          cmocka_unit_test(small_systems_leave_blas_threads_asleep))
