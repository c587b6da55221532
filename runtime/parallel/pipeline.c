#include "parallel/pipeline.h"

#include "linear/linear.h"
#include "output/output.h"
#include "parallel/ranks.h"

#include <stdatomic.h>

/* A turn is one task of one step, numbered in the order a single worker takes them. */
typedef int64_t turn;
#define NEVER INT64_MAX

typedef struct lane {
    /* Twice the steps that this task has completed, plus one while a worker runs the next.
     * Its neighbours wait on this and on nothing else. */
    alignas(IMEX_CACHE_LINE) _Atomic int64_t progress;
    imex_real *records[2]; /* indexed by the parity of the steps completed */
    imex_status status;
    char message[IMEX_MESSAGE_SIZE];
} lane;

struct imex_pipeline {
    const imex_setup *setup;
    lane *lanes;
    int tasks;
    _Atomic turn limit;  /* the first turn that this run leaves out */
    _Atomic turn failed; /* the earliest turn that has failed */
    imex_status observed;
};

/* One worker's view: the neighbouring tasks [first, end) are its own. */
typedef struct share {
    imex_pipeline *pipeline;
    int first, end, next;
    bool leads; /* worker 0 alone runs the last task, and so the observer */
} share;

static size_t record_length(const imex_setup *setup)
{
    return (size_t)setup->method->record_vectors * setup->problem.size;
}

imex_pipeline *imex_pipeline_create(const imex_setup *setup, imex_arena *arena)
{
    const imex_method *method = setup->method;
    imex_pipeline *pipeline = imex_arena_take(arena, 1, sizeof *pipeline);
    lane *lanes = imex_arena_take(arena, (size_t)method->tasks, sizeof *lanes);
    if (!pipeline || !lanes)
        return NULL;
    for (int k = 0; k < method->tasks; k++)
        for (int parity = 0; parity < 2; parity++)
            lanes[k].records[parity] =
                imex_arena_vectors(arena, (size_t)method->record_vectors, setup->problem.size);
    pipeline->setup = setup;
    pipeline->lanes = lanes;
    pipeline->tasks = method->tasks;
    return pipeline;
}

static long completed(const imex_pipeline *pipeline, int task)
{
    return (long)(atomic_load(&pipeline->lanes[task].progress) / 2);
}

long imex_pipeline_steps(const imex_pipeline *pipeline)
{
    return completed(pipeline, pipeline->tasks - 1);
}

const imex_real *imex_pipeline_value(const imex_pipeline *pipeline, int task)
{
    const long steps = imex_pipeline_steps(pipeline);
    return completed(pipeline, task) == steps ? pipeline->lanes[task].records[steps % 2] : NULL;
}

static void lower(_Atomic turn *bound, turn value)
{
    turn seen = atomic_load(bound);
    while (value < seen && !atomic_compare_exchange_weak(bound, &seen, value))
        continue;
}

/* Later turns are given up; earlier ones still run, so the last good state is always the same. */
static void give_up(imex_pipeline *pipeline, const imex_worker *worker, int task, long step,
                    imex_status status)
{
    lane *own = &pipeline->lanes[task];
    own->status = status;
    memcpy(own->message, worker->message, sizeof own->message);
    lower(&pipeline->failed, (turn)step * pipeline->tasks + task);
    lower(&pipeline->limit, (turn)step * pipeline->tasks + task);
}

static imex_task describe(const imex_pipeline *pipeline, imex_worker *worker, int k, long step)
{
    const lane *own = &pipeline->lanes[k];
    const long old = step % 2, new = 1 - old;
    const bool has_above = pipeline->setup->method->reads_above && k + 1 < pipeline->tasks;
    worker->step = step;
    worker->h = pipeline->setup->grid->h;
    imex_task task = imex_grid_task(pipeline->setup->grid, step);
    task.size = worker->context.size;
    task.index = k;
    task.record = own->records[new];
    task.before = own->records[old];
    task.below = k > 0 ? own[-1].records[new] : NULL;
    task.above = own[has_above ? 1 : 0].records[old];
    task.scratch = worker->kernel_scratch;
    return task;
}

imex_status imex_pipeline_start(imex_pipeline *pipeline, imex_worker *worker, const imex_real *y0)
{
    const imex_method *method = pipeline->setup->method;
    for (int k = 0; k < pipeline->tasks; k++)
        atomic_store(&pipeline->lanes[k].progress, 0);
    atomic_store(&pipeline->failed, NEVER);
    imex_linear_forget(pipeline->setup);
    imex_task task = describe(pipeline, worker, 0, 0);
    task.record = pipeline->lanes[0].records[0];
    memmove(task.record, y0, task.size * sizeof *y0);
    const imex_grid *grid = pipeline->setup->grid;
    imex_status status = imex_linear_begin(worker, grid->t0, grid->t1, task.record);
    if (!status && method->start)
        status = method->start(worker, &task);
    for (int k = 1; k < pipeline->tasks; k++)
        imex_copy(pipeline->lanes[k].records[0], task.record, record_length(pipeline->setup));
    return status;
}

/* The step that task k can run now, or -1. It needs the task below in this step. The task above
 * must have finished the previous step if its result is read, and otherwise the one before, which
 * read the record that is about to be overwritten. */
static long ready_step(const share *self, int k)
{
    const imex_pipeline *pipeline = self->pipeline;
    const bool last = k + 1 == pipeline->tasks;
    const int64_t progress = atomic_load(&pipeline->lanes[k].progress);
    const long step = (long)(progress / 2);
    const long lag = pipeline->setup->method->reads_above ? 0 : 1;
    const bool ready = progress % 2 == 0 &&
                       (last ? self->leads : completed(pipeline, k + 1) + lag >= step) &&
                       (k == 0 || completed(pipeline, k - 1) > step) &&
                       (turn)step * pipeline->tasks + k < atomic_load(&pipeline->limit);
    return ready ? step : -1;
}

/* A ready task, or -1: one of its own if possible. Early sweeps cost more than late ones, so a
 * worker that would idle takes another's. */
static int find_ready(const share *self)
{
    const int own = self->end - self->first, tasks = self->pipeline->tasks;
    for (int i = 0; i < tasks; i++) {
        const int k = i < own ? self->first + (self->next - self->first + i) % own
                              : (self->first + i) % tasks;
        if (ready_step(self, k) >= 0)
            return k;
    }
    return -1;
}

static bool is_over(const imex_pipeline *pipeline)
{
    return ((turn)imex_pipeline_steps(pipeline) + 1) * pipeline->tasks >
           atomic_load(&pipeline->limit);
}

static bool can_move(void *data)
{
    const share *self = data;
    return is_over(self->pipeline) || find_ready(self) >= 0;
}

/* Ranks that share a task's stages compute all else twice, but a callback may fail on one alone. */
static imex_status compute(imex_worker *worker, const imex_task *task, bool is_last)
{
    const imex_setup *setup = worker->setup;
    if (is_last)
        imex_output_hold(worker);
    worker->has_met_ranks = false;
    imex_status status = setup->method->step(worker, task);
    if (setup->method->tasks == 1 && !worker->has_met_ranks)
        status = imex_agree(worker, setup->options.ranks, status);
    return status ? status
                  : imex_require_finite(worker, task->record, task->size, "the solution",
                                        task->t_next);
}

static void take_turn(imex_pipeline *pipeline, imex_worker *worker, int k, long step)
{
    const imex_setup *setup = pipeline->setup;
    const imex_task task = describe(pipeline, worker, k, step);
    const imex_status status = compute(worker, &task, k + 1 == pipeline->tasks);
    if (status) {
        give_up(pipeline, worker, k, step, status);
        return;
    }
    if (k + 1 == pipeline->tasks) {
        pipeline->observed = imex_agree(worker, setup->is_watched ? setup->options.ranks : NULL,
                                        imex_output_step(worker, &task));
        if (pipeline->observed)
            lower(&pipeline->limit, ((turn)step + 1) * pipeline->tasks);
    }
    atomic_store(&pipeline->lanes[k].progress, 2 * ((int64_t)step + 1));
}

imex_status imex_pipeline_take_turn(imex_pipeline *pipeline, imex_worker *worker, int k, long step)
{
    const imex_task task = describe(pipeline, worker, k, step);
    const imex_status status = compute(worker, &task, k + 1 == pipeline->tasks);
    return status || k + 1 < pipeline->tasks ? status : imex_output_step(worker, &task);
}

imex_real *imex_pipeline_record(const imex_pipeline *pipeline, int task, long step)
{
    return pipeline->lanes[task].records[1 - step % 2];
}

void imex_pipeline_set_steps(imex_pipeline *pipeline, long steps)
{
    atomic_store(&pipeline->lanes[pipeline->tasks - 1].progress, 2 * (int64_t)steps);
}

static void work(imex_worker *worker, void *data)
{
    imex_pipeline *pipeline = data;
    imex_pool *pool = pipeline->setup->pool;
    const int64_t workers = pipeline->tasks > 1 ? imex_pool_size(pool) : 1;
    const int64_t rank = workers - 1 - worker->context.worker;
    share self = {.pipeline = pipeline, .leads = worker->context.worker == 0};
    self.first = self.next = (int)(rank * pipeline->tasks / workers);
    self.end = (int)((rank + 1) * pipeline->tasks / workers);

    while (!is_over(pipeline)) {
        const int k = find_ready(&self);
        const long step = k < 0 ? -1 : ready_step(&self, k);
        int64_t idle = 2 * (int64_t)step;
        if (step < 0) {
            imex_pool_wait(pool, can_move, &self);
        } else if (atomic_compare_exchange_strong(&pipeline->lanes[k].progress, &idle, idle + 1)) {
            take_turn(pipeline, worker, k, step);
            if (workers > 1)
                imex_pool_notify(pool);
            self.next = k + 1 > self.first && k + 1 < self.end ? k + 1 : self.first;
        }
    }
}

imex_status imex_pipeline_run(imex_pipeline *pipeline, long target)
{
    imex_pool *pool = pipeline->setup->pool;
    pipeline->observed = IMEX_OK;
    atomic_store(&pipeline->limit, (turn)target * pipeline->tasks);
    lower(&pipeline->limit, atomic_load(&pipeline->failed));
    imex_worker *leader = imex_pool_worker(pool, 0);
    leader->is_in_pipeline = pipeline->tasks > 1;
    if (pipeline->tasks > 1)
        imex_pool_run(pool, work, pipeline);
    else /* the pool is left free for the task's loops */
        work(leader, pipeline);
    leader->is_in_pipeline = false;
    if (pipeline->observed || imex_pipeline_steps(pipeline) == target)
        return pipeline->observed;
    const lane *culprit = &pipeline->lanes[atomic_load(&pipeline->failed) % pipeline->tasks];
    return imex_fail(leader, culprit->status, "%s", culprit->message);
}
