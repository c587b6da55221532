#include "support/heap.h"
#include "support/methods.h"
#include "support/problems.h"
#include "support/random_system.h"
#include "support/stencils.h"
#include "support/testing.h"

static const char *const methods[] = {"radau5",    "hbpc8",      "hermite6",           "hbrk6",
                                      "ensemble5", "obreshkov5", "tsrk3:variant=local"};

static long calls_at_start;

static int note_start(double t, const double *y, const imex_context *context)
{
    (void)y, (void)context;
    if (t == 0)
        calls_at_start = heap.taken[BLOCKS];
    return IMEX_OK;
}

static imex_report run(const char *method, long steps)
{
    test_problem problem = forced();
    double y[2];
    heap_reset();
    return attempt(method, &problem,
                   (imex_options){.steps = steps, .threads = 2, .observer = note_start}, y);
}

TEST(memory_is_taken_before_the_first_step_whatever_their_number)
{
    FOR_EACH_NAME (method, methods) {
        assert_int_equal(run(method, 20).status, IMEX_OK);
        const long bytes = heap.bytes;
        assert_int_equal(run(method, 400).status, IMEX_OK);
        assert_true(bytes > 0 && heap.bytes == bytes);
        assert_int_equal(heap.taken[BLOCKS], calls_at_start);
        assert_int_equal(heap.live_blocks, 0);
    }
}

TEST(a_tolerance_an_extension_and_a_restart_allocate_nothing)
{
    test_problem forcing = forced();
    const imex_problem problem = problem_from(&forcing.definition);
    imex_solver *solver;
    double y[2];
    imex_solver_create(&solver, method_named("obreshkov7"), &problem,
                       &(imex_options){.dense_output = 1});
    const long calls = heap.taken[BLOCKS];
    for (int again = 0; again < 2; again++) {
        assert_int_equal(imex_solver_start(solver, again, 2, forcing.y0), IMEX_OK);
        assert_int_equal(imex_solver_finish(solver, y), IMEX_OK);
        assert_int_equal(imex_solver_extend(solver, 20), IMEX_OK);
        assert_int_equal(imex_solver_finish(solver, y), IMEX_OK);
        assert_int_equal(imex_solver_interpolate(solver, 20 - 1e-9, y), IMEX_OK);
    }
    assert_int_equal(heap.taken[BLOCKS], calls);
    imex_solver_destroy(solver);
}

static imex_status run_with_solver(const char *method, const imex_problem *problem, long fail_at)
{
    double y[] = {1, 2, 3, 4, 5};
    heap_reset();
    heap.refused[BLOCKS] = fail_at;
    const imex_options options = {.steps = 20, .observer = note_start};
    const imex_status status = imex_solve(method_named(method), problem, &options, 0, 1, y);
    assert_int_equal(heap.live_blocks, 0);
    return status;
}

TEST(no_linear_solver_leaks_or_allocates_in_a_step)
{
    uint64_t seed = 11;
    random_system system;
    random_system_init(&system, &seed, 5, 2, 1, 1, -2);
    FOR_EACH_NAME (method, methods)
        for (int choice = 0; choice < solver_choices(); choice++) {
            const imex_problem problem =
                random_system_problem(&system, (solver_choice)choice, false);
            assert_int_equal(run_with_solver(method, &problem, 0), IMEX_OK);
            assert_int_equal(heap.taken[BLOCKS], calls_at_start);
            for (long k = heap.taken[BLOCKS]; k > 0; k--)
                assert_int_equal(run_with_solver(method, &problem, k), IMEX_NO_MEMORY);
        }
    random_system_clear(&system);
}

/* With a box this small, a refusal may only leave another solver to be chosen. */
TEST(the_automatic_kind_survives_every_refusal_and_leaks_nothing)
{
    static const char *const solvers[] = {"", "krylov-transforms", "banded", "umfpack"};
    uint64_t seed = 12;
    stencil_problem stencil = stencil_random(&seed, 3, 4, 0);
    stencil.variation = 0.3;
    double *start = stencil_initial_state(&stencil), expected[24], y[24];
    FOR_EACH_NAME (solver, solvers)
        for (long refused = 0, pieces = 0; refused <= pieces; refused++) {

            imex_problem problem = stencil_as_problem(&stencil);
            problem.matrix.solver = *solver ? solver : NULL;
            memcpy(y, start, sizeof y);
            heap_reset();
            heap.refused[PIECES] = refused;
            const imex_status status = imex_solve(method_named("ensemble1"), &problem,
                                                  &(imex_options){.steps = 2}, 0, 0.001, y);
            assert_int_equal(heap.live_blocks, 0);
            if (refused == 0 && status == IMEX_BAD_ARGUMENT && *solver == 'u')
                break; /* this build lacks it */
            if (refused == 0) {
                assert_int_equal(status, IMEX_OK);
                pieces = heap.taken[PIECES];
                memcpy(expected, y, sizeof y);
            }
            require(status == IMEX_NO_MEMORY ||
                        (!status && stencil_distance(&stencil, y, expected) < 1e-12),
                    "%s, piece %ld: status %d", solver, refused, status);
        }
    free(start);
}

RUN_TESTS(cmocka_unit_test(the_automatic_kind_survives_every_refusal_and_leaks_nothing),
          cmocka_unit_test(memory_is_taken_before_the_first_step_whatever_their_number),
          cmocka_unit_test(a_tolerance_an_extension_and_a_restart_allocate_nothing),
          cmocka_unit_test(no_linear_solver_leaks_or_allocates_in_a_step))
