/* Runs a method whose step is rounds on partitions (Tranquilli, Ricketson, Haut and Hittinger,
 * "Stage-local partitioned two-step Runge-Kutta methods", section 3).
 *
 * The partitions meet after a stretch of steps. Under step control they then compare their
 * estimates, and only there does h change. */
#include "schedule/partition/part.h"

#include "linear/linear.h"
#include "start/start.h"

typedef struct handing {
    const imex_partitions *all;
    const imex_real *given; /* the state at the start, or the record that the start hands over */
} handing;

static void begin_parts(imex_part *first, imex_part *end, void *data)
{
    const handing *run = data;
    const imex_steps *steps = run->all->base.steps;
    imex_task task = {0};
    steps->propose(steps, 0, &task);
    imex_parts_share(first, end, run->given);
    for (imex_part *part = first; part < end; part++) {
        part->worker->attempt = (imex_attempt){0, task.h};
        part->failed_turn = 0;
        imex_linear_forget(part->worker->linear.shared, false);
        part->status =
            imex_linear_begin(part->worker, task.t, steps->t1, run->given + part->offset);
    }
}

static imex_status begin(imex_schedule *schedule, const imex_leg *leg)
{
    imex_partitions *self = (imex_partitions *)schedule;
    schedule->taken = 0;
    schedule->is_spent = self->has_started = false;
    const imex_status status = self->start->kind->begin(self->start, leg);
    if (status || !self->has_ghosts)
        return status;
    imex_for_parts(self, begin_parts, &(handing){self, leg->y0});
    return imex_parts_conclude(self);
}

/* The start's record is the solution, a vector for each round, and the solution before. */
static void take_over(imex_part *first, imex_part *end, void *data)
{
    const handing *run = data;
    const imex_partitions *all = run->all;
    const size_t rounds = (size_t)all->setup->method->rounds, n = all->setup->problem.size;
    for (size_t k = 0; k < rounds + 2; k++) {
        const long step = all->base.taken - (k <= rounds ? 1 : 2);
        const size_t place = k == 0 || k > rounds ? rounds : k - 1;
        imex_parts_share(first, end, run->given + k * n);
        for (imex_part *part = first; part < end; part++) {
            imex_copy(imex_part_record(all, part->records, part->size, step) + place * part->size,
                      run->given + k * n + part->offset, part->size);
            imex_copy(imex_part_record(all, part->ghost_records, part->ghost_count, step) +
                          place * part->ghost_count,
                      part->ghosts, part->ghost_count);
        }
    }
}

static void gather_ends(imex_part *first, imex_part *end, void *data)
{
    const imex_partitions *all = data;
    const size_t rounds = (size_t)all->setup->method->rounds;
    for (imex_part *part = first; part < end; part++)
        for (long k = 0; k < 2; k++)
            imex_copy(all->states[1] + (size_t)k * all->setup->problem.size + part->offset,
                      imex_part_record(all, part->records, part->size, all->base.taken - 2 + k) +
                          rounds * part->size,
                      part->size);
}

/* The last of so many steps that have just been accepted. */
static imex_status deliver(imex_partitions *self, imex_task task, long count)
{
    imex_real *ends = self->states[1];
    imex_for_parts(self, gather_ends, self);
    self->states[1] = self->states[0];
    self->states[0] = ends;
    task.size = self->setup->problem.size;
    task.before = ends;
    task.record = ends + task.size;
    return self->base.sink->accept(self->base.sink, self->base.worker, &task, count, false);
}

/* After a failure the partitions are at different steps, so the last good state is the one before.
 */
static imex_status conclude_fixed(imex_partitions *self, long end, imex_status status)
{
    const long count = end - self->base.taken;
    imex_task task = {0};
    self->base.is_spent = status != IMEX_OK;
    if (status)
        return status;
    self->base.steps->propose(self->base.steps, end - 1, &task);
    self->base.taken = end;
    return deliver(self, task, count);
}

static void find_errors(imex_real errors[IMEX_MOST_AHEAD], const imex_partitions *self)
{
    for (int k = 0; k < IMEX_MOST_AHEAD; k++) {
        errors[k] = 0;
        for (size_t part = 0; part < self->count; part++)
            errors[k] = real_max(self->parts[part].errors[k], errors[k]);
    }
    imex_ranks_largest(self->base.worker->space, errors, IMEX_MOST_AHEAD);
}

/* A step that some partition has not completed has an infinite error. What the matrices learnt from
 * steps that are taken back is dropped, or the bits would depend on the length of the stretch. */
static imex_status conclude_controlled(imex_partitions *self, long end, imex_status status)
{
    imex_schedule *base = &self->base;
    const imex_ranks *ranks = base->worker->space;
    imex_real errors[IMEX_MOST_AHEAD];
    imex_task task = {0};
    long count = 0;
    find_errors(errors, self);
    if (ranks && ranks->line->fault.status)
        return imex_fail_as(&base->worker->fault, &ranks->line->fault);
    for (; base->taken < end && errors[count] <= 1; count++) {
        base->steps->propose(base->steps, base->taken++, &task);
        base->steps->accept(base->steps, &task, errors[count]);
    }
    const imex_status delivered = count > 0 ? deliver(self, task, count) : IMEX_OK;
    if (delivered || base->taken == end)
        return delivered;
    for (size_t k = 0; k < self->count; k++)
        imex_linear_forget(self->parts[k].worker->linear.shared, true);
    return imex_schedule_reject(base, real_is_finite(errors[count]) ? IMEX_OK : status,
                                errors[count]);
}

static imex_status run_stretch(imex_partitions *self, long most)
{
    const imex_steps *steps = self->base.steps;
    const long first = self->base.taken,
               apart = self->has_ghosts && !self->base.sink->is_watched ? IMEX_STEPS_APART : 1;
    long end = first + 1;
    for (imex_task task; end < steps->planned && end - first < apart && end - first < most; end++) {
        steps->propose(steps, end, &task);
        if (task.h != task.h_before)
            break;
    }
    imex_parts_take_steps(self, first, end);
    return (steps->accept ? conclude_controlled : conclude_fixed)(self, end,
                                                                  imex_parts_conclude(self));
}

static imex_status take_starting_step(imex_partitions *self)
{
    imex_schedule *start = self->start;
    const imex_status status = start->kind->advance(start, 1);
    self->has_started = start->taken > self->base.taken &&
                        imex_starter_phase(start->worker->starter) == IMEX_STARTED;
    self->base.taken = start->taken;
    self->h = start->worker->attempt.h;
    if (self->has_started)
        imex_for_parts(self, take_over,
                       &(handing){self, imex_record(&start->records, 0, start->taken)});
    return status;
}

static imex_status advance(imex_schedule *schedule, long most)
{
    imex_partitions *self = (imex_partitions *)schedule;
    imex_status status = IMEX_OK;
    for (const long first = schedule->taken;
         !status && schedule->taken < schedule->steps->count && schedule->taken - first < most;)
        status = self->has_started ? run_stretch(self, most - (schedule->taken - first))
                                   : take_starting_step(self);
    return status;
}

const imex_schedule_kind imex_schedule_partitions = {sizeof(imex_partitions), imex_parts_init,
                                                     begin, advance, .release = imex_parts_release};
