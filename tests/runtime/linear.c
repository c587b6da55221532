/* y' = A y with random matrices, so that each step is one linear system with a known equation. */
#include "support/methods.h"
#include "support/random_system.h"
#include "support/testing.h"

#include <time.h>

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
        random_system_apply(problem->user, term, next);
        for (size_t i = 0; i < n; i++)
            y[i] += term[i] = -next[i] / d;
    }
    /* Rounding y alone leaves a residual of eps |A|^d |y|, and |A| is about 5 sqrt(n). */
    const double rounding = 0x1p-52 * pow(5 * sqrt((double)n), derivatives) * largest;
    for (size_t i = 0; i < n; i++)
        require_close(method, y[i], 1 + sin((double)i), 50 * rounding);
    free(y);
}

TEST(direct_solvers_pivot_with_real_and_complex_shifts)
{
    const solver_choice choices[] = {USE_DENSE, USE_BANDED, USE_SPARSE};
    uint64_t seed = 4;
    for (int trial = 0; trial < 60; trial++) {
        const int n = trial == 0 ? 300 : 1 + random_below(&seed, 30);
        const size_t lower = trial == 0 ? 70 : (size_t)random_below(&seed, n);
        const size_t upper = trial == 0 ? 70 : (size_t)random_below(&seed, n);
        random_system system; /* most need pivoting; the triangular ones would be ill-conditioned */
        random_system_init(&system, &seed, (size_t)n, lower, upper,
                           lower > 1 && upper > 1 && trial % 3 < 2 ? 5 : 0.1, 0);
        for (size_t k = 0; k < 2 * COUNT(choices) && (int)choices[k / 2] < solver_choices(); k++) {
            const imex_problem problem = random_system_problem(&system, choices[k / 2], k % 2);
            require_backward_taylor("hbpc1:derivatives=1", 1, &problem);
            require_backward_taylor("hermite6:sweeps=0", 3, &problem);
        }
        random_system_clear(&system);
    }
}

enum { SIZE = 24 };

static imex_report run(const char *method, const imex_problem *problem, int threads, double *y)
{
    imex_report report;
    for (size_t i = 0; i < problem->size; i++)
        y[i] = 1 + sin((double)i);
    const imex_options options = {.steps = 12, .threads = threads, .report = &report};
    imex_solve(method_named(method), problem, &options, 0, 0.3, y);
    return report;
}

/* With or without the Jacobian, declared linear or not, and on any number of threads. */
TEST(every_solver_gives_every_family_the_same_answer)
{
    static const char *const methods[] = {"radau7", "hbpc6",     "hermite6",
                                          "hbrk6",  "ensemble5", "dimsim3"};
    uint64_t seed = 5;
    random_system system;
    random_system_init(&system, &seed, SIZE, 9, 5, 4, -30);
    FOR_EACH_NAME (method, methods) {
        double expected[SIZE], alone[SIZE], y[SIZE];
        imex_problem problem = random_system_problem(&system, USE_DENSE, true);
        assert_int_equal(run(method, &problem, 1, expected).status, IMEX_OK);
        for (int k = 0; k < 4 * solver_choices(); k++) {
            problem = random_system_problem(&system, (solver_choice)(k / 4), k & 1);
            problem.implicit_is_linear = k & 2;
            const imex_report report = run(method, &problem, 1, alone);
            require(report.status == IMEX_OK, "%s, case %d: %s", method, k, report.message);
            run(method, &problem, 3, y);
            assert_memory_equal(y, alone, sizeof y);
            for (int i = 0; i < SIZE; i++)
                require(fabs(y[i] - expected[i]) < 1e-13, "%s, case %d: off by %g", method, k,
                        y[i] - expected[i]);
        }
    }
    random_system_clear(&system);
}

TEST(a_jacobian_by_differences_costs_one_call_for_each_colour)
{
    uint64_t seed = 5;
    random_system system;
    random_system_init(&system, &seed, 200, 2, 1, 1, 0);
    const solver_choice choices[] = {USE_BANDED, USE_SPARSE};
    for (size_t k = 0; k < COUNT(choices) && (int)choices[k] < solver_choices(); k++) {
        long calls[2];
        for (int exact = 0; exact < 2; exact++) {
            double y[200];
            imex_problem problem = random_system_problem(&system, choices[k], exact);
            problem.implicit_is_linear = 1;
            calls[exact] = run("hbpc1:derivatives=1", &problem, 1, y).statistics.implicit_calls;
        }
        assert_in_range(calls[0] - calls[1], 1 + 3, 1 + 4);
    }
    random_system_clear(&system);
}

static int (*honest_rhs)(double, const double *, double *, const imex_context *);
static double nonlinearity, drift;

static int dishonest_rhs(double t, const double *y, double *f, const imex_context *context)
{
    honest_rhs(t, y, f, context);
    f[3] += nonlinearity * y[3] * y[3] + drift * t * y[2];
    return IMEX_OK;
}

TEST(a_false_claim_of_linearity_is_refused)
{
    uint64_t seed = 6;
    random_system system;
    random_system_init(&system, &seed, SIZE, 3, 2, 8, -30);
    for (int k = 0; k < 3; k++) {
        imex_problem problem = random_system_problem(&system, USE_BANDED, false);
        double y[SIZE];
        honest_rhs = problem.implicit_rhs;
        problem.implicit_rhs = dishonest_rhs;
        problem.implicit_is_linear = 1;
        nonlinearity = k == 0 ? 0.01 : 0;
        drift = k == 1 ? 0.01 : 0;
        problem.matrix.lower -= k == 2;
        const imex_report report = run("ensemble3", &problem, 1, y);
        assert_int_equal(report.status, IMEX_BAD_ARGUMENT);
        require_text(report.message, "implicit_is_linear is set");
    }
    random_system_clear(&system);
}

TEST(every_solver_names_a_singular_matrix)
{
    static const char *const methods[] = {"hermite2", "ensemble2"};
    uint64_t seed = 7;
    random_system system;
    random_system_init(&system, &seed, 4, 0, 0, 0, 16);
    FOR_EACH_NAME (method, methods)
        for (int k = 0; k < 2 * solver_choices(); k++) {
            imex_problem problem = random_system_problem(&system, (solver_choice)(k / 2), true);
            imex_report report;
            double y[] = {1, 1, 1, 1};
            problem.implicit_is_linear = k % 2;
            imex_solve(method_named(method), &problem,
                       &(imex_options){.steps = 4, .report = &report}, 0, 0.25, y);
            require(report.status == IMEX_SINGULAR, "%s, case %d: '%s'", method, k, report.message);
            require_text(report.message, "singular at t =");
            require_close(method, y[0], exp(16 * report.t), 3.5);
        }
    random_system_clear(&system);
}

static imex_system_solver *working_solve;
static int solves_left;

static int failing_solve(const imex_shifted_system *system, double *x, const imex_context *context)
{
    return solves_left-- == 0 ? -3 : working_solve(system, x, context);
}

TEST(a_failing_user_solver_is_named_and_its_storage_released)
{
    static const char *const methods[] = {"hermite4", "ensemble3"};
    uint64_t seed = 8;
    random_system system;
    random_system_init(&system, &seed, 3, 1, 1, 1, -2);
    imex_problem problem = random_system_problem(&system, USE_CUSTOM_REAL, true);
    working_solve = problem.matrix.solve;
    problem.matrix.solve = failing_solve;
    FOR_EACH_NAME (method, methods) {
        double y[3];
        solves_left = -1;
        for (long k = run(method, &problem, 1, y).statistics.linear_solves; k-- > 0;) {
            solves_left = (int)k;
            system.released = 0;
            const imex_report report = run(method, &problem, 1, y);
            assert_int_equal(report.status, IMEX_SOLVER_FAILED);
            require_text(report.message, "matrix.solve returned -3");
            assert_int_equal(system.released, method[0] == 'e' ? 3 : 1);
        }
    }
    random_system_clear(&system);
}

TEST(gmres_says_when_it_gives_up)
{
    uint64_t seed = 9;
    random_system system;
    double y[SIZE];
    random_system_init(&system, &seed, SIZE, 3, 3, 400, -900);
    imex_problem problem = random_system_problem(&system, USE_GMRES, true);
    problem.matrix.max_iterations = 2;
    const imex_report report = run("hermite2", &problem, 1, y);
    assert_int_equal(report.status, IMEX_NO_CONVERGENCE);
    require_text(report.message, "GMRES reached");
    random_system_clear(&system);
}

TEST(bad_patterns_are_named)
{
    static const struct {
        int row_starts[3], columns[3];
        const char *text;
    } cases[] = {{{1, 2, 3}, {0, 1, 1}, "count from 0"},
                 {{0, 2, 1}, {0, 1, 1}, "must not fall"},
                 {{0, 1, 2}, {0, 2, 0}, "outside"},
                 {{0, 3, 3}, {1, 0, 1}, "twice"}};
    if (solver_choices() <= USE_SPARSE)
        skip();
    uint64_t seed = 10;
    random_system system;
    random_system_init(&system, &seed, 2, 1, 1, 1, 0);
    imex_problem problem = random_system_problem(&system, USE_SPARSE, false);
    for (size_t k = 0; k < COUNT(cases); k++) {
        double y[2];
        problem.matrix.row_starts = cases[k].row_starts;
        problem.matrix.columns = cases[k].columns;
        const imex_report report = run("ensemble2", &problem, 1, y);
        require_text(report.message, cases[k].text);
    }
    random_system_clear(&system);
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

static bool wakes_other_threads(size_t n, solver_choice choice)
{
    uint64_t seed = 6;
    random_system system;
    random_system_init(&system, &seed, n, n / 4, n / 4, 5, 0);
    const imex_problem problem = random_system_problem(&system, choice, true);
    const double before = settled_time_of_other_threads();
    require_backward_taylor("hermite6:sweeps=0", 3, &problem);
    random_system_clear(&system);
    return settled_time_of_other_threads() - before > 1e-3;
}

TEST(small_systems_leave_blas_threads_asleep)
{
    if (!wakes_other_threads(600, USE_DENSE))
        skip(); /* this BLAS has no threads, so the test could not fail */
    assert_false(wakes_other_threads(20, USE_DENSE));
    assert_false(wakes_other_threads(20, USE_BANDED));
    assert_false(wakes_other_threads(200, USE_DENSE));
    assert_false(wakes_other_threads(252, USE_BANDED));
}

RUN_TESTS(cmocka_unit_test(direct_solvers_pivot_with_real_and_complex_shifts),
          cmocka_unit_test(every_solver_gives_every_family_the_same_answer),
          cmocka_unit_test(a_jacobian_by_differences_costs_one_call_for_each_colour),
          cmocka_unit_test(a_false_claim_of_linearity_is_refused),
          cmocka_unit_test(every_solver_names_a_singular_matrix),
          cmocka_unit_test(a_failing_user_solver_is_named_and_its_storage_released),
          cmocka_unit_test(gmres_says_when_it_gives_up), cmocka_unit_test(bad_patterns_are_named),
          cmocka_unit_test(small_systems_leave_blas_threads_asleep))
