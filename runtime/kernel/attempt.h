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
} imex_records;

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
}

/* Fills the first records from y0, for a run towards t1 whose first task has these times. */
imex_status imex_records_begin(const imex_records *records, imex_worker *worker, imex_task first,
                               imex_real t1, const imex_real *y0);

/* Takes a task as the worker's current attempt. If it has a place for the estimate, *error
 * receives that relative to the tolerance. */
imex_status imex_take_task(imex_worker *worker, const imex_task *task, imex_real *error);

/* The largest h lambda of a growing mode that is left to the error estimate. */
static inline imex_real imex_most_growth(const imex_method *method)
{
    return 3 + method->order / 2.0;
}

#endif
