/* cmocka, with assertions that print their operands. */
#ifndef TESTING_H
#define TESTING_H

#include "../../tables/random.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define FOR_EACH_NAME(name, names)                                                                 \
    for (const char *const *each = (names), *(name) = *each; (name);                               \
         (name) = ++each < (names) + COUNT(names) ? *each : NULL)

#define TEST(name) static void name(__attribute__((unused)) void **state)

static inline void skip_as_long(__attribute__((unused)) void **state) { skip(); }

/* SKIPPED holds names of tests, with a space on either side of each. */
static inline void leave_out_skipped(struct CMUnitTest *tests, size_t count)
{
    const char *names = getenv("SKIPPED");
    for (size_t k = 0; k < count && names; k++) {
        const char *found = strstr(names, tests[k].name);
        if (found && found[-1] == ' ' && found[strlen(tests[k].name)] == ' ')
            tests[k].test_func = skip_as_long;
    }
}

#define RUN_TESTS(...)                                                                             \
    int main(void)                                                                                 \
    {                                                                                              \
        struct CMUnitTest tests[] = {__VA_ARGS__};                                                 \
        leave_out_skipped(tests, COUNT(tests));                                                    \
        return cmocka_run_group_tests(tests, NULL, NULL);                                          \
    }

#define require(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg(__VA_ARGS__);                                                                 \
            abort(); /* never reached; tells the analyser so */                                    \
        }                                                                                          \
    } while (0)

#define require_close(what, actual, expected, tolerance)                                           \
    require(fabs((actual) - (expected)) <= (tolerance), "%s: %.17g is not within %g of %.17g",     \
            what, (double)(actual), (double)(tolerance), (double)(expected))

#define require_text(text, part) require(strstr(text, part), "'%s' is not in '%s'", part, text)

/* The larger error. Unlike fmax, it keeps a NaN. */
static inline double worse(double a, double b) { return a > b || isnan(a) ? a : b; }

/* Uniform in [-1, 1), the same on every platform. */
static inline double random_real(uint64_t *seed) { return 2 * random_share(seed) - 1; }

static inline int random_below(uint64_t *seed, int bound)
{
    return (int)(random_share(seed) * bound);
}

#endif
