/* Runs a method whose step is rounds on partitions (Tranquilli, Ricketson, Haut and Hittinger,
 * "Stage-local partitioned two-step Runge-Kutta methods", section 3).
 *
 * A partition waits only for the message of `lag` rounds ago, and only from the owners of its
 * ghosts. One that fails, or hears of a failure, goes on sending messages that say so until the
 * next meeting, so nobody waits in vain. */
#include "schedule/partition/part.h"

#include "linear/linear.h"
#include "start/start.h"

typedef struct stretch {
    const imex_partitions *all;
    long first, end;        /* steps */
    const imex_real *given; /* the state at the start, or the record that the start hands over */
} stretch;

static void begin_parts(imex_part *first, imex_part *end, void *data)
{
    const stretch *run = data;
    const imex_steps *steps = run->all->base.steps;
    imex_task task = {0};
    steps->propose(steps, 0, &task);
    imex_parts_share(first, end, run->given);
    for (imex_part *part = first; part < end; part++) {
        part->worker->attempt = (imex_attempt){0, task.h};
        part->failed_turn = 0;
        imex_linear_forget(part->worker->linear.shared);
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
    imex_for_parts(self, begin_parts, &(stretch){.all = self, .given = leg->y0});
    return imex_parts_conclude(self);
}

/* The start's record is the solution, a vector for each round, and the solution before. */
static void take_over(imex_part *first, imex_part *end, void *data)
{
    const stretch *run = data;
    const size_t rounds = (size_t)run->all->setup->method->rounds,
                 n = run->all->setup->problem.size;
    for (size_t k = 0; k < rounds + 2; k++) {
        const long parity = (run->first + (k <= rounds)) % 2;
        const size_t place = k == 0 || k > rounds ? rounds : k - 1;
        imex_parts_share(first, end, run->given + k * n);
        for (imex_part *part = first; part < end; part++) {
            imex_copy(part->records[parity] + place * part->size, run->given + k * n + part->offset,
                      part->size);
            imex_copy(part->ghost_records[parity] + place * part->ghost_count, part->ghosts,
                      part->ghost_count);
        }
    }
}

/* A turn is one round of one step, counted through the stretch. */
static void receive_turn(imex_part *part, const stretch *run, long turn)
{
    const int rounds = run->all->setup->method->rounds;
    imex_real *record = part->ghost_records[(run->first + turn / rounds) % 2];
    imex_part_receive(part, record + (size_t)(turn % rounds) * part->ghost_count,
                      1 + (turn % rounds + 1 == rounds));
}

static imex_status compute_round(imex_part *part, const imex_steps *steps, long step, int index)
{
    imex_worker *worker = part->worker;
    const imex_method *method = worker->setup->method;
    imex_task task = {0};
    steps->propose(steps, step, &task);
    worker->attempt = (imex_attempt){step + 1, task.h};
    task.size = part->size;
    task.record = part->records[step % 2];
    task.before = part->records[1 - step % 2];
    task.scratch = worker->kernel.scratch;
    const imex_round round = {&task,
                              index,
                              part->ghost_count,
                              part->ghost_records[step % 2],
                              part->ghost_records[1 - step % 2],
                              part->ghosts};
    const imex_status status = method->round(worker, &round);
    if (status || index + 1 < method->rounds)
        return status;
    return imex_require_finite(worker, task.record + (size_t)method->rounds * part->size,
                               part->size, "the solution", task.t_next);
}

static void take_turn(imex_part *part, const stretch *run, long turn)
{
    const imex_method *method = run->all->setup->method;
    const long step = run->first + turn / method->rounds;
    const int index = (int)(turn % method->rounds);
    if (turn >= method->lag)
        receive_turn(part, run, turn - method->lag);
    if (!part->is_void) {
        part->failed_turn = turn;
        part->status = compute_round(part, run->all->base.steps, step, index);
        part->is_void = part->status != IMEX_OK;
    }
    imex_part_send(part, part->records[step % 2] + (size_t)index * part->size,
                   1 + (index + 1 == method->rounds));
}

static void run_parts(imex_part *first, imex_part *end, void *data)
{
    const stretch *run = data;
    const imex_setup *setup = run->all->setup;
    const long turns = (run->end - run->first) * setup->method->rounds;
    for (imex_part *part = first; part < end; part++) {
        part->is_void = false;
        part->status = IMEX_OK;
    }
    for (long turn = 0; turn < turns; turn++)
        for (imex_part *part = first; part < end; part++)
            take_turn(part, run, turn);
    for (imex_part *part = first; part < end; part++) {
        for (long turn = turns > setup->method->lag ? turns - setup->method->lag : 0; turn < turns;
             turn++)
            receive_turn(part, run, turn);
        for (long k = 0; k < 2; k++)
            imex_copy(run->all->states[1] + (size_t)k * setup->problem.size + part->offset,
                      part->records[(run->end + k) % 2] +
                          (size_t)setup->method->rounds * part->size,
                      part->size);
    }
}

/* After a failure the partitions are at different steps, so the last good state is the one before.
 */
static imex_status run_stretch(imex_partitions *self, long end)
{
    imex_schedule *base = &self->base;
    imex_for_parts(self, run_parts, &(stretch){.all = self, .first = base->taken, .end = end});
    const imex_status status = imex_parts_conclude(self);
    base->is_spent = status != IMEX_OK;
    if (status)
        return status;
    imex_real *ends = self->states[1];
    imex_task task = {.size = self->setup->problem.size,
                      .before = ends,
                      .record = ends + self->setup->problem.size};
    base->steps->propose(base->steps, end - 1, &task);
    self->states[1] = self->states[0];
    self->states[0] = ends;
    const long count = end - base->taken;
    base->taken = end;
    return base->sink->accept(base->sink, base->worker, &task, count, false);
}

static imex_status take_starting_step(imex_partitions *self)
{
    imex_schedule *start = self->start;
    const long step = start->taken;
    const imex_status status = start->kind->advance(start, 1);
    self->base.taken = start->taken;
    self->has_started = start->taken > step && !imex_starter_took(start->worker->starter, step);
    if (self->has_started)
        imex_for_parts(self, take_over,
                       &(stretch){.all = self,
                                  .first = start->taken,
                                  .given = imex_record(&start->records, 0, start->taken)});
    return status;
}

static imex_status advance(imex_schedule *schedule, long most)
{
    imex_partitions *self = (imex_partitions *)schedule;
    const long apart = self->has_ghosts && !schedule->sink->is_watched ? IMEX_STEPS_APART : 1;
    imex_status status = IMEX_OK;
    for (const long target = imex_schedule_target(schedule, most);
         schedule->taken < target && !status;)
        status = self->has_started
                     ? run_stretch(self, target - schedule->taken > apart ? schedule->taken + apart
                                                                          : target)
                     : take_starting_step(self);
    return status;
}

const imex_schedule_kind imex_schedule_partitions = {sizeof(imex_partitions), imex_parts_init,
                                                     begin, advance, .release = imex_parts_release};
