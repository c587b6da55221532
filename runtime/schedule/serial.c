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
    imex_schedule_describe(schedule, schedule->worker, 0, schedule->taken, ++self->attempts,
                           &self->task);
    return self->quick
               ? imex_inline_step_prepare(self->quick, schedule->worker->setup->method, &self->task)
               : NULL;
}

imex_status imex_serial_conclude(imex_schedule *schedule)
{
    serial *self = (serial *)schedule;
    imex_worker *worker = schedule->worker;
    imex_real error = 0;
    imex_status status = self->quick ? imex_trial_conclude(&self->quick->trial, worker, &error)
                                     : imex_take_task(worker, &self->task, &error);
    if (!status && error <= 1) {
        status = imex_schedule_accept(schedule, &self->task, error,
                                      imex_starter_phase(worker->starter) == IMEX_STARTING);
        return imex_agree(&worker->fault,
                          schedule->sink->is_watched ? worker->setup->options.ranks : NULL, status);
    }
    if (!schedule->steps->reject)
        return imex_fail(&self->halt, status, "%s", worker->fault.message);
    return imex_schedule_reject(schedule, status, error);
}

static imex_status advance(imex_schedule *schedule, long most)
{
    const serial *self = (serial *)schedule;
    imex_status status =
        self->halt.status ? imex_fail_as(&schedule->worker->fault, &self->halt) : IMEX_OK;
    for (const long first = schedule->taken;
         !status && schedule->taken < schedule->steps->count && schedule->taken - first < most;) {
        imex_trial *trial = imex_serial_propose(schedule);
        if (trial)
            schedule->worker->setup->method->inline_step(&trial);
        status = imex_serial_conclude(schedule);
    }
    return status;
}

static imex_status init(imex_schedule *schedule, imex_arena *arena)
{
    serial *self = (serial *)schedule;
    self->quick = imex_inline_step_create(schedule->worker->setup, arena);
    return IMEX_OK;
}

const imex_schedule_kind imex_schedule_serial = {sizeof(serial), init, begin, .advance = advance};
