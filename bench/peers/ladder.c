#include "ladder.h"

#include "support/memory.h"
#include "timing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define STEP_FACTOR 1.2
#define LEAST_TIMING 1e-3 /* seconds; shorter runs are repeated */

/* Runs of a field are long, so only those near the error that is compared are timed. */
static const struct {
    double first_digits, most_error, last_error, most_seconds;
    int rungs_to_a_digit, rounds;
} rules[] = {[TEST_SET] = {2, 1e-4, 3e-11, 0.05, 4, ROUNDS},
             [SPLIT] = {2, 1e-4, 3e-11, 0.2, 4, ROUNDS},
             [FIELD] = {9, 3e-10, 1e-10, 10, 3, 3}};

static setting setting_of(const ladder *self, const contest_case *task, int k)
{
    if (self->who->has_fixed_steps)
        return (setting){.steps = lround((task->league == FIELD ? 40 : 4) * pow(STEP_FACTOR, k))};
    return (setting){.rtol = pow(10, -rules[task->league].first_digits -
                                         (double)k / rules[task->league].rungs_to_a_digit)};
}

static double time_once(double *error, const entrant *who, const contest_case *task, setting with)
{
    double *y = memory_zeroed(task->problem.size, sizeof *y), elapsed = 0;
    const double began = seconds_now();
    bool ok = true;
    int repeats = 0;
    while (elapsed < LEAST_TIMING) {
        memcpy(y, task->y0, task->problem.size * sizeof *y);
        ok = who->run(task, who->variant, with, y);
        elapsed = seconds_now() - began;
        repeats++;
    }
    *error = ok ? case_error(task, y) : INFINITY;
    free(y);
    return elapsed / repeats;
}

void ladder_climb(ladder *self, const contest_case *task)
{
    double best = rules[task->league].most_error;
    for (int k = 0; k < MOST_RUNGS && best > rules[task->league].last_error; k++) {
        rung next = {.with = setting_of(self, task, k)};
        if (!next.with.steps && next.with.rtol < 1e-15)
            break;
        const double seconds = time_once(&next.error, self->who, task, next.with);
        if (next.error < best) {
            best = next.error;
            self->rungs[self->count++] = next;
        }
        if (seconds > rules[task->league].most_seconds && isfinite(next.error) && self->count > 0)
            break;
        if (seconds > rules[task->league].most_seconds) /* lost, at too loose a tolerance */
            k += 2 * rules[task->league].rungs_to_a_digit;
        if (task->league == FIELD && next.with.steps && isfinite(next.error)) /* as if of order 8 */
            k += (int)fmax(log(next.error / best) / (8 * log(STEP_FACTOR)) - 1, 0);
    }
}

void ladders_time(ladder *ladders, int count, const contest_case *task)
{
    const int rounds = rules[task->league].rounds;
    for (int round = 0; round < rounds; round++)
        for (ladder *self = ladders; self < ladders + count; self++)
            for (rung *at = self->rungs; at < self->rungs + self->count; at++)
                at->seconds[round] = time_once(&at->error, self->who, task, at->with);
    for (ladder *self = ladders; self < ladders + count; self++)
        for (rung *at = self->rungs; at < self->rungs + self->count; at++)
            at->median = median(at->seconds, (size_t)rounds);
}

const rung *ladder_reach(const ladder *self, double error)
{
    const rung *best = NULL;
    for (const rung *at = self->rungs; at < self->rungs + self->count; at++)
        if (at->error <= error && (!best || at->median < best->median))
            best = at;
    return best;
}
