/* Kinds of fault that users have reported against other integrators, for every kernel shape. */
#include "support/methods.h"
#include "support/problems.h"
#include "support/testing.h"

static const char *const methods[] = {
    "tsrk4",
    "tsrk4:variant=local",
    "hbrk4",
    "hbrk4:nodes=1/4:3/4",
    "hbpc4",
    "hbpc4:variant=pipelined",
    "hbpc4:nodes=1/4:3/4",
    "hbpc4:nodes=1/3:1,variant=serial",
    "hermite4",
    "obreshkov4",
    "gauss4",
    "radau5",
    "ensemble4",
    "ensemble4:nodes=integer",
    "dimsim4:root=3,nodes=integer",
};

static double earliest, latest;

RHS(one)
{
    earliest = fmin(earliest, t.c[0]);
    latest = fmax(latest, t.c[0]);
    f[0] = constant(1);
}

RHS(cos_t) { f[0] = cosine(t); }

RHS(twice) { f[0] = scaled(2, y[0]); }

RHS(root) { f[0] = power(y[0], 0.5); }

static imex_report run(const char *method, series_problem definition, imex_options options,
                       double t0, double t1, double *y)
{
    const imex_problem problem = problem_from(&definition);
    imex_report report;
    options.report = &report;
    earliest = INFINITY;
    latest = -INFINITY;
    imex_solve(method_named(method), &problem, &options, t0, t1, y);
    return report;
}

TEST(rounding_in_t_adds_no_step)
{
    static const struct {
        double t0, t1, h;
        long steps;
    } cases[] = {{0, 1, 0.1, 10}, {0, 2.1, 0.3, 7}, {0.1, 0.4, 0.1, 3}, {1e6, 1e6 + 0.7, 0.1, 7},
                 {1, 0, 0.1, 10}, {0, 1, 0.3, 4},   {0, 1, 5, 1}};
    FOR_EACH_NAME (method, methods)
        for (size_t k = 0; k < COUNT(cases); k++) {
            double y = 0;
            const imex_report report =
                run(method, (series_problem){1, one, NULL, 0},
                    (imex_options){.step_size = cases[k].h}, cases[k].t0, cases[k].t1, &y);
            assert_int_equal(report.status, IMEX_OK);
            assert_int_equal(report.statistics.steps, cases[k].steps);
            assert_true(report.t == cases[k].t1);
            require_close(method, y, cases[k].t1 - cases[k].t0, 1e-13);
        }
}

TEST(f_is_never_called_outside_the_interval)
{
    uint64_t seed = 2;
    FOR_EACH_NAME (method, methods)
        for (int trial = 0; trial < 50; trial++) {
            const double t0 = trial ? random_real(&seed) : 0,
                         t1 = trial ? random_real(&seed) : 1e-9;
            const imex_options options = {.steps = 1 + random_below(&seed, 12)};
            double y = 0;
            assert_int_equal(
                run(method, (series_problem){1, one, one, 0}, options, t0, t1, &y).status, 0);
            require(earliest >= fmin(t0, t1) && latest <= fmax(t0, t1), "%s: [%a, %a] for [%a, %a]",
                    method, earliest, latest, t0, t1);
        }
}

TEST(integrates_backward)
{
    FOR_EACH_NAME (method, methods) {
        double y = 1;
        run(method, (series_problem){1, NULL, linear_rhs, -1}, (imex_options){.steps = 400}, 1, 0,
            &y);
        require_close(method, y, M_E, 1e-9);
    }
}

TEST(an_empty_interval_takes_no_step)
{
    FOR_EACH_NAME (method, methods) {
        double y = 3;
        const imex_report report =
            run(method, (series_problem){1, one, one, 0}, (imex_options){.steps = 5}, 2, 2, &y);
        assert_int_equal(report.status, IMEX_OK);
        assert_int_equal(report.statistics.steps, 0);
        assert_true(y == 3 && report.t == 2 && earliest == INFINITY);
    }
}

TEST(stage_times_are_right_in_each_part)
{
    const series_problem parts[] = {{1, cos_t, NULL, 0}, {1, NULL, cos_t, 0}};
    FOR_EACH_NAME (method, methods)
        for (size_t k = 0; k < COUNT(parts); k++) {
            double coarse = 0, fine = 0;
            run(method, parts[k], (imex_options){.steps = 40}, 0, 1, &coarse);
            run(method, parts[k], (imex_options){.steps = 80}, 0, 1, &fine);
            require_close(method, log2(fabs((coarse - sin(1)) / (fine - sin(1)))),
                          imex_method_order(method_named(method)), 0.25);
        }
}

TEST(no_part_is_dropped)
{
    const series_problem parts[] = {
        {1, twice, linear_rhs, -1}, {1, NULL, linear_rhs, -1}, {1, twice, NULL, 0}};
    const double expected[] = {M_E, 1 / M_E, M_E * M_E};
    FOR_EACH_NAME (method, methods)
        for (size_t k = 0; k < COUNT(parts); k++) {
            double y = 1;
            run(method, parts[k], (imex_options){.steps = 1000}, 0, 1, &y);
            require_close(method, y, expected[k], 1e-9);
        }
}

/* Each part adds to its own component, and leaves the other alone. */
static int add_first(int order, double t, const double *const *y, double *f,
                     const imex_context *context)
{
    (void)t, (void)context;
    f[0] += y[order][0];
    return IMEX_OK;
}

static int add_second(int order, double t, const double *const *y, double *f,
                      const imex_context *context)
{
    (void)t, (void)context;
    f[1] -= y[order][1];
    return IMEX_OK;
}

static int first(double t, const double *y, double *f, const imex_context *context)
{
    return add_first(0, t, &y, f, context);
}

static int second(double t, const double *y, double *f, const imex_context *context)
{
    return add_second(0, t, &y, f, context);
}

TEST(a_component_that_is_not_written_is_zero)
{
    const imex_problem problem = {.size = 2,
                                  .explicit_rhs = first,
                                  .explicit_derivative = add_first,
                                  .implicit_rhs = second,
                                  .implicit_derivative = add_second};
    FOR_EACH_NAME (method, methods) {
        double y[] = {1, 1};
        const imex_options options = {.steps = 1000, .blocks = method[0] == 't' ? 2 : 0};
        assert_int_equal(imex_solve(method_named(method), &problem, &options, 0, 1, y), IMEX_OK);
        require_close(method, y[0], M_E, 1e-9);
        require_close(method, y[1], 1 / M_E, 1e-9);
    }
}

/* x = 1 + 2 x^2 has no real root. */
TEST(an_unsolved_stage_is_an_error)
{
    static const char *const implicit_euler[] = {"hbrk1:derivatives=1", "hbpc1:derivatives=1",
                                                 "hermite2", "radau1"};
    for (size_t k = 0; k < COUNT(implicit_euler); k++) {
        double y = 1;
        const imex_report report = run(implicit_euler[k], (series_problem){1, NULL, square_rhs, 0},
                                       (imex_options){.steps = 1}, 0, 2, &y);
        assert_int_equal(report.status, IMEX_NO_CONVERGENCE);
        assert_true(y == 1 && report.t == 0);
        require_text(report.message, "t = 2");
    }
}

TEST(values_that_are_not_finite_end_the_run_at_once)
{
    const series_problem parts[] = {{1, root, NULL, 0}, {1, NULL, root, 0}};
    const double starts[] = {NAN, INFINITY, -1};
    FOR_EACH_NAME (method, methods)
        for (size_t k = 0; k < COUNT(parts) * COUNT(starts); k++) {
            double y = starts[k / 2];
            const imex_report report =
                run(method, parts[k % 2], (imex_options){.steps = 1000}, 3, 4, &y);
            assert_int_equal(report.status, IMEX_NOT_FINITE);
            assert_memory_equal(&y, &starts[k / 2], sizeof y);
            assert_true(report.t == 3);
            assert_in_range(report.statistics.explicit_calls + report.statistics.implicit_calls, 0,
                            4);
            require_text(report.message, "t = 3");
        }
}

RUN_TESTS(cmocka_unit_test(rounding_in_t_adds_no_step),
          cmocka_unit_test(f_is_never_called_outside_the_interval),
          cmocka_unit_test(integrates_backward), cmocka_unit_test(an_empty_interval_takes_no_step),
          cmocka_unit_test(stage_times_are_right_in_each_part),
          cmocka_unit_test(no_part_is_dropped),
          cmocka_unit_test(a_component_that_is_not_written_is_zero),
          cmocka_unit_test(an_unsolved_stage_is_an_error),
          cmocka_unit_test(values_that_are_not_finite_end_the_run_at_once))
