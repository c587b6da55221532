/* Runs a method's tasks over the steps as a wavefront (Schütz, Seal and Zeifang, "Parallel-in-time
 * high-order multiderivative IMEX solvers", section 4). Whatever the number of workers, a run ends
 * as it would with one. */
#include "schedule/schedule.h"

#include "team/pool.h"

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

static imex_status begin(imex_schedule *schedule, const imex_leg *leg)
{
    wavefront *pipeline = (wavefront *)schedule;
    for (int k = 0; k < pipeline->tasks; k++)
        atomic_store(&pipeline->lanes[k].progress, 0);
    atomic_store(&pipeline->failed.turn, IMEX_NEVER);
    return imex_schedule_begin(schedule, leg);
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
    const bool ready =
        progress % 2 == 0 && (last ? self->leads : completed(pipeline, k + 1) + lag >= step) &&
        (k == 0 || completed(pipeline, k - 1) > step) && is_wanted(pipeline, step, k);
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

static void take_turn(wavefront *pipeline, imex_worker *worker, int k, long step)
{
    const turn now = (turn)step * pipeline->tasks + k;
    bool is_taken = false;
    worker->fault.status = imex_schedule_take_turn(&pipeline->base, worker, k, step, &is_taken);
    if (is_taken && worker->fault.status) {
        pipeline->pause = worker->fault;
        atomic_store(&pipeline->end, now + 1);
    }
    if (is_taken)
        atomic_store(&pipeline->lanes[k].progress, 2 * ((int64_t)step + 1));
    else
        imex_pool_note(worker->pool, &pipeline->failed, now, &worker->fault);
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
    const long target = imex_schedule_target(schedule, most);
    pipeline->pause.status = IMEX_OK;
    atomic_store(&pipeline->end, (turn)target * pipeline->tasks);
    imex_pool_run(leader->pool, work, pipeline, IMEX_THOSE_IN_TIME);
    schedule->taken = completed(pipeline, pipeline->tasks - 1);
    const bool has_failed = !pipeline->pause.status && schedule->taken < target;
    return imex_fail_as(&leader->fault, has_failed ? &pipeline->failed.fault : &pipeline->pause);
}

static imex_status init(imex_schedule *schedule, imex_arena *arena)
{
    wavefront *self = (wavefront *)schedule;
    self->workers = imex_pool_free_members(schedule->worker->pool);
    self->tasks = schedule->worker->setup->method->tasks;
    self->lanes = imex_arena_take(arena, (size_t)self->tasks, sizeof *self->lanes);
    return IMEX_OK;
}

const imex_schedule_kind imex_schedule_pipeline = {sizeof(wavefront), init, begin, advance,
                                                   .value = value};
