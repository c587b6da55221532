/* Fails each allocation, thread and call of a callback in turn. The runner ends a hang. */
#include "support/flaky.h"
#include "support/heap.h"
#include "support/testing.h"

#include <stdio.h>

/* ThreadSanitizer is slow, and has nothing to find in a run on one thread. */
#ifdef __SANITIZE_THREAD__
enum { NEEDED_FEATURES = WITH_THREADS, CALL_STRIDE = 5 };
#else
enum { NEEDED_FEATURES = 0, CALL_STRIDE = 1 };
#endif

typedef struct outcome {
    imex_report report;
    double y[FLAKY_INSTANCES][FLAKY_SIZE];
    char what[IMEX_MESSAGE_SIZE + 128];
} outcome;

static outcome attempt(int number, flaky_fault *fault, resource kind, long refused)
{
    const flaky_run *run = flaky_run_number(number);
    outcome result;
    heap_reset();
    heap.refused[kind] = refused;
    result.report = flaky_solve(run, fault, result.y);
    (void)snprintf(result.what, sizeof result.what,
                   "run %d (%s), failure %ld in %s: status %d, '%s'", number, run->method,
                   refused + fault->at, fault->culprit ? fault->culprit : "the heap",
                   result.report.status, result.report.message);
    require(heap.live_blocks == 0, "a leak in %s", result.what);
    require(!result.report.status == !result.report.message[0], "no message in %s", result.what);
    for (int k = 0; k < FLAKY_INSTANCES * FLAKY_SIZE; k++)
        require(isfinite(result.y[k / FLAKY_SIZE][k % FLAKY_SIZE]), "no good state after %s",
                result.what);
    return result;
}

static void fail_each(resource kind, imex_status status, const char *text)
{
    long total = 0;
    for (int number = 0; flaky_run_number(number); number++) {
        const outcome whole = attempt(number, &(flaky_fault){0}, kind, 0);
        require(whole.report.status == IMEX_OK, "%s", whole.what);
        for (long k = heap.taken[kind]; k > 0; k--, total++) {
            const outcome found = attempt(number, &(flaky_fault){0}, kind, k);
            require(found.report.status == status && strstr(found.report.message, text), "%s",
                    found.what);
        }
    }
    print_message("# %ld were refused\n", total);
    assert_true(total > 0);
}

TEST(every_block_of_memory_can_be_refused) { fail_each(BLOCKS, IMEX_NO_MEMORY, "out of memory"); }

TEST(every_piece_of_an_arena_can_be_refused) { fail_each(PIECES, IMEX_NO_MEMORY, "out of memory"); }

TEST(every_thread_can_be_refused) { fail_each(THREADS, IMEX_NO_THREADS, "thread"); }

typedef bool verdict(const outcome *found, const outcome *whole, const char *culprit);

static void fail_each_call(int answer, bool persists, verdict *is_right)
{
    long total = 0;
    for (int number = 0; flaky_run_number(number); number++) {
        if (NEEDED_FEATURES & ~flaky_run_number(number)->features)
            continue;
        flaky_fault none = {0};
        const outcome whole = attempt(number, &none, BLOCKS, 0);
        for (long k = 1; k <= none.calls; k += CALL_STRIDE, total++) {
            flaky_fault fault = {.at = k, .answer = answer, .persists = persists};
            const outcome found = attempt(number, &fault, BLOCKS, 0);
            require(fault.culprit && is_right(&found, &whole, fault.culprit), "%s", found.what);
        }
    }
    print_message("# %ld calls were failed\n", total);
    assert_true(total > 0);
}

static imex_status status_of_stop(const char *culprit)
{
    return strcmp(culprit, "event 0") == 0 ? IMEX_EVENT : IMEX_STOP;
}

static bool has_stopped(const outcome *found, const outcome *whole, const char *culprit)
{
    (void)whole;
    return found->report.status == status_of_stop(culprit) &&
           strstr(found->report.message, culprit);
}

/* Other steps under a tolerance, or in the start, give a slightly different result. */
static bool has_recovered(const outcome *found, const outcome *whole)
{
    bool is_close = found->report.status == IMEX_OK && found->report.t == whole->report.t;
    for (int k = 0; k < FLAKY_INSTANCES * FLAKY_SIZE; k++)
        is_close &= fabs(found->y[k / FLAKY_SIZE][k % FLAKY_SIZE] -
                         whole->y[k / FLAKY_SIZE][k % FLAKY_SIZE]) < 1e-7;
    return is_close;
}

static bool has_given_up(const outcome *found, const outcome *whole, const char *culprit)
{
    const bool cannot_retry =
        strstr(found->report.message, "observer") || strstr(found->report.message, "event 0");
    (void)whole;
    return cannot_retry ? found->report.status == status_of_stop(culprit) ||
                              found->report.status == IMEX_STOP
                        : found->report.status == IMEX_RETRY;
}

static bool has_retried(const outcome *found, const outcome *whole, const char *culprit)
{
    return has_recovered(found, whole) || has_given_up(found, whole, culprit);
}

static bool has_caught_nan(const outcome *found, const outcome *whole, const char *culprit)
{
    (void)culprit;
    return has_recovered(found, whole) || found->report.status == IMEX_NOT_FINITE;
}

TEST(every_call_can_stop_the_run) { fail_each_call(IMEX_STOP, false, has_stopped); }

TEST(every_call_can_ask_for_a_retry) { fail_each_call(IMEX_RETRY, false, has_retried); }

TEST(retries_without_end_are_a_failure) { fail_each_call(IMEX_RETRY, true, has_given_up); }

TEST(every_call_can_write_a_nan) { fail_each_call(FLAKY_NAN, false, has_caught_nan); }

RUN_TESTS(cmocka_unit_test(every_block_of_memory_can_be_refused),
          cmocka_unit_test(every_piece_of_an_arena_can_be_refused),
          cmocka_unit_test(every_thread_can_be_refused),
          cmocka_unit_test(every_call_can_stop_the_run),
          cmocka_unit_test(every_call_can_ask_for_a_retry),
          cmocka_unit_test(retries_without_end_are_a_failure),
          cmocka_unit_test(every_call_can_write_a_nan))
