/* Radau IIA and Gauss from f alone: what the tests of every kernel shape do not ask. */
#include "support/methods.h"
#include "support/problems.h"
#include "support/testing.h"

#include <stdio.h>

#define CALLBACK(name)                                                                             \
    static int name(__attribute__((unused)) double t, __attribute__((unused)) const double *y,     \
                    double *f, __attribute__((unused)) const imex_context *context)

static const char *const radau[] = {"radau5", "radau9"};
static const char *const both[] = {"radau5", "radau7", "radau9", "gauss4", "gauss6"};

static imex_statistics run(const char *method, imex_problem problem, imex_options options,
                           double t1, double *y)
{
    imex_report report;
    options.report = &report;
    require(!imex_solve(method_named(method), &problem, &options, 0, t1, y), "%s: %s", method,
            report.message);
    return report.statistics;
}

TEST(a_step_is_a_pade_approximant)
{
    static const char *const methods[] = {"radau1", "gauss2", "gauss4", "radau5",
                                          "gauss6", "radau7", "radau9"};
    FOR_EACH_NAME (method, methods)
        for (int decade = 0; decade <= 9; decade += 3) {
            const int order = imex_method_order(method_named(method));
            test_problem problem = {{1, NULL, linear_rhs, -0.7 * pow(10, decade)}, 1, {1}};
            double y;
            solve(method, &problem, 1, &y);
            require_close(
                method, y,
                pade_approximant(order / 2, (order + 1) / 2, problem.definition.parameter), 1e-13);
        }
}

CALLBACK(hires)
{
    f[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
    f[1] = 1.71 * y[0] - 8.75 * y[1];
    f[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
    f[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
    f[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
    f[5] = -280 * y[5] * y[7] + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
    f[6] = 280 * y[5] * y[7] - 1.81 * y[6];
    f[7] = -f[6];
    return IMEX_OK;
}

CALLBACK(rober)
{
    f[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
    f[2] = 3e7 * y[1] * y[1];
    f[1] = -f[0] - f[2];
    return IMEX_OK;
}

CALLBACK(orego)
{
    f[0] = 77.27 * (y[1] + y[0] * (1 - 8.375e-6 * y[0] - y[1]));
    f[1] = (y[2] - (1 + y[0]) * y[1]) / 77.27;
    f[2] = 0.161 * (y[0] - y[2]);
    return IMEX_OK;
}

CALLBACK(vdpol)
{
    f[0] = y[1];
    f[1] = ((1 - y[0] * y[0]) * y[1] - y[0]) / 1e-6;
    return IMEX_OK;
}

typedef struct published {
    const char *name;
    imex_problem problem;
    double y0[8], t1, atol_share, solution[8];
} published;

static void read_solution(published *self)
{
    char line[1024] = "", *next = line + strlen(self->name);
    FILE *table = fopen(TEST_SOURCE "/model/test_set/solutions.tsv", "r");
    require(table, "the test set's solutions are missing");
    while (strncmp(line, self->name, strlen(self->name)) != 0)
        require(fgets(line, sizeof line, table), "no solution for %s", self->name);
    assert_int_equal(fclose(table), 0);
    self->t1 = strtod(next, &next);
    self->atol_share = strtod(next, &next);
    (void)strtod(next, &next);
    for (size_t i = 0; i < self->problem.size; i++)
        self->solution[i] = strtod(next, &next);
}

/* The factor is that of docs/methods.md. Counts show that the guess serves, and that J is kept. */
static void require_error_to_follow(const char *method, const published *task)
{
    imex_statistics total = {0};
    for (int digits = 3; digits <= 10; digits++) {
        const double rtol = pow(10, -digits);
        double y[8];
        memcpy(y, task->y0, sizeof y);
        const imex_options options = {.rtol = rtol, .atol = task->atol_share * rtol};
        const imex_statistics work = run(method, task->problem, options, task->t1, y);
        for (size_t i = 0; i < task->problem.size; i++)
            require(fabs(y[i] / task->solution[i] - 1) <= 2 * rtol, "%s on %s at %g: off by %g",
                    method, task->name, rtol, y[i] / task->solution[i] - 1);
        total.steps += work.steps;
        total.rejected += work.rejected;
        total.newton_iterations += work.newton_iterations;
        total.jacobians += work.jacobians;
    }
    require(10 * total.rejected <= total.steps && total.newton_iterations <= 6 * total.steps &&
                total.jacobians < total.steps,
            "%s on %s: %ld steps, %ld rejected, %ld iterations, %ld Jacobians", method, task->name,
            total.steps, total.rejected, total.newton_iterations, total.jacobians);
}

TEST(the_error_follows_the_tolerance_on_the_test_set)
{
    published tasks[] = {
        {"hires", {.size = 8, .implicit_rhs = hires}, .y0 = {1, 0, 0, 0, 0, 0, 0, 0.0057}},
        {"rober", {.size = 3, .implicit_rhs = rober}, .y0 = {1, 0, 0}},
        {"orego", {.size = 3, .implicit_rhs = orego}, .y0 = {1, 2, 3}},
        {"vdpol", {.size = 2, .implicit_rhs = vdpol}, .y0 = {2, 0}}};
    for (published *task = tasks; task < tasks + COUNT(tasks); task++) {
        read_solution(task);
        FOR_EACH_NAME (method, radau)
            require_error_to_follow(method, task);
    }
}

static int note_gap_to_sine(double t, const double *y, const imex_context *context)
{
    double *worst = context->observer_data;
    *worst = worse(*worst, fabs(y[0] - sin(t)));
    return IMEX_OK;
}

/* Here the order falls to that of the stages, so a tolerance that is loosened for superconvergence,
 * as that of Hairer and Wanner's code is, would be missed. */
TEST(every_step_meets_the_tolerance_at_any_stiffness)
{
    FOR_EACH_NAME (method, both)
        for (int decade = 0; decade <= 8; decade++)
            for (int digits = 4; digits <= 10; digits += 3) {
                test_problem problem = {{1, NULL, prothero_robinson_rhs, pow(10, decade)}, 10, {0}};
                double y, worst = 0, tolerance = pow(10, -digits);
                const imex_options options = {.rtol = tolerance,
                                              .atol = tolerance,
                                              .observer = note_gap_to_sine,
                                              .observer_data = &worst};
                assert_int_equal(attempt(method, &problem, options, &y).status, IMEX_OK);
                require(worst <= 3 * tolerance, "%s, stiffness 1e%d, tolerance %g: %g", method,
                        decade, tolerance, worst);
            }
}

CALLBACK(ripple)
{
    f[0] = 1 + 1e-4 * cos(50 * t);
    return IMEX_OK;
}

CALLBACK(kink)
{
    f[0] = fabs(t - *(const double *)context->user);
    return IMEX_OK;
}

CALLBACK(jump)
{
    f[0] = t > *(const double *)context->user;
    return IMEX_OK;
}

/* Nor is there superconvergence until f is smooth and resolved. */
TEST(the_estimate_is_not_discounted_where_f_is_rough)
{
    uint64_t seed = 15;
    FOR_EACH_NAME (method, both)
        for (int trial = 0; trial < 80; trial++) {
            double at = 1 + 0.9 * random_real(&seed), tolerance = pow(10, -3 - trial % 8);
            imex_rhs *const sides[] = {ripple, kink, jump};
            const double exact[] = {2 + 2e-6 * sin(100), (at * at + (2 - at) * (2 - at)) / 2,
                                    2 - at};
            for (size_t k = 0; k < COUNT(sides); k++) {
                double y = 0;
                run(method, (imex_problem){.size = 1, .implicit_rhs = sides[k], .user = &at},
                    (imex_options){.rtol = tolerance, .atol = tolerance}, 2, &y);
                require(fabs(y - exact[k]) <= 10 * tolerance, "%s, case %zu at %.17g and %g: %g",
                        method, k, at, tolerance, y - exact[k]);
            }
        }
}

CALLBACK(kepler)
{
    const double cube = pow(hypot(y[0], y[1]), 3);
    f[0] = y[2];
    f[1] = y[3];
    f[2] = -y[0] / cube;
    f[3] = -y[1] / cube;
    return IMEX_OK;
}

TEST(gauss_keeps_the_angular_momentum)
{
    static const char *const methods[] = {"gauss2", "gauss4", "gauss6"};
    FOR_EACH_NAME (method, methods) {
        double y[] = {0.5, 0, 0, sqrt(3)};
        run(method, (imex_problem){.size = 4, .implicit_rhs = kepler}, (imex_options){.steps = 500},
            50, y);
        require_close(method, y[0] * y[3] - y[1] * y[2], sqrt(3) / 2, 1e-12);
    }
}

CALLBACK(removable)
{
    f[0] = sin(t) / t;
    return IMEX_OK;
}

/* No node is at 0. Si(1) is 1 - 1/18 + 1/600 - ... */
TEST(fixed_steps_need_no_value_of_f_at_the_start)
{
    FOR_EACH_NAME (method, both) {
        double y = 0;
        run(method, (imex_problem){.size = 1, .explicit_rhs = removable},
            (imex_options){.steps = 40}, 1, &y);
        require_close(method, y, 0.9460830704, 1e-10);
    }
}

RUN_TESTS(cmocka_unit_test(a_step_is_a_pade_approximant),
          cmocka_unit_test(the_error_follows_the_tolerance_on_the_test_set),
          cmocka_unit_test(every_step_meets_the_tolerance_at_any_stiffness),
          cmocka_unit_test(the_estimate_is_not_discounted_where_f_is_rough),
          cmocka_unit_test(gauss_keeps_the_angular_momentum),
          cmocka_unit_test(fixed_steps_need_no_value_of_f_at_the_start))
