/* Step control, for every kernel shape that has it. */
#include "support/methods.h"
#include "support/problems.h"
#include "support/random_system.h"
#include "support/testing.h"

static const char *const methods[] = {"radau5",
                                      "radau9",
                                      "gauss6",
                                      "obreshkov4",
                                      "obreshkov7",
                                      "obreshkov11",
                                      "hermite4",
                                      "hermite8",
                                      "hbrk6",
                                      "hbrk4:nodes=1/4:3/4",
                                      "hbpc6:variant=serial",
                                      "hbpc6",
                                      "hbpc6:variant=pipelined",
                                      "ensemble4",
                                      "ensemble7",
                                      "dimsim5",
                                      "tsrk4",
                                      "tsrk4:variant=local"};

static struct {
    double earliest, latest, t, shortest, longest;
} seen;

RHS(one)
{
    seen.earliest = fmin(seen.earliest, t.c[0]);
    seen.latest = fmax(seen.latest, t.c[0]);
    f[0] = constant(1);
}

RHS(drain) { f[0] = scaled(-1, power(y[0], 0.5)); }

RHS(wave) { f[0] = cosine(scaled(20, t)); }

static int note_step(double t, const double *y, const imex_context *context)
{
    (void)y, (void)context;
    seen.shortest = fmin(seen.shortest, fabs(t - seen.t));
    seen.longest = fmax(seen.longest, fabs(t - seen.t));
    seen.t = t;
    return IMEX_OK;
}

static imex_report run(const char *method, const imex_problem *problem, imex_options options,
                       double t0, double t1, double *y)
{
    imex_report report;
    options.report = &report;
    options.observer = note_step;
    seen.earliest = seen.shortest = INFINITY;
    seen.latest = seen.longest = -INFINITY;
    seen.t = NAN;
    imex_solve(method_named(method), problem, &options, t0, t1, y);
    return report;
}

/* A scalar equation, as the explicit part (0) or the implicit one (1). */
static imex_report run_part(const char *method, int part, series_rhs *rhs, double parameter,
                            imex_options options, double t0, double t1, double *y)
{
    series_problem definition = {1, part ? NULL : rhs, part ? rhs : NULL, parameter};
    const imex_problem problem = problem_from(&definition);
    return run(method, &problem, options, t0, t1, y);
}

#define FOR_EACH_CASE(method, part)                                                                \
    FOR_EACH_NAME (method, methods)                                                                \
        for (int(part) = 0; (part) < 2; (part)++)

#define require_success(method, report)                                                            \
    require((report).status == IMEX_OK, "%s: %s", method, (report).message)

TEST(a_nan_in_a_trial_step_is_retried)
{
    FOR_EACH_CASE (method, part) {
        double y = 1;
        const imex_report report =
            run_part(method, part, drain, 0, (imex_options){.first_step_size = 1.9}, 0, 1.9, &y);
        require_success(method, report);
        require_close(method, y, 0.0025, 1e-8);
    }
}

TEST(a_zero_estimate_lets_the_step_grow)
{
    FOR_EACH_CASE (method, part) {
        double y = 3;
        const imex_report report =
            run_part(method, part, linear_rhs, 0, (imex_options){0}, 0, 1e6, &y);
        require_success(method, report);
        assert_true(y == 3);
        /* Stages that reach back limit the growth, and so do steps that are planned ahead. */
        const bool is_parallel =
            strchr("edt", *method) || (method[2] == 'p' && !strstr(method, "serial"));
        require(report.statistics.steps <= (is_parallel ? 50 : 6), "%s: %ld steps", method,
                report.statistics.steps);
    }
}

TEST(the_estimate_sees_the_error_of_quadrature)
{
    FOR_EACH_CASE (method, part) {
        double y = 0;
        const imex_report report =
            run_part(method, part, wave, 0, (imex_options){.rtol = 1e-7, .atol = 1e-7}, 0, 10, &y);
        require_success(method, report);
        require_close(method, y, sin(200) / 20, 1e-6);
    }
}

TEST(blow_up_is_an_error_near_its_time)
{
    FOR_EACH_CASE (method, part) {
        double y = 1;
        const imex_report report =
            run_part(method, part, square_rhs, 0, (imex_options){.rtol = 1e-6}, 0, 2, &y);
        require(report.status == IMEX_STEP_TOO_SMALL, "%s: %s", method, report.message);
        require_close(method, report.t, 1, 1e-4);
        require_text(report.message, "at t = ");
        assert_true(isfinite(y) && y > 1e6);
    }
}

TEST(integration_can_run_backward)
{
    FOR_EACH_CASE (method, part) {
        double y = 1;
        const imex_report report =
            run_part(method, part, linear_rhs, -1, (imex_options){0}, 1, 0, &y);
        require_success(method, report);
        assert_true(report.t == 0);
        require_close(method, y, M_E, 1e-7);
    }
}

TEST(f_is_never_called_outside_the_interval)
{
    uint64_t seed = 8;
    FOR_EACH_CASE (method, part)
        for (int trial = 0; trial < 20; trial++) {
            const double t0 = trial ? random_real(&seed) : 0,
                         t1 = trial ? t0 + random_real(&seed) * pow(10, -trial / 2.0) : 1e-9;
            double y = 0;
            const imex_report report =
                run_part(method, part, one, 0, (imex_options){0}, t0, t1, &y);
            require_success(method, report);
            assert_true(seen.earliest >= fmin(t0, t1) && seen.latest <= fmax(t0, t1));
            require_close(method, y, t1 - t0, 1e-14);
        }
}

TEST(prothero_robinson_is_solved_to_tolerance_in_few_steps)
{
    static const char *const damping[] = {"radau5",     "radau9",      "obreshkov5",
                                          "obreshkov7", "obreshkov11", "ensemble8"};
    FOR_EACH_NAME (method, damping)
        for (int digits = 3; digits <= 12; digits += 3)
            for (int offset = 0; offset < 2; offset++) {
                const double tolerance = pow(10, -digits);
                double y = offset;
                const imex_report report =
                    run_part(method, 1, prothero_robinson_rhs, 1e6,
                             (imex_options){.rtol = tolerance, .atol = tolerance}, 0, 10, &y);
                require_success(method, report);
                require_close(method, y, sin(10), 10 * tolerance);
                assert_in_range(report.statistics.steps, 1, 2000);
            }
}

TEST(a_split_problem_meets_the_tolerance_with_few_rejections)
{
    test_problem problem = forced();
    double expected[2], y[2];
    solve("hbrk8", &problem, 200, expected);
    FOR_EACH_NAME (method, methods) {
        const imex_report report =
            attempt(method, &problem, (imex_options){.rtol = 1e-10, .atol = 1e-10}, y);
        require_success(method, report);
        require_close(method, y[0], expected[0], 2e-9);
        require_close(method, y[1], expected[1], 2e-9);
        assert_in_range(report.statistics.rejected, 0, 3 + report.statistics.steps / 10);
    }
}

/* The branch near 0 turns unstable whenever sin t turns positive. */
RHS(blooms)
{
    for (int i = 0; i < 2; i++)
        f[i] = sum(scaled(parameter, product(y[i], difference(sine(t), y[i]))), constant(1e-3));
}

/* The same through a loop, so that no diagonal entry of J is positive. */
RHS(indirect_bloom)
{
    const series birth = product(y[1], sum(constant(2), sine(t)));
    const series death = product(y[0], sum(constant(2), y[0]));
    f[0] = sum(scaled(parameter, difference(birth, death)), constant(1e-3));
    f[1] = scaled(10 * parameter, difference(y[0], y[1]));
}

TEST(no_step_lands_on_an_unstable_branch)
{
    static const char *const stiff[] = {"radau5",     "radau9",     "gauss6",
                                        "obreshkov5", "obreshkov7", "obreshkov11",
                                        "hbrk6",      "hermite6",   "hbpc6:variant=serial",
                                        "hbpc6",      "ensemble6",  "dimsim5"};
    series_rhs *const equations[] = {blooms, indirect_bloom};
    FOR_EACH_NAME (method, stiff)
        for (int k = 0; k < 8; k++) {
            const double rate = k & 1 ? 1e5 : 1e3;
            test_problem problem = {{2, NULL, equations[k / 4], rate}, 20, {1e-3, 1e-3}};
            double y[2];
            const imex_report report =
                attempt(method, &problem, (imex_options){.rtol = k & 2 ? 1e-5 : 1e-8}, y);
            require_success(method, report);
            require_close(method, y[0], sin(20), 2 / rate); /* the stable branch, with its lag */
        }
}

RHS(two_rates)
{
    f[0] = scaled(-1, y[0]);
    f[1] = scaled(-20, y[1]);
}

TEST(each_component_can_have_its_own_atol)
{
    test_problem problem = {{2, NULL, two_rates, 0}, 2, {1, 1}};
    double y[2];
    const imex_report loose =
        attempt("obreshkov7", &problem, (imex_options){.atols = (double[]){1e-30, 1}}, y);
    require_close("slow", y[0], exp(-2), 1e-8);
    const imex_report tight =
        attempt("obreshkov7", &problem, (imex_options){.atols = (double[]){1, 1e-30}}, y);
    require_close("fast", y[1] / exp(-40), 1, 1e-6);
    assert_true(tight.statistics.steps > 3 * loose.statistics.steps);
}

TEST(the_limits_on_steps_hold)
{
    FOR_EACH_NAME (method, methods) {
        double y = 1;
        imex_report report = run_part(
            method, 1, linear_rhs, -1,
            (imex_options){.rtol = 1e-3, .first_step_size = 0.01, .max_step_size = 0.05}, 0, 2, &y);
        require_success(method, report);
        require_close(method, seen.longest, 0.05, 1e-9);
        assert_true(seen.shortest <= 0.01);

        y = 1;
        report =
            run_part(method, 1, square_rhs, 0, (imex_options){.min_step_size = 1e-4}, 0, 2, &y);
        assert_int_equal(report.status, IMEX_STEP_TOO_SMALL);
        require_text(report.message, "min_step_size");
        assert_true(seen.shortest >= 0.999e-4 && report.t < 1);
        require_close(method, y * (1 - report.t), 1, 1e-4);

        y = 0;
        report = run_part(method, 1, wave, 0, (imex_options){.max_steps = 7}, 0, 10, &y);
        assert_int_equal(report.status, IMEX_TOO_MANY_STEPS);
        assert_int_equal(report.statistics.steps, 7);
        require_close(method, y, sin(20 * report.t) / 20, 1e-8);
    }
}

static int refusals;

static int reluctant_decay(double t, const double *y, double *f, const imex_context *context)
{
    f[0] = -y[0];
    if (t > *(const double *)context->user || (t > 0.3 && refusals++ < 3))
        return IMEX_RETRY;
    return IMEX_OK;
}

TEST(a_callback_can_ask_for_a_shorter_step)
{
    double wall = 2, y = 1;
    const imex_problem problem = {.size = 1, .implicit_rhs = reluctant_decay, .user = &wall};
    const imex_options options = {.rtol = 1e-6};
    imex_report report = run("hbrk3:derivatives=1", &problem, options, 0, 1, &y);
    require_success("retry", report);
    assert_true(refusals > 3);
    require_close("retry", y, exp(-1), 1e-5);

    y = 1, wall = 0.5;
    report = run("hbrk3:derivatives=1", &problem, options, 0, 1, &y);
    assert_int_equal(report.status, IMEX_RETRY);
    require_close("wall", report.t, 0.5, 1e-9);
    require_close("wall", y, exp(-0.5), 1e-5);
}

TEST(a_method_without_an_estimate_refuses_a_tolerance)
{
    static const char *const fixed[] = {"hbpc6:variant=low"};
    FOR_EACH_NAME (method, fixed) {
        double y = 1;
        const imex_report report =
            run_part(method, 1, linear_rhs, -1, (imex_options){.rtol = 1e-6}, 0, 1, &y);
        assert_int_equal(report.status, IMEX_UNSUPPORTED);
        require_text(report.message, "only fixed steps");
        assert_true(y == 1);
    }
}

TEST(senseless_tolerances_are_refused)
{
    const imex_options bad[] = {{.rtol = -1},
                                {.rtol = NAN},
                                {.rtol = 1e-20},
                                {.atol = -1},
                                {.atols = (double[]){NAN}},
                                {.rtol = 1e-6, .steps = 5},
                                {.min_step_size = 2, .max_step_size = 1},
                                {.max_steps = -1}};
    for (size_t k = 0; k < COUNT(bad); k++) {
        double y = 1;
        const imex_report report = run_part("obreshkov7", 1, linear_rhs, -1, bad[k], 0, 1, &y);
        require(report.status == IMEX_BAD_ARGUMENT, "case %zu: %s", k, report.message);
    }
}

TEST(a_step_of_obreshkov_is_a_pade_approximant)
{
    static const struct {
        const char *method;
        int k, j;
    } cases[] = {{"obreshkov1", 0, 1}, {"obreshkov2", 1, 1}, {"obreshkov3", 1, 2},
                 {"obreshkov4", 2, 2}, {"obreshkov7", 3, 4}, {"obreshkov11", 5, 6}};
    for (size_t c = 0; c < COUNT(cases); c++)
        for (int decade = 0; decade <= 9; decade += 3) {
            const double z = -0.7 * pow(10, decade);
            double y = 1;
            const imex_report report =
                run_part(cases[c].method, 1, linear_rhs, z, (imex_options){.steps = 1}, 0, 1, &y);
            require_success(cases[c].method, report);
            require_close(cases[c].method, y, pade_approximant(cases[c].k, cases[c].j, z), 1e-13);
        }
}

static void try_every_linear_solver(const char *method)
{
    enum { SIZE = 12 };
    uint64_t seed = 5;
    random_system system;
    random_system_init(&system, &seed, SIZE, 4, 3, 4, -10);
    double expected[SIZE], y[SIZE];
    for (int choice = -1; choice < solver_choices(); choice++) {
        const bool is_reference = choice < 0;
        double *result = is_reference ? expected : y;
        const imex_problem problem =
            random_system_problem(&system, is_reference ? USE_DENSE : (solver_choice)choice, true);
        for (int i = 0; i < SIZE; i++)
            result[i] = 1 + sin(i);
        const imex_report report =
            is_reference ? run("hbrk6", &problem, (imex_options){.steps = 300}, 0, 0.3, result)
                         : run(method, &problem, (imex_options){.atol = 1e-8}, 0, 0.3, result);
        require(report.status == IMEX_OK, "%s, solver %d: %s", method, choice, report.message);
        for (int i = 0; i < SIZE; i++)
            require_close(method, result[i], expected[i], 1e-7);
    }
    random_system_clear(&system);
}

TEST(a_tolerance_works_with_every_linear_solver)
{
    static const char *const shapes[] = {"obreshkov7", "ensemble6", "hbpc6"};
    FOR_EACH_NAME (method, shapes)
        try_every_linear_solver(method);
}

RUN_TESTS(cmocka_unit_test(a_nan_in_a_trial_step_is_retried),
          cmocka_unit_test(a_zero_estimate_lets_the_step_grow),
          cmocka_unit_test(the_estimate_sees_the_error_of_quadrature),
          cmocka_unit_test(blow_up_is_an_error_near_its_time),
          cmocka_unit_test(integration_can_run_backward),
          cmocka_unit_test(f_is_never_called_outside_the_interval),
          cmocka_unit_test(prothero_robinson_is_solved_to_tolerance_in_few_steps),
          cmocka_unit_test(a_split_problem_meets_the_tolerance_with_few_rejections),
          cmocka_unit_test(no_step_lands_on_an_unstable_branch),
          cmocka_unit_test(each_component_can_have_its_own_atol),
          cmocka_unit_test(the_limits_on_steps_hold),
          cmocka_unit_test(a_callback_can_ask_for_a_shorter_step),
          cmocka_unit_test(a_method_without_an_estimate_refuses_a_tolerance),
          cmocka_unit_test(senseless_tolerances_are_refused),
          cmocka_unit_test(a_step_of_obreshkov_is_a_pade_approximant),
          cmocka_unit_test(a_tolerance_works_with_every_linear_solver))
