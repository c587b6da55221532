/* What step control adds to the parallel families: held and delayed steps, and the same bits. */
#include "support/methods.h"
#include "support/problems.h"
#include "support/ring.h"
#include "support/testing.h"

#include <stdatomic.h>
#include <time.h>

static const char *const methods[] = {
    "ensemble8", "ensemble4", "dimsim5", "hbpc8", "hbpc6:variant=pipelined", "tsrk3:variant=local"};

/* Through its first jump, which costs rejections. */
static test_problem jumping(void)
{
    test_problem problem = van_der_pol(1e-2);
    problem.t1 = 1.2;
    return problem;
}

static imex_report succeed(const char *method, test_problem *problem, imex_options options,
                           double *y)
{
    const imex_report report = attempt(method, problem, options, y);
    require(report.status == IMEX_OK, "%s: %s", method, report.message);
    return report;
}

TEST(the_error_follows_the_tolerance)
{
    test_problem problem = power_law();
    FOR_EACH_NAME (method, methods)
        for (int digits = 3; digits <= 10; digits++) {
            double y;
            succeed(method, &problem, (imex_options){.rtol = pow(10, -digits)}, &y);
            require_close(method, y / power_law_solution(problem.t1), 1, 30 * pow(10, -digits));
        }
}

static int look(double t, const double *y, const imex_context *context)
{
    (void)t, (void)y;
    return ++*(int *)context->observer_data % 37 ? IMEX_OK : IMEX_STOP;
}

/* Stopped again and again by its observer, and with single steps in between. */
static imex_statistics solve_in_pieces(const char *method, const imex_problem *problem,
                                       imex_options options, double t1, double *y)
{
    imex_solver *solver = NULL;
    int looks = 0;
    options.observer = look;
    options.observer_data = &looks;
    imex_solver_create(&solver, method_named(method), problem, &options);
    imex_solver_start(solver, 0, t1, y);
    for (int call = 0; !imex_solver_is_finished(solver); call++) {
        const imex_status status = (call % 3 ? imex_solver_step : imex_solver_finish)(solver, y);
        require(status == IMEX_OK || status == IMEX_STOP, "%s: %s", method,
                imex_solver_report(solver)->message);
    }
    const imex_statistics counts = imex_solver_report(solver)->statistics;
    imex_solver_destroy(solver);
    return counts;
}

TEST(threads_and_pauses_change_no_bit_though_steps_are_rejected)
{
    test_problem problem = jumping();
    const imex_problem wrapped = problem_from(&problem.definition);
    FOR_EACH_NAME (method, methods) {
        imex_options options = {
            .rtol = 1e-4, .first_step_size = 0.1, .blocks = method[0] == 't' ? 2 : 0};
        double alone[2], y[2];
        const imex_statistics expected = succeed(method, &problem, options, alone).statistics;
        require(expected.rejected > 0, "%s rejects no step", method);
        for (options.threads = 2; options.threads <= 5; options.threads++) {
            memcpy(y, problem.y0, sizeof y);
            const imex_statistics counts =
                options.threads % 2 ? solve_in_pieces(method, &wrapped, options, problem.t1, y)
                                    : succeed(method, &problem, options, y).statistics;
            require(y[0] == alone[0] && y[1] == alone[1] && counts.steps == expected.steps &&
                        counts.rejected == expected.rejected,
                    "%s on %d threads", method, options.threads);
        }
    }
}

TEST(a_pipeline_takes_few_more_steps_than_serial_sweeps)
{
    static const char *const pipelines[] = {"hbpc8", "hbpc8:variant=pipelined"};
    test_problem problems[] = {jumping(), pareschi_russo(1e-3), robertson(10)};
    double y[3];
    FOR_EACH_NAME (method, pipelines)
        for (size_t p = 0; p < COUNT(problems); p++) {
            const imex_options options = {.rtol = 1e-7};
            const long serial =
                succeed("hbpc8:variant=serial", &problems[p], options, y).statistics.steps;
            assert_in_range(succeed(method, &problems[p], options, y).statistics.steps, 1,
                            serial * 3 / 2);
        }
}

typedef struct overtaking {
    _Atomic double latest; /* the time of any call of f */

    int overtaken;
} overtaking;

static int noted_decay(double t, const double *y, double *f, const imex_context *context)
{
    overtaking *race = context->user;
    if (t > race->latest)
        race->latest = t;
    f[0] = -y[0];
    return IMEX_OK;
}

/* The last sweep's thread waits here, so the other one can only be running later steps. */
static int await_later_step(double t, const double *y, const imex_context *context)
{
    overtaking *race = context->user;
    (void)y;
    for (int waits = 0; t > 1 && t < 2 && race->latest <= t && waits < 10000; waits++)
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    race->overtaken += t > 1 && t < 2 && race->latest > t;
    return IMEX_OK;
}

TEST(early_sweeps_run_ahead_of_the_estimate)
{
    overtaking race = {0};
    double y = 1;
    const imex_options options = {.rtol = 1e-6, .threads = 2, .observer = await_later_step};
    imex_solve(method_named("hbpc3:derivatives=1,sweeps=3"),
               &(imex_problem){.size = 1, .explicit_rhs = noted_decay, .user = &race}, &options, 0,
               3, &y);
    require_close("decay", y, exp(-3), 1e-6);
    assert_true(race.overtaken > 10);
}

TEST(stages_share_a_jacobian_and_factors_that_last_for_several_steps)
{
    static const char *const sharing[] = {"ensemble6", "dimsim5"};
    test_problem problem = jumping();
    double y[2];
    FOR_EACH_NAME (method, sharing) {
        const imex_statistics counts =
            succeed(method, &problem, (imex_options){.rtol = 1e-7}, y).statistics;
        assert_in_range(counts.factorisations, 1, counts.steps / 2);
        assert_in_range(counts.jacobians, 1, counts.factorisations * 3 / 4);
        assert_in_range(counts.start_solves, 1, counts.linear_solves / 10);
    }
}

/* Each extension ends between two steps of the size wanted, so h changes all the time. The
 * first step is tiny, since the start is no more accurate than the tolerance. */
static double error_of_changing_steps(const char *method, double h)
{
    arc arcs[3], whole = ring_arc(0, 1);
    imex_partition partitions[3];
    imex_problem problem = ring_problem(&whole);
    double exact[RING_POINTS], y[RING_POINTS], error = 0;
    ring_start(&whole, exact);
    ring_start(&whole, y);
    imex_solve(method_named("hbrk8"), &problem, &(imex_options){.steps = 60}, 0, 1, exact);
    for (int k = 0; k < 3; k++) {
        arcs[k] = ring_arc(k, 3);
        partitions[k] = ring_partition(&arcs[k]);
    }
    if (method[0] == 't')
        problem =
            (imex_problem){.size = RING_POINTS, .partitions = partitions, .partition_count = 3};
    imex_solver *solver = NULL;
    imex_solver_create(
        &solver, method_named(method), &problem,
        &(imex_options){.rtol = 1e-11, .atol = 1, .first_step_size = h / 1000, .max_step_size = h});
    imex_solver_start(solver, 0, 1, y);
    for (double t = 0; t < 1;) {
        t = t + 20 * h > 1 ? 1 : t + 12.3 * h;
        imex_solver_extend(solver, t);
        assert_int_equal(imex_solver_finish(solver, y), IMEX_OK);
    }
    imex_solver_destroy(solver);
    for (int i = 0; i < RING_POINTS; i++)
        error = worse(error, fabs(y[i] - exact[i]));
    return error;
}

TEST(changes_of_step_keep_the_order)
{
    static const char *const held[] = {"ensemble3", "dimsim3", "tsrk3", "tsrk3:variant=local",
                                       "tsrk4"};
    FOR_EACH_NAME (method, held) {
        const double order = log2(error_of_changing_steps(method, 1.0 / 800) /
                                  error_of_changing_steps(method, 1.0 / 1600));
        require(order > imex_method_order(method_named(method)) - 0.3, "%s: order %g", method,
                order);
    }
}

static int front(double t, const double *y, double *f, const imex_context *context)
{
    (void)y;
    f[0] = 2 + tanh(1e3 * (t - *(const double *)context->user));
    return IMEX_OK;
}

/* Behind the front f is constant, so h grows as fast as it may. */
TEST(growing_steps_do_not_reach_back_into_a_front)
{
    static const char *const reaching[] = {"ensemble7", "ensemble8", "dimsim5"};
    FOR_EACH_NAME (method, reaching)
        for (int k = 0; k < 30; k++) {
            double place = 0.5 + k / 30.0, y = 0;
            const imex_problem problem = {.size = 1, .explicit_rhs = front, .user = &place};
            const imex_options options = {.rtol = pow(10, -4 - k % 6)};
            assert_int_equal(imex_solve(method_named(method), &problem, &options, 0, 2, &y),
                             IMEX_OK);
            require_close(method, y / (6 - 2 * place), 1, options.rtol);
        }
}

RHS(wave) { f[0] = cosine(scaled(20, t)); }

TEST(fixed_steps_that_are_far_too_long_show_in_the_report)
{
    static const char *const all[] = {"ensemble4", "dimsim3",  "hbpc4",     "tsrk3",
                                      "hbrk4",     "hermite4", "obreshkov5"};
    test_problem problem = {{1, wave, NULL, 0}, 10, {0}};
    double y;
    FOR_EACH_NAME (method, all) {
        const double coarse = solve(method, &problem, 45, &y).step_error,
                     fine = solve(method, &problem, 4500, &y).step_error;
        require(coarse > IMEX_LARGE_STEP_ERROR && fine > 0 && fine < 1e-3 * IMEX_LARGE_STEP_ERROR,
                "%s: %g and %g", method, coarse, fine);
    }
}

RUN_TESTS(cmocka_unit_test(the_error_follows_the_tolerance),
          cmocka_unit_test(threads_and_pauses_change_no_bit_though_steps_are_rejected),
          cmocka_unit_test(a_pipeline_takes_few_more_steps_than_serial_sweeps),
          cmocka_unit_test(early_sweeps_run_ahead_of_the_estimate),
          cmocka_unit_test(stages_share_a_jacobian_and_factors_that_last_for_several_steps),
          cmocka_unit_test(changes_of_step_keep_the_order),
          cmocka_unit_test(growing_steps_do_not_reach_back_into_a_front),
          cmocka_unit_test(fixed_steps_that_are_far_too_long_show_in_the_report))
