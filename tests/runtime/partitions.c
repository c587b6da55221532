#include "support/methods.h"
#include "support/ring.h"
#include "support/testing.h"

#include <sched.h>
#include <stdatomic.h>
#include <time.h>

enum { N = RING_POINTS, LORENZ = 40 };

static const char *const methods[] = {"tsrk3", "tsrk3:variant=local", "tsrk4:variant=local",
                                      "tsrk4"};

static int lorenz(double t, const double *y, double *f, const imex_context *context)
{
    (void)context;
    for (int j = 0; j < LORENZ; j++)
        f[j] =
            -y[(j + LORENZ - 1) % LORENZ] * (y[(j + LORENZ - 2) % LORENZ] - y[(j + 1) % LORENZ]) -
            y[j] + 8 + 4 * cos(4 * M_PI * t);
    return IMEX_OK;
}

static void solve_lorenz(double *y, const char *method, long steps, int blocks)
{
    for (int j = 0; j < LORENZ; j++)
        y[j] = -2 + 4.0 / 39 * j;
    assert_int_equal(imex_solve(method_named(method),
                                &(imex_problem){.size = LORENZ, .implicit_rhs = lorenz},
                                &(imex_options){.steps = steps, .blocks = blocks}, 0, 1.5, y),
                     IMEX_OK);
}

static double distance(const double *x, const double *y, size_t n)
{
    double norm = 0;
    for (size_t i = 0; i < n; i++)
        norm = hypot(norm, x[i] - y[i]);
    return norm;
}

/* Section 6.1 of Tranquilli, Ricketson, Haut and Hittinger; the errors are from a separate
 * implementation with exact starting values. */
TEST(lorenz_96_has_the_known_errors)
{
    static const double errors[2][3] = {{1.09e-3, 1.34e-4, 1.64e-5}, {6.59e-3, 8.43e-4, 1.06e-4}};
    double exact[LORENZ], y[LORENZ];
    solve_lorenz(exact, "ensemble6", 2000, 0);
    for (int variant = 0; variant < 2; variant++)
        for (int k = 0; k < 3; k++) {
            solve_lorenz(y, methods[variant], 200 << k, 2);
            require_close(methods[variant], distance(y, exact, LORENZ) / errors[variant][k], 1,
                          0.05);
        }
}

typedef struct split_ring {
    arc arcs[MOST_ARCS];
    imex_partition partitions[MOST_ARCS];
    imex_problem problem;
} split_ring;

static void split(split_ring *ring, int count)
{
    for (int k = 0; k < count; k++) {
        ring->arcs[k] = ring_arc(k, count);
        ring->partitions[k] = ring_partition(&ring->arcs[k]);
    }
    ring->problem =
        (imex_problem){.size = N, .partitions = ring->partitions, .partition_count = (size_t)count};
}

static imex_report run(double *y, const char *method, const imex_problem *problem,
                       imex_options options, double t1)
{
    imex_report report;
    const arc whole = ring_arc(0, 1);
    options.report = &report;
    ring_start(&whole, y);
    imex_solve(method_named(method), problem, &options, 0, t1, y);
    return report;
}

static void solve(double *y, const char *method, const imex_problem *problem, imex_options options,
                  double t1)
{
    const imex_report report = run(y, method, problem, options, t1);
    require(report.status == IMEX_OK && report.t == t1 && report.statistics.steps == options.steps,
            "%s: %s", method, report.message);
}

static void solve_closely(double *y, double t1)
{
    arc whole = ring_arc(0, 1);
    const imex_problem problem = ring_problem(&whole);
    solve(y, "hbrk8", &problem, (imex_options){.steps = 60}, t1);
}

TEST(every_table_has_its_order_on_any_partitions)
{
    static const char *const all[] = {"tsrk2",
                                      "tsrk3",
                                      "tsrk3:variant=local",
                                      "tsrk3:table=designed",
                                      "tsrk3:variant=local,table=designed",
                                      "tsrk4",
                                      "tsrk4:variant=local",
                                      "tsrk3:variant=local,nodes=1:-1/2:1/3,theta=1/4,lambda=1/3",
                                      "tsrk5"};
    double exact[N], coarse[N], fine[N];
    solve_closely(exact, 1);
    FOR_EACH_NAME (method, all)
        for (int count = 1; count <= MOST_ARCS; count += 5) {
            split_ring ring;
            split(&ring, count);
            solve(coarse, method, &ring.problem, (imex_options){.steps = 150}, 1);
            solve(fine, method, &ring.problem, (imex_options){.steps = 300}, 1);
            require_close(method, log2(distance(coarse, exact, N) / distance(fine, exact, N)),
                          method[4] - '0', 0.3);
        }
}

TEST(threads_and_single_steps_change_no_bit_and_blocks_agree)
{
    arc whole = ring_arc(0, 1);
    imex_problem ordinary = ring_problem(&whole);
    split_ring ring;
    split(&ring, 5);
    FOR_EACH_NAME (method, methods) {
        double one[N], y[N];
        solve(one, method, &ring.problem, (imex_options){.steps = 300}, 2);
        for (int threads = 2; threads <= 6; threads++) {
            solve(y, method, &ring.problem, (imex_options){.steps = 300, .threads = threads}, 2);
            assert_memory_equal(y, one, sizeof y);
        }
        imex_solver *solver = NULL;
        ring_start(&whole, y);
        imex_solver_create(&solver, method_named(method), &ring.problem,
                           &(imex_options){.steps = 300, .threads = 2});
        for (imex_solver_start(solver, 0, 2, y); !imex_solver_is_finished(solver);)
            assert_int_equal(imex_solver_step(solver, y), IMEX_OK);
        assert_memory_equal(y, one, sizeof y);
        imex_solver_destroy(solver);
        ordinary.matrix.kind = ordinary.matrix.kind == IMEX_DENSE ? IMEX_GMRES : IMEX_DENSE;
        solve(y, method, &ordinary, (imex_options){.steps = 300, .threads = 2, .blocks = 5}, 2);
        require_close(method, distance(y, one, N), 0, 1e-12);
    }
}

/* Partition 1 will not finish a stage until partition 0 has begun the next. */
typedef struct race {
    atomic_long calls[2];
    long overtaken;
} race;

static race *the_race;

static int racing(double t, const double *y, double *f, const imex_context *context)
{
    const int own = context->worker;
    const long call = t > 0.2 && t < 0.8 ? atomic_fetch_add(&the_race->calls[own], 1) + 1 : 0;
    for (const time_t began = time(NULL); own == 1 && call > 0 && call < 50 &&
                                          time(NULL) < began + 3 && the_race->overtaken + 1 == call;
         sched_yield())
        the_race->overtaken += atomic_load(&the_race->calls[0]) > call;
    f[0] = context->ghosts[0] - y[0];
    return IMEX_OK;
}

TEST(a_partition_runs_a_stage_ahead_of_its_neighbour)
{
    race seen = {0};
    the_race = &seen;
    const imex_partition partitions[] = {{1, 1, (const size_t[]){1}, .rhs = racing},
                                         {1, 1, (const size_t[]){0}, .rhs = racing}};
    double y[] = {1, 0};
    assert_int_equal(
        imex_solve(method_named("tsrk3"),
                   &(imex_problem){.size = 2, .partitions = partitions, .partition_count = 2},
                   &(imex_options){.steps = 100, .threads = 2}, 0, 1, y),
        IMEX_OK);
    assert_int_equal(seen.overtaken, 49);
    require_close("y", y[0], (1 + exp(-2)) / 2, 1e-6);
}

TEST(a_failure_in_one_partition_ends_all_with_a_good_state)
{
    FOR_EACH_NAME (method, methods)
        for (int trial = 0; trial < 6; trial++) {
            split_ring ring;
            double y[N], exact[N];
            split(&ring, 4);
            ring.arcs[2].fails_after = 0.6;
            ring.arcs[2].answer = trial % 2 ? IMEX_STOP : IMEX_OK;
            const imex_report report =
                run(y, method, &ring.problem,
                    (imex_options){.steps = 1000, .threads = 1 + trial / 2}, 1);
            assert_int_equal(report.status, trial % 2 ? IMEX_STOP : IMEX_NOT_FINITE);
            require_text(report.message, "partition 2");
            require(report.t <= 0.6 && report.t > 0.47, "%g", report.t);
            solve_closely(exact, report.t);
            require_close(method, distance(y, exact, N), 0, 1e-7);
        }
}

static int crossing(double t, const double *y, double *values, const imex_context *context)
{
    (void)t, (void)context;
    values[0] = y[N / 2] - 0.3;
    return IMEX_OK;
}

TEST(events_and_dense_output_work_on_partitions)
{
    FOR_EACH_NAME (method, methods) {
        split_ring ring;
        double y[N], exact[N];
        split(&ring, 3);
        ring.problem.events = crossing;
        ring.problem.event_count = 1;
        const imex_report report =
            run(y, method, &ring.problem, (imex_options){.steps = 400, .threads = 2}, 2);
        require(report.status == IMEX_EVENT, "%s", report.message);
        solve_closely(exact, report.t);
        require_close(method, exact[N / 2], 0.3, 1e-6);
        require_close(method, distance(y, exact, N), 0, 1e-5);
    }
}

/* y' = -1e6 (y - cos t) - sin t + ghost - cos t, whose solution is cos t in both partitions. */
static int stiff_inside(double t, const double *y, double *f, const imex_context *context)
{
    f[0] = -1e6 * (y[0] - cos(t)) - sin(t) + context->ghosts[0] - cos(t);
    return IMEX_OK;
}

TEST(the_local_variant_starts_and_runs_on_stiff_partitions)
{
    for (int is_linear = 0; is_linear < 2; is_linear++) {
        const imex_partition partitions[] = {
            {1, 1, (const size_t[]){1}, stiff_inside, .is_linear = is_linear},
            {1, 1, (const size_t[]){0}, stiff_inside, .is_linear = is_linear}};
        const imex_problem problem = {.size = 2, .partitions = partitions, .partition_count = 2};
        double errors[2];
        for (int k = 0; k < 2; k++) {
            double y[] = {1, 1};
            imex_report report;
            imex_solve(method_named("tsrk3:variant=local"), &problem,
                       &(imex_options){.steps = 50 << k, .report = &report}, 0, 1, y);
            require(report.status == IMEX_OK && report.statistics.start_steps < 20, "%s",
                    report.message);
            errors[k] = fabs(y[1] - cos(1));
        }
        require(errors[0] < 1e-4 && errors[1] < errors[0] / 4, "below the stage order: %g, %g",
                errors[0], errors[1]);
    }
}

static void require_refusal(const char *method, const imex_problem *problem, int blocks,
                            const char *message)
{
    double y[N];
    const imex_report report =
        run(y, method, problem, (imex_options){.steps = 9, .blocks = blocks}, 1);
    assert_int_equal(report.status, IMEX_BAD_ARGUMENT);
    require_text(report.message, message);
}

TEST(faulty_partitions_are_named)
{
    split_ring ring;
    split(&ring, 3);
    require_refusal("ensemble4", &ring.problem, 0, "needs a partitioned method");
    require_refusal("tsrk3", &ring.problem, 2, "options.blocks");
    ring.arcs[1].ghosts[1] = N;
    require_refusal("tsrk3", &ring.problem, 0,
                    "ghost 1 of partition 1 is value 24, which is beyond the last");
    ring.arcs[1].ghosts[1] = 9;
    require_refusal("tsrk3", &ring.problem, 0, "which is its own");
    ring.partitions[0].size++;
    require_refusal("tsrk3", &ring.problem, 0, "the sum of its partitions' sizes");
}

RUN_TESTS(cmocka_unit_test(lorenz_96_has_the_known_errors),
          cmocka_unit_test(every_table_has_its_order_on_any_partitions),
          cmocka_unit_test(threads_and_single_steps_change_no_bit_and_blocks_agree),
          cmocka_unit_test(a_partition_runs_a_stage_ahead_of_its_neighbour),
          cmocka_unit_test(a_failure_in_one_partition_ends_all_with_a_good_state),
          cmocka_unit_test(events_and_dense_output_work_on_partitions),
          cmocka_unit_test(the_local_variant_starts_and_runs_on_stiff_partitions),
          cmocka_unit_test(faulty_partitions_are_named))
