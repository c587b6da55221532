/* Short runs that between them use every callback and every part of the runtime, on
 * y_i' = explicit(-y_(i-1) / 2) + y_(i+1) - 5 y_i - y_i^3. One call of a callback can be made to
 * fail. */
#ifndef FLAKY_H
#define FLAKY_H

#include <imex.h>

#include <stdatomic.h>
#include <stdbool.h>

enum { FLAKY_SIZE = 3, FLAKY_INSTANCES = 3, FLAKY_NAN = -100 };

enum flaky_feature {
    WITH_JACOBIAN = 1 << 0,
    WITH_TAYLOR = 1 << 1, /* and no cubic term */
    WITH_LINEAR_PART = 1 << 2,
    WITH_TOLERANCE = 1 << 3,
    WITH_EVENTS = 1 << 4,
    WITH_PARTITIONS = 1 << 5,
    WITH_BLOCKS = 1 << 6,
    WITH_THREADS = 1 << 7,
    WITH_BATCH = 1 << 8,
    WITH_LONG_START = 1 << 9 /* held steps grow slowly, and a test costs the calls squared */
};

typedef struct flaky_run {
    const char *method;
    const imex_matrix_kind *kind;
    unsigned features;
} flaky_run;

/* NULL after the last. Those that need KLU come last, and only if it is there. */
const flaky_run *flaky_run_number(int k);

typedef struct flaky_fault {
    long at;       /* the call that fails, from 1; or 0 */
    int answer;    /* what it returns; or FLAKY_NAN, to write one */
    bool persists; /* so all later calls fail too */

    atomic_long calls;
    const char *_Atomic culprit; /* as a message would name it */
} flaky_fault;

imex_report flaky_solve(const flaky_run *run, flaky_fault *fault,
                        double y[FLAKY_INSTANCES][FLAKY_SIZE]);

#endif
