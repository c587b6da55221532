/* Stage equations that are hard to solve, or hard to recognise as solved. */
#include "support/methods.h"
#include "support/problems.h"
#include "support/testing.h"

static const char *const implicit_euler[] = {"hbrk1:derivatives=1", "hbpc1:derivatives=1"};
static const char *const shapes[] = {"hbrk4",    "hbrk8",    "hbpc4",     "hbpc8",
                                     "hermite4", "hermite8", "ensemble4", "dimsim5"};

RHS(cubic_decay) { f[0] = scaled(-parameter, product(y[0], product(y[0], y[0]))); }

/* Cardano's real root of x + k x^3 = 1, in a form without cancellation. */
static double cubic_root(double k) { return 2 / sqrt(3 * k) * sinh(asinh(1.5 * sqrt(3 * k)) / 3); }

TEST(solves_to_rounding_from_a_distant_guess)
{
    FOR_EACH_NAME (method, implicit_euler)
        for (int exponent = -2; exponent <= 12; exponent++) {
            const double k = pow(10, exponent);
            test_problem problem = {{1, NULL, cubic_decay, k}, 1, {1}};
            double y = 0;
            solve(method, &problem, 1, &y);
            require_close(method, y / cubic_root(k), 1, 1e-13);
        }
}

/* -k y / sqrt(1 + y^2) levels off, so a full Newton step overshoots ever farther. */
RHS(saturating)
{
    f[0] = scaled(-parameter, product(y[0], power(sum(constant(1), product(y[0], y[0])), -0.5)));
}

TEST(damping_stops_an_overshoot)
{
    FOR_EACH_NAME (method, implicit_euler) {
        test_problem problem = {{1, NULL, saturating, 1000}, 1, {5}};
        double y = 0;
        solve(method, &problem, 1, &y);
        require_close(method, y + 1000 * y / sqrt(1 + y * y), 5, 1e-13);
    }
}

RHS(root_decay) { f[0] = scaled(-parameter, power(y[0], 0.5)); }

/* The first full step is negative. x + k sqrt(x) = 1 is a quadratic in sqrt(x). */
TEST(damping_returns_to_the_domain)
{
    FOR_EACH_NAME (method, implicit_euler) {
        test_problem problem = {{1, NULL, root_decay, 30}, 1, {1}};
        double y = 0;
        solve(method, &problem, 1, &y);
        require_close(method, sqrt(y), 2 / (30 + sqrt(904)), 1e-15);
    }
}

/* A number density beside a mass fraction. */
RHS(mixed_units)
{
    f[0] = scaled(-1, y[0]);
    f[1] = scaled(-1e18, product(y[1], product(y[1], y[1])));
}

TEST(a_tiny_component_is_solved_beside_a_huge_one)
{
    FOR_EACH_NAME (method, implicit_euler) {
        test_problem problem = {{2, NULL, mixed_units, 0}, 1, {1e19, 1e-8}};
        double y[2];
        solve(method, &problem, 1, y);
        require_close(method, y[0] / 5e18, 1, 1e-14);
        require_close(method, y[1] / (1e-8 * cubic_root(100)), 1, 1e-13);
    }
}

RHS(cancelling) { f[0] = difference(constant(1), exponential(y[0])); }

TEST(noise_inside_f_is_no_failure)
{
    FOR_EACH_NAME (method, shapes) {
        test_problem problem = {{1, NULL, cancelling, 0}, 60, {1}};
        double y = 1;
        solve(method, &problem, 200, &y);
        require_close(method, y, 0, 1e-14);
    }
}

/* The second component is pinned to 1 until t = 1/2, and then y' = -y. */
RHS(released)
{
    f[0] = scaled(-1, y[0]);
    f[1] = t.c[0] <= 0.5 ? scaled(-1e18, difference(y[1], constant(1))) : scaled(-1, y[1]);
}

TEST(an_old_stiff_matrix_hides_no_residual)
{
    FOR_EACH_NAME (method, implicit_euler) {
        test_problem problem = {{2, NULL, released, 0}, 1, {1, 1}};
        double y[2];
        solve(method, &problem, 8, y);
        require_close(method, y[1], pow(1 + 1.0 / 8, -4), 1e-14);
    }
}

static double jacobian_entry;

static int given_jacobian(double t, const double *y, double *entries, const imex_context *context)
{
    (void)t, (void)y, (void)context;
    entries[0] = jacobian_entry;
    return IMEX_OK;
}

static imex_report decay_with_jacobian(const char *method, double rate, double entry, double *y)
{
    series_problem definition = {1, NULL, linear_rhs, rate};
    imex_problem problem = problem_from(&definition);
    imex_report report;
    problem.jacobian = given_jacobian;
    jacobian_entry = entry;
    *y = 1;
    imex_solve(method_named(method), &problem, &(imex_options){.steps = 8, .report = &report}, 0, 1,
               y);
    return report;
}

TEST(a_wrong_jacobian_never_gives_a_wrong_answer)
{
    const double entries[] = {0, 1, -10, -1e3, -1e6, -1e9, -1e12, -1e20, 1e20};
    FOR_EACH_NAME (method, shapes)
        for (size_t k = 0; k < COUNT(entries); k++) {
            double right = 0, y = 0;
            decay_with_jacobian(method, -1, -1, &right);
            if (decay_with_jacobian(method, -1, entries[k], &y).status == IMEX_OK)
                /* The start may take more of the steps, which only helps. */
                require_close(method, y, 1 / M_E, fabs(right - 1 / M_E) + 1e-10);
        }
}

TEST(a_singular_matrix_is_named)
{
    FOR_EACH_NAME (method, implicit_euler) {
        double y = 0;
        const imex_report report = decay_with_jacobian(method, 8, 8, &y);
        assert_int_equal(report.status, IMEX_SINGULAR);
        require_text(report.message, "singular at t = 0.125");
        assert_true(y == 1);
    }
}

TEST(factorisations_are_kept_while_they_converge)
{
    double y = 0;
    assert_int_equal(decay_with_jacobian("hermite4", -50, -50, &y).statistics.factorisations, 1);
    assert_int_equal(decay_with_jacobian("hbrk8", -50, -50, &y).statistics.jacobians, 1);
    test_problem problem = van_der_pol(1e-3);
    double end[2];
    assert_in_range(solve("hermite4", &problem, 500, end).statistics.jacobians, 2, 50);
}

/* For small epsilon the solution follows ln y - y^2/2 = t + ln 2 - 2. */
TEST(very_stiff_van_der_pol_stays_on_its_slow_manifold)
{
    FOR_EACH_NAME (method, shapes)
        for (int exponent = 5; exponent <= 8; exponent++) {
            if (strcmp(method, "hermite8") == 0)
                continue; /* four derivatives magnify rounding by (h / epsilon)^3 */
            test_problem problem = van_der_pol(pow(10, -exponent));
            double y[2];
            solve(method, &problem, 100, y);
            require_close(method, log(y[0]) - y[0] * y[0] / 2, 0.5 + log(2) - 2, 1e-4);
        }
}

TEST(the_iteration_limit_is_a_failure)
{
    test_problem problem = {{1, NULL, cubic_decay, 1e6}, 1, {1}};
    double y = 0;
    const imex_options options = {.steps = 1, .max_newton_iterations = 3};
    const imex_report report = attempt(implicit_euler[0], &problem, options, &y);
    assert_int_equal(report.status, IMEX_NO_CONVERGENCE);
    assert_int_equal(report.statistics.newton_iterations, 3);
}

TEST(a_loose_tolerance_saves_iterations)
{
    test_problem problem = forced();
    double tight[2], loose[2];
    const imex_options options = {.steps = 20, .newton_tolerance = 1e-8};
    const long all = solve("hbpc6", &problem, 20, tight).statistics.newton_iterations;
    assert_true(attempt("hbpc6", &problem, options, loose).statistics.newton_iterations <
                0.8 * all);
    require_close("forced", loose[0], tight[0], 1e-6);
}

/* The first stage's equation has a second root, with a negative concentration. */
TEST(implicit_euler_takes_the_right_root_of_robertsons_problem)
{
    FOR_EACH_NAME (method, implicit_euler)
        for (int k = 0; k < 60; k++) {
            test_problem problem = robertson(1e-4 * pow(1.3, k));
            double y[3];
            solve(method, &problem, 1, y);
            require(y[1] > 0 && y[2] > 0, "%s, h = %g: y2 = %g", method, problem.t1, y[1]);
        }
}

RUN_TESTS(cmocka_unit_test(solves_to_rounding_from_a_distant_guess),
          cmocka_unit_test(damping_stops_an_overshoot),
          cmocka_unit_test(damping_returns_to_the_domain),
          cmocka_unit_test(a_tiny_component_is_solved_beside_a_huge_one),
          cmocka_unit_test(noise_inside_f_is_no_failure),
          cmocka_unit_test(an_old_stiff_matrix_hides_no_residual),
          cmocka_unit_test(a_wrong_jacobian_never_gives_a_wrong_answer),
          cmocka_unit_test(a_singular_matrix_is_named),
          cmocka_unit_test(factorisations_are_kept_while_they_converge),
          cmocka_unit_test(very_stiff_van_der_pol_stays_on_its_slow_manifold),
          cmocka_unit_test(the_iteration_limit_is_a_failure),
          cmocka_unit_test(a_loose_tolerance_saves_iterations),
          cmocka_unit_test(implicit_euler_takes_the_right_root_of_robertsons_problem))
