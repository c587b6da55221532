/* Runs a method's tasks over the steps as a wavefront (Schütz, Seal and Zeifang, "Parallel-in-time
 * high-order multiderivative IMEX solvers", section 4). Whatever the number of workers, a run ends
 * as it would with one. */
#include "schedule/schedule.h"

#include "team/pool.h"

#include <limits.h>

/* A turn is one task of one step, numbered in the order a single worker takes them. */
typedef int64_t turn;

typedef struct lane {
    /* Twice the steps that this task has completed, plus one while a worker runs the next.
     * Its neighbours wait on this and on nothing else. */
    alignas(IMEX_CACHE_LINE) _Atomic int64_t progress;
} lane;

typedef struct wavefront {
    imex_schedule base;
    lane *lanes;
    int tasks, workers;
    long ahead;       /* the steps that are planned, from the last task's on */
    imex_real error;  /* of the step that was rejected */
    _Atomic turn end; /* the first turn that this call leaves out */
    imex_first_fault failed;
    imex_fault pause; /* that the sink asked for */
} wavefront;

/* One worker's view: the neighbouring tasks [first, end) are its own. */
typedef struct share {
    wavefront *pipeline;
    int first, end, next;
    bool leads; /* worker 0 alone runs the last task, and so the observer */
} share;

static long completed(const wavefront *pipeline, int task)
{
    return (long)(atomic_load(&pipeline->lanes[task].progress) / 2);
}

static const imex_real *value(const imex_schedule *schedule, int task)
{
    const bool is_level = completed((const wavefront *)schedule, task) == schedule->taken;
    return is_level ? imex_record(&schedule->records, task, schedule->taken) : NULL;
}

/* After a failure later turns are given up. Earlier ones still run, so the last good state is
 * always the same. */
static bool is_wanted(const wavefront *pipeline, long step, int k)
{
    const turn asked = (turn)step * pipeline->tasks + k;
    return asked < atomic_load(&pipeline->end) && asked < atomic_load(&pipeline->failed.turn);
}

static void level(wavefront *pipeline)
{
    for (int k = 0; k < pipeline->tasks; k++)
        atomic_store(&pipeline->lanes[k].progress, 2 * (int64_t)pipeline->base.taken);
    atomic_store(&pipeline->failed.turn, IMEX_NEVER);
}

static imex_status begin(imex_schedule *schedule, const imex_leg *leg)
{
    const imex_status status = imex_schedule_begin(schedule, leg);
    level((wavefront *)schedule);
    return status;
}

/* The step that task k can run now, or -1. It needs the task below in this step. The task above
 * must have finished the previous step if its result is read, and otherwise the one before, which
 * read the record that is about to be overwritten. */
static long ready_step(const share *self, int k)
{
    const wavefront *pipeline = self->pipeline;
    const bool last = k + 1 == pipeline->tasks;
    const int64_t progress = atomic_load(&pipeline->lanes[k].progress);
    const long step = (long)(progress / 2);
    const long lag = pipeline->base.worker->setup->method->reads_above ? 0 : 1;
    const bool ready = progress % 2 == 0 &&
                       (last ? self->leads : completed(pipeline, k + 1) + lag >= step) &&
                       (k == 0 || completed(pipeline, k - 1) > step) &&
                       step - completed(pipeline, pipeline->tasks - 1) < pipeline->ahead &&
                       is_wanted(pipeline, step, k);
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

static bool is_over(const wavefront *pipeline)
{
    return !is_wanted(pipeline, completed(pipeline, pipeline->tasks - 1), pipeline->tasks - 1);
}

static bool can_move(void *data)
{
    const share *self = data;
    return is_over(self->pipeline) || find_ready(self) >= 0;
}

static void end_after(wavefront *pipeline, long steps)
{
    if (steps < atomic_load(&pipeline->end) / pipeline->tasks)
        atomic_store(&pipeline->end, (turn)steps * pipeline->tasks);
}

/* Too large an error counts as a failure whose status is IMEX_OK. */
static void take_turn(wavefront *pipeline, imex_worker *worker, int k, long step)
{
    imex_task task = {0};
    imex_real error = 0;
    imex_schedule_describe(&pipeline->base, worker, k, step, step + 1, &task);
    worker->fault.status = imex_take_task(worker, &task, &error);
    if (worker->fault.status || error > 1) {
        if (k + 1 == pipeline->tasks)
            pipeline->error = error;
        imex_pool_note(worker->pool, &pipeline->failed, (turn)step * pipeline->tasks + k,
                       &worker->fault);
        return;
    }
    if (k + 1 == pipeline->tasks) {
        worker->fault.status = imex_schedule_accept(&pipeline->base, &task, error, false);
        if (worker->fault.status)
            pipeline->pause = worker->fault;
        end_after(pipeline, worker->fault.status ? step + 1 : pipeline->base.steps->count);
    }
    atomic_store(&pipeline->lanes[k].progress, 2 * ((int64_t)step + 1));
}

static void work(int member, void *data)
{
    wavefront *pipeline = data;
    imex_worker *worker = pipeline->base.worker + member;
    const int64_t workers = pipeline->workers, rank = workers - 1 - member;
    share self = {.pipeline = pipeline, .leads = member == 0};
    self.first = self.next = (int)(rank * pipeline->tasks / workers);
    self.end = (int)((rank + 1) * pipeline->tasks / workers);

    while (!is_over(pipeline)) {
        const int k = find_ready(&self);
        const long step = k < 0 ? -1 : ready_step(&self, k);
        int64_t idle = 2 * (int64_t)step;
        if (step < 0) {
            imex_pool_wait(worker->pool, can_move, &self);
        } else if (atomic_compare_exchange_strong(&pipeline->lanes[k].progress, &idle, idle + 1)) {
            take_turn(pipeline, worker, k, step);
            imex_pool_notify(worker->pool);
            self.next = k + 1 > self.first && k + 1 < self.end ? k + 1 : self.first;
        }
    }
}

static imex_status advance(imex_schedule *schedule, long most)
{
    wavefront *pipeline = (wavefront *)schedule;
    imex_worker *leader = schedule->worker;
    imex_status status = pipeline->pause.status = IMEX_OK;
    for (const long first = schedule->taken; !status;) {
        if (schedule->is_replanned) {
            imex_schedule_align(schedule);
            level(pipeline);
        }
        atomic_store(&pipeline->end, IMEX_NEVER);
        end_after(pipeline, imex_schedule_target(schedule, most - (schedule->taken - first)));
        imex_pool_run(leader->pool, work, pipeline, IMEX_THOSE_IN_TIME);
        if (pipeline->pause.status || schedule->taken == schedule->steps->count ||
            schedule->taken - first == most)
            return imex_fail_as(&leader->fault, &pipeline->pause);
        status = imex_schedule_reject(
            schedule, imex_fail_as(&leader->fault, &pipeline->failed.fault), pipeline->error);
        schedule->is_replanned =
            leader->setup->accuracy.is_controlled; /* also to go on after a stop */
    }
    return status;
}

static imex_status init(imex_schedule *schedule, imex_arena *arena)
{
    wavefront *self = (wavefront *)schedule;
    self->workers = imex_pool_free_members(schedule->worker->pool);
    self->tasks = schedule->worker->setup->method->tasks;
    self->ahead =
        schedule->steps->accept ? imex_steps_ahead(schedule->worker->setup->method) : LONG_MAX;
    self->lanes = imex_arena_take(arena, (size_t)self->tasks, sizeof *self->lanes);
    return IMEX_OK;
}

const imex_schedule_kind imex_schedule_pipeline = {sizeof(wavefront), init, begin, advance,
                                                   .value = value};
