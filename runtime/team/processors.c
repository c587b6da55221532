/* In a file of its own, so that a test can link another answer. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for the affinity mask
#include "team/pool.h"

#include <limits.h>
#include <sched.h>
#include <unistd.h>

int imex_processor_count(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : INT_MAX;
}
