/* Dense output, events and continued runs, for every family. */
#include "support/methods.h"
#include "support/problems.h"
#include "support/testing.h"

static const struct {
    const char *method;
    long steps; /* 0 for a tolerance */
} runs[] = {{"radau5", 0},
            {"radau9", 0},
            {"gauss6", 0},
            {"radau9", 200},
            {"obreshkov7", 0},
            {"obreshkov11", 0},
            {"hermite6", 0},
            {"hbrk6", 0},
            {"hbpc6", 0},
            {"ensemble4", 0},
            {"ensemble8", 0},
            {"dimsim5", 0},
            {"tsrk3:variant=local", 0},
            {"hbpc6", 200},
            {"hbrk6", 200},
            {"dimsim5", 200},
            {"ensemble6", 200}};

#define FOR_EACH_RUN(k) for (size_t k = 0; (k) < COUNT(runs); (k)++)

typedef struct sampling {
    double t, dense_error, step_error;
} sampling;

static int compare_with_sine(double t, const double *y, const imex_context *context)
{
    sampling *self = context->observer_data;
    for (int k = 0; k <= 7 && t != self->t; k++) {
        const double at = k == 7 ? t : self->t + (t - self->t) * k / 7;
        double value = NAN;
        assert_int_equal(imex_solver_interpolate(context->solver, at, &value), IMEX_OK);
        assert_true(isfinite(value));
        self->dense_error = worse(self->dense_error, fabs(value - sin(at)));
    }
    self->step_error = worse(self->step_error, fabs(y[0] - sin(t)));
    self->t = t;
    return IMEX_OK;
}

static sampling sample(const char *method, long steps, double stiffness)
{
    test_problem problem = {{1, NULL, prothero_robinson_rhs, stiffness}, 4, {0}};
    sampling result = {0};
    imex_options options = {.steps = steps, .atol = steps ? 0 : 1e-8};
    double quiet, y;
    const imex_report plain = attempt(method, &problem, options, &quiet);
    options.dense_output = 1;
    options.observer = compare_with_sine;
    options.observer_data = &result;
    const imex_report report = attempt(method, &problem, options, &y);
    require(report.status == IMEX_OK, "%s: %s", method, report.message);
    require(y == quiet && report.statistics.steps == plain.statistics.steps,
            "%s: the output changed the steps", method);
    return result;
}

TEST(dense_output_is_about_as_good_as_the_steps_however_stiff)
{
    FOR_EACH_RUN (k)
        for (int decade = 0; decade <= 9; decade += 3) {
            const sampling result = sample(runs[k].method, runs[k].steps, pow(10, decade));
            require(result.dense_error <=
                        fmax(10 * result.step_error, runs[k].steps ? 1e-10 : 2e-7),
                    "%s, stiffness 1e%d: %g between the steps, %g on them", runs[k].method, decade,
                    result.dense_error, result.step_error);
        }
}

TEST(dense_output_has_nearly_the_order_of_the_method)
{
    static const char *const methods[] = {"obreshkov5", "obreshkov7", "hermite6", "hbrk6",
                                          "hbpc6",      "dimsim4",    "ensemble5"};
    FOR_EACH_NAME (method, methods) {
        const long steps = imex_method_order(method_named(method)) > 5 ? 12 : 30;
        const double order =
            log2(sample(method, steps, 1).dense_error / sample(method, 2 * steps, 1).dense_error);
        require(order > imex_method_order(method_named(method)) - 1.3, "%s: order %g", method,
                order);
    }
}

#define GRAVITY 9.81
#define RESTITUTION 0.9

RHS(flight) { f[0] = y[1]; }

RHS(weight) { f[1] = constant(-GRAVITY); }

static int height_and_speed(double t, const double *y, double *values, const imex_context *context)
{
    (void)t, (void)context;
    values[0] = y[0];
    values[1] = y[1];
    return IMEX_OK;
}

static struct {
    int bounces, peaks;
    double times[4];
} record;

static int bounce(size_t event, double t, double *y, const imex_context *context)
{
    (void)context;
    record.peaks += event == 1;
    if (event == 0) {
        record.times[record.bounces < 3 ? record.bounces : 3] = t;
        record.bounces++;
        y[0] = 0;
        y[1] *= -RESTITUTION;
    }
    return IMEX_OK;
}

static imex_problem ball(imex_event_action *action)
{
    static series_problem definition = {2, flight, weight, 0};
    static const int falling[] = {-1, -1};
    imex_problem problem = problem_from(&definition);
    problem.event_count = 2;
    problem.events = height_and_speed;
    problem.event_directions = falling;
    problem.on_event = action;
    memset(&record, 0, sizeof record);
    return problem;
}

/* From height 1; the flights form a geometric series. */
static double bounce_time(int k)
{
    return sqrt(2 / GRAVITY) *
           (1 + 2 * RESTITUTION * (1 - pow(RESTITUTION, k)) / (1 - RESTITUTION));
}

TEST(a_ball_bounces_at_the_times_of_the_closed_form)
{
    FOR_EACH_RUN (k) {
        const imex_problem problem = ball(bounce);
        imex_report report;
        double y[] = {1, -1e-30};
        imex_solve(method_named(runs[k].method), &problem,
                   &(imex_options){.steps = runs[k].steps, .threads = 2, .report = &report}, 0, 2.1,
                   y);
        require(report.status == IMEX_OK, "%s: %s", runs[k].method, report.message);
        assert_int_equal(record.bounces, 3);
        assert_int_equal(record.peaks, 2);
        for (int b = 0; b < 3; b++)
            require_close(runs[k].method, record.times[b], bounce_time(b), 1e-9);
        require_close(runs[k].method, y[1],
                      pow(RESTITUTION, 3) * sqrt(2 * GRAVITY) - GRAVITY * (2.1 - bounce_time(2)),
                      1e-8);
    }
}

TEST(endless_bounces_end_in_an_error_and_not_below_the_floor)
{
    const imex_problem problem = ball(bounce);
    imex_report report;
    double y[] = {1, 0};
    imex_solve(method_named("obreshkov7"), &problem, &(imex_options){.report = &report}, 0, 20, y);
    require(report.status != IMEX_OK, "fell to %g after %d bounces", y[0], record.bounces);
    require_close("the last bounce", report.t, bounce_time(10000), 1e-6);
    require_close("height", y[0], 0, 1e-9);
}

TEST(an_event_stops_a_run_that_can_go_on)
{
    FOR_EACH_RUN (k) {
        const imex_problem problem = ball(NULL);
        imex_solver *solver;
        double y[] = {1, 2};
        imex_solver_create(&solver, method_named(runs[k].method), &problem,
                           &(imex_options){.steps = runs[k].steps});
        const imex_report *report = imex_solver_report(solver);
        assert_int_equal(imex_solver_start(solver, 0, 1, y), IMEX_OK);
        assert_int_equal(imex_solver_finish(solver, y), IMEX_EVENT);
        assert_int_equal(report->event, 1);
        require_close("peak", report->t, 2 / GRAVITY, 1e-10);
        assert_int_equal(imex_solver_finish(solver, y), IMEX_EVENT);
        assert_int_equal(report->event, 0);
        require_close("floor", report->t, (2 + sqrt(4 + 2 * GRAVITY)) / GRAVITY, 1e-10);
        assert_int_equal(imex_solver_finish(solver, y), IMEX_OK);
        require_close("end", y[0], 3 - GRAVITY / 2, 1e-9);
        imex_solver_destroy(solver);
    }
}

TEST(a_run_can_be_extended_and_restarted)
{
    series_problem definition = {1, NULL, linear_rhs, -1};
    const imex_problem problem = problem_from(&definition);
    FOR_EACH_RUN (k) {
        imex_solver *solver;
        double ends[2], y = NAN;
        imex_solver_create(&solver, method_named(runs[k].method), &problem,
                           &(imex_options){.steps = runs[k].steps, .dense_output = 1});
        for (int again = 0; again < 2; again++) {
            assert_int_equal(imex_solver_start(solver, 0, 1, &(double){1}), IMEX_OK);
            for (int t = 1; t <= 3; t++) {
                assert_int_equal(imex_solver_extend(solver, t), IMEX_OK);
                assert_int_equal(imex_solver_finish(solver, &ends[again]), IMEX_OK);
                require_close(runs[k].method, ends[again], exp(-t), 1e-8);
            }
        }
        assert_true(ends[0] == ends[1]);
        assert_int_equal(imex_solver_interpolate(solver, 0.5, &y), IMEX_BAD_ARGUMENT);
        assert_int_equal(imex_solver_extend(solver, 2), IMEX_BAD_ARGUMENT);
        imex_solver_destroy(solver);
    }
}

RUN_TESTS(cmocka_unit_test(dense_output_is_about_as_good_as_the_steps_however_stiff),
          cmocka_unit_test(dense_output_has_nearly_the_order_of_the_method),
          cmocka_unit_test(a_ball_bounces_at_the_times_of_the_closed_form),
          cmocka_unit_test(endless_bounces_end_in_an_error_and_not_below_the_floor),
          cmocka_unit_test(an_event_stops_a_run_that_can_go_on),
          cmocka_unit_test(a_run_can_be_extended_and_restarted))
