#include "output/output.h"

void imex_output_set(imex_output *self, const imex_worker *worker, imex_real t, const imex_real *y)
{
    memmove(self->own_y, y, worker->context.size * sizeof *y);
    self->y = self->own_y;
    self->t = t;
    self->sink.holds_step = self->at_event = false;
}

static imex_status observe(const imex_output *self, imex_worker *worker)
{
    imex_observer *observer = worker->setup->options.observer;
    const imex_context context = imex_users_context(worker);
    imex_status status = IMEX_OK;
    if (observer && observer(self->t, self->y, &context) != IMEX_OK)
        status = imex_fail(&worker->fault, IMEX_STOP, "the observer stopped the run at t = %.15g",
                           (double)self->t);
    return imex_agree(&worker->fault, worker->space, status);
}

imex_status imex_output_begin(imex_output *self, imex_worker *worker, bool observes)
{
    const imex_status status = worker->setup->problem.event_count
                                   ? imex_events_begin(&self->events, worker, self->t, self->y)
                                   : IMEX_OK;
    return status || !observes || !self->sink.is_watched ? status : observe(self, worker);
}

static imex_status accept(imex_sink *sink, imex_worker *worker, const imex_task *task, long count,
                          bool is_from_starter)
{
    imex_output *self = (imex_output *)sink;
    imex_real t = task->t_next;
    imex_status status = IMEX_OK;
    if (imex_has_dense_output(worker->setup))
        imex_dense_set_step(&self->dense, task, !is_from_starter);
    if (worker->setup->problem.event_count)
        status = imex_events_search(&self->events, worker, &self->dense, &t, self->own_y);
    if (status && status != IMEX_EVENT) { /* nothing in this step can be trusted */
        imex_output_set(self, worker, task->t, task->before);
        self->at_event = true;
        return status;
    }
    self->steps += count;
    self->sink.holds_step = true;
    self->at_event = status == IMEX_EVENT;
    self->t = t;
    self->y = self->at_event ? self->own_y : task->record;
    const imex_status observed = sink->is_watched ? observe(self, worker) : IMEX_OK;
    return observed ? observed : status;
}

void imex_output_init(imex_output *self, const imex_setup *setup, int workers, imex_arena *arena)
{
    self->sink.accept = accept;
    self->own_y = imex_arena_vectors(arena, 1, setup->problem.size);
    if (imex_has_dense_output(setup))
        imex_dense_init(&self->dense, setup, workers, arena);
    imex_events_init(&self->events, setup, arena);
}

void imex_output_share(imex_output *self, const imex_worker *worker, const imex_ranks *ranks)
{
    imex_real progress[] = {self->t, (imex_real)self->steps}, *y = worker->problem.scratch;
    imex_copy(y, self->y, worker->context.size);
    ranks->broadcast(ranks, progress, sizeof progress, 0);
    ranks->broadcast(ranks, y, worker->context.size * sizeof *y, 0);
    if (ranks->line->fault.status)
        return;
    self->steps = (long)progress[1];
    if (ranks->rank > 0)
        imex_output_set(self, worker, progress[0], y);
}

/* A state that the action spoils is put back, as the last good one. */
static imex_status act_on_event(imex_output *self, imex_worker *worker, size_t event)
{
    const imex_problem *problem = &worker->setup->problem;
    imex_copy(self->events.spare_y, self->own_y, problem->size);
    const imex_context context = imex_users_context(worker);
    const bool stops =
        !problem->on_event || problem->on_event(event, self->t, self->own_y, &context) != IMEX_OK;
    const imex_status status = imex_require_finite(worker, self->own_y, problem->size,
                                                   "the state after an event", self->t);
    if (status)
        imex_copy(self->own_y, self->events.spare_y, problem->size);
    if (status || imex_across_max(worker->space, stops) == 0)
        return status;
    return imex_fail(&worker->fault, IMEX_EVENT, "event %zu stopped the run at t = %.15g", event,
                     (double)self->t);
}

imex_status imex_output_handle_event(imex_output *self, imex_worker *worker)
{
    imex_status status = IMEX_OK;
    for (size_t k = 0; k < worker->setup->problem.event_count && !status; k++) {
        if (!self->events.has_fired[k])
            continue;
        self->events.has_fired[k] = false;
        self->event = k;
        status = act_on_event(self, worker, k);
    }
    return status;
}

imex_status imex_output_interpolate(imex_output *self, imex_worker *worker, imex_real t,
                                    imex_real *y)
{
    const imex_real from = self->sink.holds_step ? self->dense.task.t : self->t;
    if (!imex_has_dense_output(worker->setup))
        return imex_fail(&worker->fault, IMEX_BAD_ARGUMENT,
                         "set options.dense_output to interpolate");
    if (!y || !(t >= real_min(from, self->t) && t <= real_max(from, self->t)))
        return imex_fail(&worker->fault, IMEX_BAD_ARGUMENT,
                         "y is NULL, or t = %.15g lies outside the last step, from %.15g to %.15g",
                         (double)t, (double)from, (double)self->t);
    if (t != self->t)
        return imex_dense_evaluate(&self->dense, worker, t, y);
    imex_copy(y, self->y, worker->context.size);
    return IMEX_OK;
}
