/* Also built with ThreadSanitizer. */
#include "support/allen_cahn.h"
#include "support/methods.h"
#include "support/problems.h"
#include "support/random_system.h"
#include "support/stencils.h"
#include "support/testing.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

enum { STEPS = 60, MOST_THREADS = 64 };

static const char *const methods[] = {
    "hbpc8",
    "hbpc6:variant=pipelined",
    "hbpc8:variant=low",
    "hbpc8:sweeps=1",
    "hbpc4:nodes=1/4:3/4",
    "hermite6",
    "hbrk6",
    "ensemble6",
    "dimsim3",
};
static const int thread_counts[] = {2, 3, 8, MOST_THREADS};

static struct {
    double t[STEPS + 1], y[STEPS + 1][2];
    int count, stop_at;
    pthread_t thread;
    bool left_thread;
} seen;

static int record(double t, const double *y, const imex_context *context)
{
    seen.left_thread |= !pthread_equal(pthread_self(), seen.thread) || context->worker != 0;
    seen.t[seen.count] = t;
    memcpy(seen.y[seen.count++], y, sizeof seen.y[0]);
    return seen.count == seen.stop_at ? IMEX_STOP : IMEX_OK;
}

static imex_options watched(int threads, int stop_at)
{
    memset(&seen, 0, sizeof seen);
    seen.thread = pthread_self();
    seen.stop_at = stop_at;
    return (imex_options){.steps = STEPS, .threads = threads, .observer = record};
}

TEST(any_thread_count_gives_the_same_bits_at_every_step)
{
    test_problem problems[] = {forced(), van_der_pol(1e-3)};
    FOR_EACH_NAME (method, methods)
        for (size_t p = 0; p < COUNT(problems); p++) {
            double y[2], path[STEPS + 1][2];
            const imex_report alone = attempt(method, &problems[p], watched(1, 0), y);
            assert_int_equal(alone.status, IMEX_OK);
            memcpy(path, seen.y, sizeof path);
            for (size_t k = 0; k < COUNT(thread_counts); k++) {
                const imex_report report =
                    attempt(method, &problems[p], watched(thread_counts[k], 0), y);
                assert_memory_equal(seen.y, path, sizeof path);
                assert_memory_equal(y, path[STEPS], sizeof y);
                assert_memory_equal(&report.statistics, &alone.statistics, sizeof alone.statistics);
                assert_false(seen.left_thread);
            }
        }
}

TEST(many_more_threads_than_cores_finish)
{
    test_problem problem = pareschi_russo(1);
    double alone[2], crowded[2];
    solve("hbpc8:sweeps=71", &problem, 50, alone);
    attempt("hbpc8:sweeps=71", &problem, (imex_options){.steps = 50, .threads = MOST_THREADS},
            crowded);
    assert_memory_equal(crowded, alone, sizeof alone);
}

RHS(fails_late) { f[0] = t.c[0] > parameter ? constant(NAN) : scaled(-1, y[0]); }

RHS(second_state) { f[1] = y[0]; }

TEST(a_failure_leaves_the_same_state_whoever_meets_it)
{
    uint64_t seed = 3;
    FOR_EACH_NAME (method, methods)
        for (size_t k = 0; k < COUNT(thread_counts); k++) {
            const double bad = 0.5 + 0.45 * random_real(&seed);
            test_problem problem = {{2, second_state, fails_late, bad}, 1, {1, 0}};
            double alone[2], y[2];
            const imex_report expected = attempt(method, &problem, watched(1, 0), alone);
            const imex_report report = attempt(method, &problem, watched(thread_counts[k], 0), y);
            assert_int_equal(report.status, IMEX_NOT_FINITE);
            assert_string_equal(report.message, expected.message);
            assert_memory_equal(y, alone, sizeof y);
            assert_true(report.t == expected.t && report.t == seen.t[seen.count - 1]);
            assert_true(report.t <= bad && report.t > bad - 1.0 / STEPS);
            require_close(method, y[0], exp(-report.t), 1e-4);
        }
}

TEST(a_run_that_the_observer_stopped_goes_on_unchanged)
{
    test_problem definition = forced();
    const imex_problem problem = problem_from(&definition.definition);
    FOR_EACH_NAME (method, methods)
        for (int threads = 1; threads <= 3; threads++) {
            double whole[2], y[2];
            solve(method, &definition, STEPS, whole);
            const imex_options options = watched(threads, 18);
            imex_solver *solver = NULL;
            imex_solver_create(&solver, method_named(method), &problem, &options);
            imex_solver_start(solver, 0, definition.t1, definition.y0);
            assert_int_equal(imex_solver_finish(solver, y), IMEX_STOP);
            assert_int_equal(imex_solver_report(solver)->statistics.steps, 17);
            assert_memory_equal(y, seen.y[17], sizeof y);
            assert_int_equal(imex_solver_step(solver, y), IMEX_OK);
            assert_int_equal(imex_solver_finish(solver, y), IMEX_OK);
            assert_memory_equal(y, whole, sizeof y);
            assert_int_equal(seen.count, STEPS + 1);
            imex_solver_destroy(solver);
        }
}

static atomic_int inside[MOST_THREADS], calls[MOST_THREADS], overlaps;

/* Slow enough for the other workers to fall asleep. */
static int slow_decay(double t, const double *y, double *f, const imex_context *context)
{
    (void)t;
    overlaps += inside[context->worker]++;
    calls[context->worker]++;
    nanosleep(&(struct timespec){.tv_nsec = 500000}, NULL);
    f[0] = -y[0];
    inside[context->worker]--;
    return IMEX_OK;
}

TEST(sleeping_workers_wake_and_keep_their_index)
{
    const imex_problem problem = {.size = 1, .explicit_rhs = slow_decay};
    const imex_options options = {.steps = 50, .threads = 2};
    double y = 1;
    imex_solve(method_named("hbpc3:derivatives=1,sweeps=3"), &problem, &options, 0, 1, &y);
    require_close("decay", y, 1 / M_E, 1e-7);
    assert_true(calls[0] > 0 && calls[1] > 0 && calls[2] == 0 && overlaps == 0);
}

static int noting_decay(double t, const double *y, double *f, const imex_context *context)
{
    atomic_fetch_or((atomic_int *)context->user, 1 << context->worker);
    return slow_decay(t, y, f, context);
}

TEST(no_more_threads_run_than_there_are_processors)
{
    const int usual = test_processors;
    for (test_processors = 1; test_processors <= 2; test_processors++) {
        atomic_int workers = 0;
        const imex_problem problem = {.size = 1, .explicit_rhs = noting_decay, .user = &workers};
        double y = 1;
        imex_solve(method_named("ensemble6"), &problem, &(imex_options){.steps = 30, .threads = 6},
                   0, 1, &y);
        require_close("decay", y, 1 / M_E, 1e-8);
        assert_int_equal(workers, (1 << test_processors) - 1);
    }
    test_processors = usual;
}

typedef struct job {
    const imex_method *method;
    test_problem problem;
    double y[2];
} job;

static void *run_job(void *data)
{
    job *own = data;
    const imex_problem problem = problem_from(&own->problem.definition);
    memcpy(own->y, own->problem.y0, sizeof own->y);
    imex_solve(own->method, &problem, &(imex_options){.steps = STEPS, .threads = 2}, 0, 5, own->y);
    return NULL;
}

TEST(eight_solvers_in_eight_threads_share_nothing)
{
    job jobs[8];
    pthread_t threads[8];
    for (size_t k = 0; k < COUNT(jobs); k++) {
        jobs[k] = (job){
            method_named(methods[k % COUNT(methods)]), pareschi_russo(1 / (1 + (double)k)), {0}};
        assert_int_equal(pthread_create(&threads[k], NULL, run_job, &jobs[k]), 0);
    }
    for (size_t k = 0; k < COUNT(jobs); k++)
        pthread_join(threads[k], NULL);
    for (size_t k = 0; k < COUNT(jobs); k++) {
        double alone[2];
        solve(methods[k % COUNT(methods)], &jobs[k].problem, STEPS, alone);
        assert_memory_equal(jobs[k].y, alone, sizeof alone);
    }
}

TEST(workers_share_a_constant_factorisation)
{
    static const char *const sharing[] = {"hbpc6", "ensemble5"};
    uint64_t seed = 12;
    random_system system;
    random_system_init(&system, &seed, 6, 2, 1, 1, -2);
    FOR_EACH_NAME (method, sharing)
        for (int choice = 0; choice < solver_choices(); choice++) {
            imex_problem problem = random_system_problem(&system, (solver_choice)choice, true);
            double y[2][6] = {{1, 2, 3}, {1, 2, 3}};
            problem.implicit_is_linear = 1;
            for (int k = 0; k < 2; k++) {
                const imex_options options = {.steps = STEPS, .threads = 1 + 2 * k};
                assert_int_equal(imex_solve(method_named(method), &problem, &options, 0, 1, y[k]),
                                 IMEX_OK);
            }
            assert_memory_equal(y[0], y[1], sizeof y[0]);
        }
    random_system_clear(&system);
}

TEST(workers_share_the_components_of_an_update)
{
    allen_cahn grid = {25, false};
    const imex_problem problem = allen_cahn_problem(&grid);
    double u[25 * 25];
    allen_cahn_solution(&grid, 0, u);
    imex_solve(method_named("ensemble5"), &problem, &(imex_options){.steps = 10, .threads = 3}, 0,
               0.01, u);
    require_close("Allen-Cahn", allen_cahn_rms_error(&grid, 0.01, u), 0, 1e-10);
}

/* The manufactured solution is exact, so only the method's error is left. */
TEST(sparse_stages_in_lanes_get_the_same_bits_in_any_group)
{
    enum { SIDE = 9 };
    static allen_cahn_pattern pattern;
    allen_cahn grid = {.side = SIDE};
    const imex_problem problem = allen_cahn_sparse_problem(&grid, &pattern);
    double alone[SIDE * SIDE], u[SIDE * SIDE];
    for (int threads = 1; threads <= 6; threads++) {
        allen_cahn_solution(&grid, 0, u);
        const imex_status status =
            imex_solve(method_named("ensemble6"), &problem,
                       &(imex_options){.steps = 100, .threads = threads}, 0, 0.1, u);
        if (status == IMEX_UNSUPPORTED)
            skip();
        assert_int_equal(status, IMEX_OK);
        assert_true(allen_cahn_rms_error(&grid, 0.1, u) < 1e-11);
        if (threads == 1)
            memcpy(alone, u, sizeof u);
        assert_memory_equal(u, alone, sizeof u);
    }
}

static int decay(double t, const double *y, double *f, const imex_context *context)
{
    const double rate = *(const double *)context->user;
    f[0] = -rate * y[0];
    return rate == 3 && t > 0.5 ? IMEX_STOP : IMEX_OK;
}

TEST(a_batch_of_callbacks_spreads_over_threads_and_outlives_a_failure)
{
    enum { COUNT = 9 };
    double rates[COUNT], y[COUNT];
    imex_report reports[COUNT], all;
    for (int k = 0; k < COUNT; k++)
        rates[k] = k, y[k] = 1;
    const imex_problem problem = {.size = 1, .implicit_rhs = decay};
    const imex_options options = {.steps = 200, .threads = 4, .report = &all};
    const imex_method *method = method_named("ensemble6");
    imex_batch batch = {
        .count = COUNT, .y = y, .users = rates, .user_size = sizeof *rates, .reports = reports};
    assert_int_equal(imex_solve_batch(method, &problem, &options, 0, 1, &batch), IMEX_STOP);
    require_text(all.message, "instance 3: ");
    for (int k = 0; k < COUNT; k++) {
        assert_int_equal(reports[k].status, k == 3 ? IMEX_STOP : IMEX_OK);
        assert_true(k == 3 ? reports[k].t <= 0.5 : reports[k].t == 1);
        assert_true(fabs(y[k] - exp(-k * reports[k].t)) < 1e-8);
    }
    batch.user_size = 0;
    assert_int_equal(imex_solve_batch(method, &problem, &options, 0, 1, &batch), IMEX_BAD_ARGUMENT);
    assert_int_equal(reports[COUNT - 1].status, IMEX_BAD_ARGUMENT);
    assert_int_equal(imex_solve_batch(method, &problem, &options, 0, 1, NULL), IMEX_BAD_ARGUMENT);
}

TEST(on_grids_threads_and_a_second_run_change_no_bit)
{
    static const char *const names[] = {"ensemble8", "dimsim4"};
    uint64_t seed = 23;
    for (int k = 0; k < 6; k++) {
        stencil_problem stencil = stencil_random(&seed, 20, 16, 0);
        stencil.has_corners = false;
        stencil.variation = k % 3 == 1 ? 0.5 : 0;
        stencil.cubic = k % 3 == 2 ? 1 : 0;
        const imex_problem problem = stencil_as_problem(&stencil);
        const imex_options options =
            k == 2 ? (imex_options){.steps = 12} : (imex_options){.rtol = 1e-3};
        double *alone = stencil_initial_state(&stencil);
        assert_int_equal(imex_solve(method_named(names[k / 3]), &problem, &options, 0, 0.2, alone),
                         IMEX_OK);
        imex_options shared = options;
        imex_solver *solver = NULL;
        shared.threads = 3;
        imex_solver_create(&solver, method_named(names[k / 3]), &problem, &shared);
        for (int again = 0; again < 2; again++) {
            double *y = stencil_initial_state(&stencil);
            imex_solver_start(solver, 0, 0.2, y);
            require(!imex_solver_finish(solver, y), "%s", imex_solver_report(solver)->message);
            assert_memory_equal(y, alone, problem.size * sizeof *y);
            free(y);
        }
        imex_solver_destroy(solver);
        free(alone);
    }
}

RUN_TESTS(cmocka_unit_test(any_thread_count_gives_the_same_bits_at_every_step),
          cmocka_unit_test(many_more_threads_than_cores_finish),
          cmocka_unit_test(a_failure_leaves_the_same_state_whoever_meets_it),
          cmocka_unit_test(a_run_that_the_observer_stopped_goes_on_unchanged),
          cmocka_unit_test(sleeping_workers_wake_and_keep_their_index),
          cmocka_unit_test(no_more_threads_run_than_there_are_processors),
          cmocka_unit_test(eight_solvers_in_eight_threads_share_nothing),
          cmocka_unit_test(workers_share_a_constant_factorisation),
          cmocka_unit_test(workers_share_the_components_of_an_update),
          cmocka_unit_test(sparse_stages_in_lanes_get_the_same_bits_in_any_group),
          cmocka_unit_test(on_grids_threads_and_a_second_run_change_no_bit),
          cmocka_unit_test(a_batch_of_callbacks_spreads_over_threads_and_outlives_a_failure))
