/* A Jacobian that is too large makes every correction small, and must not pass for convergence. */
#include "support/methods.h"
#include "support/problems.h"
#include "support/testing.h"

enum { N = 3 };

static const struct {
    const char *method;
    long steps; /* 0 for a tolerance */
    int trials; /* a wrong J makes step control and the start slow */
} runs[] = {{"radau9", 0, 3},
            {"obreshkov7", 0, 3},
            {"obreshkov11", 0, 3},
            {"hbrk6", 0, 3},
            {"hbrk3:derivatives=1", 0, 3},
            {"hermite6", 0, 3},
            {"hbrk6", 20, 40},
            {"hbpc6", 40, 80},
            {"ensemble6", 40, 0},
            {"dimsim5", 100, 0}};

#define FOR_EACH_RUN(k) for (size_t k = 0; (k) < COUNT(runs); (k)++)

/* Even after a failure, y must be right for the time in the report. */
static imex_report run(size_t k, test_problem problem, imex_jacobian *jacobian, double rtol,
                       double *y)
{
    imex_problem wrapped = problem_from(&problem.definition);
    imex_report report;
    wrapped.jacobian = jacobian;
    memcpy(y, problem.y0, wrapped.size * sizeof *y);
    const imex_options options = {.steps = runs[k].steps,
                                  .rtol = runs[k].steps ? 0 : rtol,
                                  .max_steps = 1500,
                                  .report = &report};
    imex_solve(method_named(runs[k].method), &wrapped, &options, 0, problem.t1, y);
    return report;
}

RHS(three_decays)
{
    for (int i = 0; i < N; i++)
        f[i] = scaled(-1 - i, y[i]);
}

static struct {
    double size, from;
    int row;
} slip;

static int slipped_decays(double t, const double *y, double *entries, const imex_context *context)
{
    (void)y, (void)context;
    for (int i = 0; i < N; i++)
        entries[i * N + i] = -1 - i - (i == slip.row && t >= slip.from ? slip.size : 0);
    return IMEX_OK;
}

TEST(one_wrong_entry_among_right_ones_gives_no_wrong_answer)
{
    const test_problem problem = {{N, NULL, three_decays, 0}, 1, {1, 1e-3, 1e3}};
    uint64_t seed = 11;
    FOR_EACH_RUN (k)
        for (int decade = 0; decade <= 20; decade += 1 + decade / 3) {
            double y[N];
            slip.size = pow(10, decade);
            slip.row = random_below(&seed, N);
            slip.from = 0.3 * random_below(&seed, 2);
            const double rtol = random_below(&seed, 2) ? 1e-4 : 1e-8;
            const imex_report report = run(k, problem, slipped_decays, rtol, y);
            require(!report.status || decade > 0, "%s: %s", runs[k].method, report.message);
            for (int i = 0; i < N; i++)
                require(fabs(y[i] / problem.y0[i] - exp((-1 - i) * report.t)) <
                            (runs[k].steps ? 1e-6 : 10 * rtol),
                        "%s, %ld steps, J(%d, %d) off by 1e%d: y[%d] = %.9g at t = %g",
                        runs[k].method, runs[k].steps, slip.row, slip.row, decade, i, y[i],
                        report.t);
        }
}

/* y' = A (y - s) + s', whose solution is s_i = sin(t + i). */
static double coupling[N][N], given[N][N];

RHS(coupled)
{
    for (int i = 0; i < N; i++) {
        f[i] = cosine(sum(t, constant(i)));
        for (int j = 0; j < N; j++)
            f[i] = sum(f[i], scaled(coupling[i][j], difference(y[j], sine(sum(t, constant(j))))));
    }
}

static int as_given(double t, const double *y, double *entries, const imex_context *context)
{
    (void)t, (void)y, (void)context;
    memcpy(entries, given, sizeof given);
    return IMEX_OK;
}

TEST(nor_does_a_wrong_entry_anywhere_in_a_stiff_system)
{
    const test_problem problem = {{N, NULL, coupled, 0}, 1, {0, sin(1), sin(2)}};
    uint64_t seed = 12;
    FOR_EACH_RUN (k)
        for (int trial = 0; trial < runs[k].trials; trial++) {
            for (int i = 0; i < N; i++) {
                const double rate = pow(10, 3 * random_share(&seed));
                for (int j = 0; j < N; j++)
                    given[i][j] = coupling[i][j] = rate * (i == j ? -3 : random_real(&seed));
            }
            const int place = random_below(&seed, N * N);
            given[place / N][place % N] -= pow(10, 14 * random_share(&seed));
            double y[N];
            const imex_report report = run(k, problem, as_given, 1e-6, y);
            for (int i = 0; i < N; i++)
                require_close(runs[k].method, y[i], sin(report.t + i), 1e-5);
        }
}

static bool forgets_a_factor;

static int kinetics(double t, const double *y, double *entries, const imex_context *context)
{
    (void)t, (void)context;
    const double slope = forgets_a_factor ? 6e7 : 6e7 * y[1];
    const double all[] = {-0.04,       1e4 * y[2], 1e4 * y[1], 0.04, -1e4 * y[2] - slope,
                          -1e4 * y[1], 0,          slope,      0};
    memcpy(entries, all, sizeof all);
    return IMEX_OK;
}

/* The value is Hairer and Wanner's. */
TEST(a_forgotten_factor_in_robertsons_jacobian_is_named)
{
    for (size_t k = 0; k < 3; k++)
        for (int digits = 3; digits <= 6; digits++) {
            double y[N];
            forgets_a_factor = true;
            imex_report report = run(k, robertson(40), kinetics, pow(10, -digits), y);
            assert_int_equal(report.status, IMEX_TOO_MANY_STEPS);
            require_text(report.message, "the Jacobian is far larger");
            forgets_a_factor = false;
            report = run(k, robertson(40), kinetics, pow(10, -digits), y);
            require(!report.status, "%s: %s", runs[k].method, report.message);
            require_close(runs[k].method, y[0], 0.7158270687, pow(10, 1 - digits));
        }
}

RHS(coarse) { f[0] = scaled(1e6, difference(constant(1), exponential(y[0]))); }

RHS(kinked) { f[0] = scaled(y[0].c[0] <= 0 ? -1e6 : 0, y[0]); }

static int steep(double t, const double *y, double *entries, const imex_context *context)
{
    (void)t, (void)y, (void)context;
    entries[0] = -1e6;
    return IMEX_OK;
}

TEST(a_right_jacobian_passes_where_f_does_not_feel_a_small_change)
{
    const test_problem problems[] = {{{1, NULL, coarse, 0}, 100, {1e-20}},
                                     {{1, NULL, kinked, 0}, 100, {0}}};
    FOR_EACH_RUN (k)
        for (size_t p = 0; p < (runs[k].steps ? 1 : 2); p++) {
            double y = 1;
            const imex_report report = run(k, problems[p], steep, 1e-6, &y);
            require(!report.status, "%s, problem %zu: %s", runs[k].method, p, report.message);
            require_close(runs[k].method, y, 0, 1e-15);
        }
}

RUN_TESTS(cmocka_unit_test(one_wrong_entry_among_right_ones_gives_no_wrong_answer),
          cmocka_unit_test(nor_does_a_wrong_entry_anywhere_in_a_stiff_system),
          cmocka_unit_test(a_forgotten_factor_in_robertsons_jacobian_is_named),
          cmocka_unit_test(a_right_jacobian_passes_where_f_does_not_feel_a_small_change))
