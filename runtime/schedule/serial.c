/* A method of one task, step after step. The pool is free for the task's loops. */
#include "schedule/schedule.h"

#include "kernel/trial.h"
#include "start/start.h"

typedef struct serial {
    imex_schedule base;
    imex_task task; /* the one proposed */
    long attempts;
    imex_inline_step *quick; /* NULL if there is none */
    imex_fault halt;         /* a failed fixed step, which would fail again */
} serial;

static imex_status begin(imex_schedule *schedule, const imex_leg *leg)
{
    serial *self = (serial *)schedule;
    self->attempts = 0;
    self->halt.status = IMEX_OK;
    if (self->quick)
        imex_inline_step_begin(self->quick, schedule->worker);
    return imex_schedule_begin(schedule, leg);
}

imex_trial *imex_serial_propose(imex_schedule *schedule)
{
    serial *self = (serial *)schedule;
    schedule->sink->holds_step = false;
    schedule->steps->propose(schedule->steps, schedule->taken, &self->task);
    imex_records_place(&schedule->records, schedule->worker, 0, schedule->taken, &self->task);
    schedule->worker->attempt = (imex_attempt){++self->attempts, self->task.h};
    return self->quick
               ? imex_inline_step_prepare(self->quick, schedule->worker->setup->method, &self->task)
               : NULL;
}

static imex_status hand_over(imex_schedule *schedule, const imex_task *task)
{
    imex_worker *worker = schedule->worker;
    const bool is_from_starter = imex_starter_took(worker->starter, schedule->taken++);
    const imex_status status =
        schedule->sink->accept(schedule->sink, worker, task, 1, is_from_starter);
    return imex_agree(&worker->fault,
                      schedule->sink->is_watched ? worker->setup->options.ranks : NULL, status);
}

imex_status imex_serial_conclude(imex_schedule *schedule)
{
    serial *self = (serial *)schedule;
    imex_worker *worker = schedule->worker;
    imex_real error = 0;
    imex_status status = self->quick ? imex_trial_conclude(&self->quick->trial, worker, &error)
                                     : imex_take_task(worker, &self->task, &error);
    imex_steps *steps = schedule->steps;
    if (!status && error <= 1) {
        if (steps->accept)
            steps->accept(steps, &self->task, error);
        return hand_over(schedule, &self->task);
    }
    if (!steps->reject)
        return imex_fail(&self->halt, status, "%s", worker->fault.message);
    if (!status || imex_is_recoverable(status))
        status = steps->reject(steps, worker, &self->task, status, error);
    worker->statistics.rejected += !status;
    return status;
}

static imex_status advance(imex_schedule *schedule, long most)
{
    serial *self = (serial *)schedule;
    if (self->halt.status)
        return imex_fail_as(&schedule->worker->fault, &self->halt);
    for (const long first = schedule->taken;;) {
        const long before = schedule->taken;
        imex_trial *trial = imex_serial_propose(schedule);
        if (trial)
            schedule->worker->setup->method->inline_step(&trial);
        const imex_status status = imex_serial_conclude(schedule);
        const bool has_ended = schedule->taken > before && self->task.t_next == schedule->steps->t1;
        if (status || has_ended || schedule->taken - first == most)
            return status;
    }
}

static imex_status init(imex_schedule *schedule, imex_arena *arena)
{
    serial *self = (serial *)schedule;
    const imex_setup *setup = schedule->worker->setup;
    self->quick = imex_inline_step_create(setup, arena);
    if (setup->accuracy.is_controlled)
        self->task.estimate = imex_arena_vectors(arena, 1, setup->problem.size);
    return IMEX_OK;
}

const imex_schedule_kind imex_schedule_serial = {sizeof(serial), init, begin, .advance = advance};
