/* Linked with calloc and free wrapped, which is all that the runtime allocates with. */
#include "support/methods.h"
#include "support/problems.h"
#include "support/random_system.h"
#include "support/testing.h"

static const char *const methods[] = {"hbpc8",     "hermite6",   "hbrk6",
                                      "ensemble5", "obreshkov5", "tsrk3:variant=local"};

static struct {
    long calls, fail_at, live;
    size_t bytes;
} heap;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
void *__real_calloc(size_t count, size_t size);
void __real_free(void *block);

void *__wrap_calloc(size_t count, size_t size)
{
    if (++heap.calls == heap.fail_at)
        return NULL;
    heap.live++;
    heap.bytes += count * size;
    return __real_calloc(count, size);
}

void __wrap_free(void *block)
{
    heap.live -= block != NULL;
    __real_free(block);
}

/* KLU allocates through these two, and finds them here before it finds its own. */
void *SuiteSparse_malloc(size_t count, size_t size)
{
    return __wrap_calloc(count ? count : 1, size);
}

void *SuiteSparse_free(void *block)
{
    __wrap_free(block);
    return NULL;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static long calls_at_start;

static int note_start(double t, const double *y, const imex_context *context)
{
    (void)y, (void)context;
    if (t == 0)
        calls_at_start = heap.calls;
    return IMEX_OK;
}

static imex_report run(const char *method, long steps, long fail_at)
{
    test_problem problem = forced();
    double y[2];
    memset(&heap, 0, sizeof heap);
    heap.fail_at = fail_at;
    return attempt(method, &problem,
                   (imex_options){.steps = steps, .threads = 2, .observer = note_start}, y);
}

TEST(memory_is_taken_before_the_first_step_whatever_their_number)
{
    FOR_EACH_NAME (method, methods) {
        assert_int_equal(run(method, 20, 0).status, IMEX_OK);
        const size_t bytes = heap.bytes;
        assert_int_equal(run(method, 400, 0).status, IMEX_OK);
        assert_true(bytes > 0 && heap.bytes == bytes);
        assert_int_equal(heap.calls, calls_at_start);
        assert_int_equal(heap.live, 0);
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
    const long calls = heap.calls;
    for (int again = 0; again < 2; again++) {
        assert_int_equal(imex_solver_start(solver, again, 2, forcing.y0), IMEX_OK);
        assert_int_equal(imex_solver_finish(solver, y), IMEX_OK);
        assert_int_equal(imex_solver_extend(solver, 20), IMEX_OK);
        assert_int_equal(imex_solver_finish(solver, y), IMEX_OK);
        assert_int_equal(imex_solver_interpolate(solver, 20 - 1e-9, y), IMEX_OK);
    }
    assert_int_equal(heap.calls, calls);
    imex_solver_destroy(solver);
}

TEST(every_allocation_can_fail)
{
    FOR_EACH_NAME (method, methods) {
        run(method, 20, 0);
        for (long k = heap.calls; k > 0; k--) {
            const imex_report report = run(method, 20, k);
            assert_int_equal(report.status, IMEX_NO_MEMORY);
            require_text(report.message, "out of memory");
            assert_int_equal(heap.live, 0);
        }
    }
}

static imex_status run_with_solver(const char *method, const imex_problem *problem, long fail_at)
{
    double y[] = {1, 2, 3, 4, 5};
    memset(&heap, 0, sizeof heap);
    heap.fail_at = fail_at;
    const imex_options options = {.steps = 20, .observer = note_start};
    const imex_status status = imex_solve(method_named(method), problem, &options, 0, 1, y);
    assert_int_equal(heap.live, 0);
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
            assert_int_equal(heap.calls, calls_at_start);
            for (long k = heap.calls; k > 0; k--)
                assert_int_equal(run_with_solver(method, &problem, k), IMEX_NO_MEMORY);
        }
    random_system_clear(&system);
}

RUN_TESTS(cmocka_unit_test(memory_is_taken_before_the_first_step_whatever_their_number),
          cmocka_unit_test(a_tolerance_an_extension_and_a_restart_allocate_nothing),
          cmocka_unit_test(every_allocation_can_fail),
          cmocka_unit_test(no_linear_solver_leaks_or_allocates_in_a_step))
