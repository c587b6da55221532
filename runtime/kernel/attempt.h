/* Workers, the tasks' records, and one attempt at a task. */
#ifndef IMEX_ATTEMPT_H
#define IMEX_ATTEMPT_H

#include "problem/worker.h"

/* Workers with all that a kernel calls on: their scratch, and the matrices that they share, which
 * the caller releases. Each gets `context`, with its own index counted on from that one's.
 * After a failed allocation the result may be NULL. */
imex_worker *imex_workers_create(const imex_setup *setup, int count, imex_context context,
                                 imex_arena *arena);

/* Each task has two, so a failed step leaves the last one whole. */
typedef struct imex_records {
    imex_real *(*of_task)[2];
    size_t length;
    imex_real *estimate; /* NULL if the kernel is never asked for one */
} imex_records;

/* The error of a step that has none, or of a failed one. It passes for small. */
#define IMEX_NO_ESTIMATE (-1)

static inline bool imex_samples_estimates(const imex_setup *setup)
{
    return !setup->accuracy.is_controlled && setup->method->version >= 2 &&
           setup->method->has_estimate;
}

/* Under step control every step has an estimate; of fixed steps, the first and then a sample. */
static inline bool imex_wants_estimate(const imex_setup *setup, long step)
{
    return setup->accuracy.is_controlled || step < 16 || step % 8 == 0;
}

imex_records imex_records_create(const imex_setup *setup, imex_arena *arena);

/* Task k's record after so many steps. */
static inline imex_real *imex_record(const imex_records *records, int k, long steps)
{
    return records->of_task[k][steps & 1];
}

/* Completes a task that has its times, as task k after so many steps. */
static inline void imex_records_place(const imex_records *records, const imex_worker *worker, int k,
                                      long steps, imex_task *task)
{
    const imex_method *method = worker->setup->method;
    task->size = worker->context.size;
    task->index = k;
    task->record = imex_record(records, k, steps + 1);
    task->before = imex_record(records, k, steps);
    task->below = k > 0 ? imex_record(records, k - 1, steps + 1) : NULL;
    task->above = imex_record(records, k + (method->reads_above && k + 1 < method->tasks), steps);
    task->scratch = worker->kernel.scratch;
    task->estimate = k + 1 == method->tasks && imex_wants_estimate(worker->setup, steps)
                         ? records->estimate
                         : NULL;
}

/* Fills the first records from y0, for a run towards t1 whose first task has these times. */
imex_status imex_records_begin(const imex_records *records, imex_worker *worker, imex_task first,
                               imex_real t1, const imex_real *y0);

/* Takes a task as the worker's current attempt. *error receives its estimate relative to the
 * tolerance, or IMEX_NO_ESTIMATE. */
imex_status imex_take_task(imex_worker *worker, const imex_task *task, imex_real *error);

/* The same from a task that has been taken, and its two ends. With fixed steps it is only noted. */
imex_status imex_measure_task(imex_worker *worker, const imex_task *task, const imex_real *before,
                              const imex_real *after, imex_real *error);

/* imex_report.step_error, on this rank. */
imex_real imex_step_error(const imex_worker *worker);

/* The largest h lambda of a growing mode that is left to the error estimate. */
static inline imex_real imex_most_growth(const imex_method *method)
{
    const bool is_like_euler = method->hold_steps && method->scales[0] > 0;
    return is_like_euler ? 1 / method->scales[0] : 3 + method->order / 2.0;
}

#endif
