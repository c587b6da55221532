/* dimsim and ensemble: their orders on a PDE, and the starting procedure. */
#include "support/allen_cahn.h"
#include "support/methods.h"
#include "support/problems.h"
#include "support/testing.h"

enum { SIDE = 23 };

static const char *const methods[] = {"ensemble3", "ensemble5", "ensemble8",
                                      "dimsim3",   "dimsim6",   "ensemble3:nodes=-1/2:1/4:3/4"};

static imex_report run_allen_cahn(const char *method, allen_cahn grid, imex_options options,
                                  double *u)
{
    const imex_problem problem = allen_cahn_problem(&grid);
    imex_report report;
    options.report = &report;
    allen_cahn_solution(&grid, 0, u);
    imex_solve(method_named(method), &problem, &options, 0, 0.5, u);
    require(report.status == IMEX_OK, "%s: %s", method, report.message);
    return report;
}

static double allen_cahn_error(const char *method, long steps)
{
    const allen_cahn grid = {SIDE, false};
    double u[SIDE * SIDE];
    run_allen_cahn(method, grid, (imex_options){.steps = steps}, u);
    return allen_cahn_rms_error(&grid, 0.5, u);
}

/* From so many steps to half as many again. The explicit reaction makes the DIMSIMs unstable on
 * coarse steps, and rounding takes over on fine ones, so the window narrows as the order rises. */
TEST(orders_2_to_8_on_allen_cahn)
{
    static const struct {
        const char *method;
        long steps;
        double slack;
    } cases[] = {{"ensemble2", 600, 0.1}, {"ensemble3", 800, 0.1}, {"ensemble4", 800, 0.1},
                 {"ensemble5", 800, 0.1}, {"ensemble6", 500, 0.2}, {"ensemble7", 300, 0.3},
                 {"ensemble8", 160, 0.5}, {"dimsim2", 600, 0.1},   {"dimsim3", 800, 0.1},
                 {"dimsim4", 600, 0.1},   {"dimsim5", 800, 0.1},   {"dimsim6", 500, 0.3},
                 {"dimsim7", 300, 0.5}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        const char *method = cases[k].method;
        const double ratio = allen_cahn_error(method, cases[k].steps) /
                             allen_cahn_error(method, cases[k].steps * 3 / 2);
        require_close(method, log(ratio) / log(1.5), imex_method_order(method_named(method)),
                      cases[k].slack);
    }
}

/* dimsim8 reaches rounding almost as soon as it is stable; with the reaction implicit it has room.
 */
TEST(dimsim8_converges_on_allen_cahn_until_rounding)
{
    const allen_cahn grid = {15, true};
    double u[15 * 15], errors[2];
    for (int k = 0; k < 2; k++) {
        run_allen_cahn("dimsim8", grid, (imex_options){.steps = 50 << k}, u);
        errors[k] = allen_cahn_rms_error(&grid, 0.5, u);
    }
    require_close("dimsim8", log2(errors[0] / errors[1]), 8, 0.3);
    require_close("dimsim8", allen_cahn_error("dimsim8", 400), 0, 5e-12);
}

/* With exact starting values a separate implementation has 6.6e-11, and 1e-14 on fine steps. */
TEST(the_start_does_not_show_in_the_result)
{
    const allen_cahn grid = {63, false};
    static double u[63 * 63];
    run_allen_cahn("ensemble8", grid, (imex_options){.steps = 100, .threads = 2}, u);
    require_close("ensemble8", allen_cahn_rms_error(&grid, 0.5, u), 6.6e-11, 5e-13);
    require_close("ensemble8", allen_cahn_error("ensemble8", 400), 0, 1e-14);
}

TEST(a_linear_problem_needs_one_factorisation_and_no_newton)
{
    double u[SIDE * SIDE];
    const imex_statistics counts =
        run_allen_cahn("ensemble8", (allen_cahn){SIDE, false}, (imex_options){.steps = 400}, u)
            .statistics;
    assert_int_equal(counts.jacobians, 1);
    assert_int_equal(counts.factorisations, 1);
    assert_int_equal(counts.newton_iterations, 0);
}

/* Enough unknowns for the update to be shared out too. */
TEST(any_thread_count_gives_the_same_bits)
{
    static const char *const some[] = {"ensemble8", "dimsim5"};
    static const int threads[] = {2, 3, 8};
    FOR_EACH_NAME (method, some)
        for (int implicit = 0; implicit < 2; implicit++) {
            double alone[35 * 35], u[35 * 35];
            const allen_cahn grid = {35, implicit};
            run_allen_cahn(method, grid, (imex_options){.steps = 120}, alone);
            for (size_t k = 0; k < COUNT(threads); k++) {
                run_allen_cahn(method, grid, (imex_options){.steps = 120, .threads = threads[k]},
                               u);
                assert_memory_equal(u, alone, sizeof u);
            }
        }
}

/* The value is from a 40-digit Taylor series. */
TEST(too_few_steps_for_the_nodes_give_the_true_solution)
{
    test_problem problem = forced();
    for (long steps = 1; steps <= 6; steps++) {
        double y[2];
        solve("ensemble8", &problem, steps, y);
        require_close("ensemble8", y[0], 2.1360551502847577632, 1e-13);
        require_close("ensemble8", y[1], 1.1339012441383387123, 1e-13);
    }
}

static int count_and_check(double t, const double *y, const imex_context *context)
{
    series_problem *definition = context->user;
    static int calls;
    calls = t == 0 ? 0 : calls + 1;
    require_close("t", t, calls / 100.0, 1e-15);
    require_close("y", y[0], exp(definition->parameter * t), 1e-13);
    return IMEX_OK;
}

TEST(the_observer_sees_the_steps_of_the_start_too)
{
    test_problem problem = {{1, NULL, linear_rhs, -1}, 0.2, {1}};
    double y = 0;
    const imex_options options = {.steps = 20, .observer = count_and_check};
    assert_int_equal(attempt("ensemble8", &problem, options, &y).statistics.steps, 20);
}

/* Prothero and Robinson: y = cos t + (y0 - 1) exp(-stiffness t). The second state integrates y. */
RHS(pulled) { f[0] = scaled(-parameter, difference(y[0], cosine(t))); }

RHS(drifting)
{
    f[0] = scaled(-1, sine(t));
    f[1] = y[0];
}

TEST(the_start_copes_with_any_stiffness_and_an_initial_layer)
{
    FOR_EACH_NAME (method, methods)
        for (int exponent = 4; exponent <= 12; exponent += 4)
            for (long steps = 8; steps <= 128; steps *= 4) {
                const double stiffness = pow(10, exponent);
                test_problem smooth = {{2, drifting, pulled, stiffness}, 0.5, {1, 0}},
                             layered = smooth;
                layered.y0[0] = 3;
                double y[2], z[2];
                solve(method, &smooth, steps, y);
                solve(method, &layered, steps, z);
                const int order = imex_method_order(method_named(method));
                const double bound = 20 * pow(0.5 / (double)steps, order) + 1e-11;
                require_close(method, y[0], cos(0.5), bound);
                require_close(method, z[0], cos(0.5), bound);
                require_close(method, z[1], sin(0.5) + 2 / stiffness, bound);
            }
}

TEST(a_blow_up_during_the_start_is_named)
{
    test_problem problem = {{1, NULL, square_rhs, 0}, 3, {1}};
    double y = 0;
    const imex_report report = attempt("ensemble8", &problem, (imex_options){.steps = 4}, &y);
    assert_int_equal(report.status, IMEX_NO_CONVERGENCE);
    require_text(report.message, "the starting procedure is stuck at t = ");
    require_close("y", y, 4, 1e-12);
    assert_true(report.t == 0.75);
}

TEST(a_large_t0_costs_no_digits)
{
    series_problem definition = {1, NULL, linear_rhs, -1};
    const imex_problem problem = problem_from(&definition);
    double y = 1;
    imex_solve(method_named("ensemble8"), &problem, &(imex_options){.steps = 70}, 1e9, 1e9 + 1, &y);
    require_close("y", y, 1 / M_E, 1e-13);
}

RHS(steady_source) { f[0] = constant(parameter); }

RHS(quick_loss) { f[0] = scaled(-parameter, y[0]); }

TEST(a_layer_in_which_f_i_rises_is_found_too)
{
    test_problem problem = {{1, steady_source, quick_loss, 1e6}, 1, {0}};
    FOR_EACH_NAME (method, methods)
        for (long steps = 4; steps <= 40; steps += 6) {
            double y = 0;
            solve(method, &problem, steps, &y);
            require_close(method, y, 1, 1e-9);
        }
}

RHS(switched_on) { f[0] = constant(t.c[0] > parameter); }

RHS(decay) { f[0] = scaled(-1, y[0]); }

RHS(root_of_time) { f[0] = constant(sqrt(t.c[0])); }

TEST(a_start_from_rest_may_be_rough)
{
    FOR_EACH_NAME (method, methods) {
        double y = 0;
        for (int k = 0; k < 2; k++) {
            test_problem problem = {{1, switched_on, decay, 0.003 * k}, 1, {0}};
            solve(method, &problem, 100, &y);
            require_close(method, y, 1 - exp(0.003 * k - 1), 1e-5);
        }
        test_problem problem = {{1, root_of_time, NULL, 0}, 1, {0}};
        solve(method, &problem, 100, &y);
        require_close(method, y, 2.0 / 3, 1e-3);
    }
}

/* The layer is in a component 30000 times smaller than the largest. The value is Hairer and
 * Wanner's. */
TEST(robertsons_problem)
{
    static const char *const some[] = {"ensemble4", "ensemble6", "dimsim2", "dimsim3", "dimsim5"};
    test_problem problem = robertson(40);
    FOR_EACH_NAME (method, some) {
        double y[3];
        solve(method, &problem, 400, y);
        require_close(method, y[0], 0.7158270687, 2e-5);
    }
}

RUN_TESTS(cmocka_unit_test(orders_2_to_8_on_allen_cahn),
          cmocka_unit_test(dimsim8_converges_on_allen_cahn_until_rounding),
          cmocka_unit_test(the_start_does_not_show_in_the_result),
          cmocka_unit_test(a_linear_problem_needs_one_factorisation_and_no_newton),
          cmocka_unit_test(any_thread_count_gives_the_same_bits),
          cmocka_unit_test(too_few_steps_for_the_nodes_give_the_true_solution),
          cmocka_unit_test(the_observer_sees_the_steps_of_the_start_too),
          cmocka_unit_test(the_start_copes_with_any_stiffness_and_an_initial_layer),
          cmocka_unit_test(a_blow_up_during_the_start_is_named),
          cmocka_unit_test(a_large_t0_costs_no_digits),
          cmocka_unit_test(a_layer_in_which_f_i_rises_is_found_too),
          cmocka_unit_test(a_start_from_rest_may_be_rough), cmocka_unit_test(robertsons_problem))
