#include "schedule/schedule.h"

#include "linear/linear.h"
#include "start/start.h"

imex_status imex_schedule_begin(imex_schedule *self, const imex_leg *leg)
{
    imex_worker *worker = self->worker;
    imex_task first = {0};
    self->taken = 0;
    self->is_spent = false;
    self->steps->t1 = leg->t1;
    imex_linear_forget(worker->linear.shared);
    const imex_status status = self->steps->begin(self->steps, worker, leg, &first);
    if (status)
        return status;
    const long count = self->steps->count;
    if (worker->starter)
        imex_starter_begin(worker->starter,
                           (imex_span){leg->t0, leg->t1, (imex_real)count * first.h}, count);
    return imex_records_begin(&self->records, worker, first, leg->t1, leg->y0);
}

imex_status imex_schedule_take_turn(imex_schedule *self, imex_worker *worker, int k, long step,
                                    bool *is_taken)
{
    const bool is_last = k + 1 == worker->setup->method->tasks;
    imex_task task = {0};
    self->steps->propose(self->steps, step, &task);
    imex_records_place(&self->records, worker, k, step, &task);
    worker->attempt = (imex_attempt){step + 1, task.h};
    if (is_last)
        self->sink->holds_step = false;
    const imex_status status = imex_take_task(worker, &task, NULL);
    *is_taken = status == IMEX_OK;
    return status || !is_last ? status : self->sink->accept(self->sink, worker, &task, 1, false);
}
