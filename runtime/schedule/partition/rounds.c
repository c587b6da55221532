/* A partition waits only for the message of `lag` rounds ago, and only from the owners of its
 * ghosts. One that fails, or hears of a failure, goes on sending messages that say so until the
 * next meeting, so nobody waits in vain. */
#include "schedule/partition/part.h"

typedef struct stretch {
    const imex_partitions *all;
    const imex_method *method;
    long first, end; /* steps */
    imex_real ratio; /* of its h to the last one's */
} stretch;

static imex_real *own_record(const stretch *run, const imex_part *part, long step)
{
    return imex_part_record(run->all, part->records, part->size, step);
}

static imex_real *ghost_record(const stretch *run, const imex_part *part, long step)
{
    return imex_part_record(run->all, part->ghost_records, part->ghost_count, step);
}

/* A turn is one round of one step, counted through the stretch. */
static void receive_turn(imex_part *part, const stretch *run, long turn)
{
    const int rounds = run->method->rounds;
    imex_part_receive(part,
                      ghost_record(run, part, run->first + turn / rounds) +
                          (size_t)(turn % rounds) * part->ghost_count,
                      1 + (turn % rounds + 1 == rounds));
}

/* A kernel finds the solution of two steps ago in the record that it writes. */
static void bring_older(const imex_part *part, const stretch *run, long step)
{
    const size_t own = (size_t)run->method->rounds * part->size,
                 ghosts = (size_t)run->method->rounds * part->ghost_count;
    imex_copy(own_record(run, part, step) + own, own_record(run, part, step - 2) + own, part->size);
    imex_copy(ghost_record(run, part, step) + ghosts, ghost_record(run, part, step - 2) + ghosts,
              part->ghost_count);
}

static imex_status compute_round(imex_part *part, const stretch *run, long step, int index)
{
    const imex_schedule *schedule = &run->all->base;
    imex_worker *worker = part->worker;
    imex_task task = {.size = part->size,
                      .record = own_record(run, part, step),
                      .before = own_record(run, part, step - 1),
                      .scratch = worker->kernel.scratch};
    schedule->steps->propose(schedule->steps, step, &task);
    worker->attempt = (imex_attempt){step + 1, task.h};
    if (schedule->records.estimate && imex_wants_estimate(worker->setup, step))
        task.estimate = schedule->records.estimate + part->offset;
    if (index == 0 && run->all->depth > 2)
        bring_older(part, run, step);
    const imex_round round = {&task,
                              index,
                              part->ghost_count,
                              ghost_record(run, part, step),
                              ghost_record(run, part, step - 1),
                              part->ghosts};
    imex_status status = run->method->round(worker, &round);
    if (status || index + 1 < run->method->rounds)
        return status;
    const size_t place = (size_t)run->method->rounds * part->size;
    imex_real error = IMEX_NO_ESTIMATE;
    status =
        imex_require_finite(worker, task.record + place, part->size, "the solution", task.t_next);
    if (!status && task.estimate)
        status = imex_measure_task(worker, &task, task.before + place, task.record + place, &error);
    if (!status && worker->setup->accuracy.is_controlled)
        part->errors[step - run->first] = error;
    return status;
}

static void take_turn(imex_part *part, const stretch *run, long turn)
{
    const imex_method *method = run->method;
    const long step = run->first + turn / method->rounds;
    const int index = (int)(turn % method->rounds);
    if (turn >= method->lag)
        receive_turn(part, run, turn - method->lag);
    if (!part->is_void) {
        part->failed_turn = turn;
        part->status = compute_round(part, run, step, index);
        part->is_void = part->status != IMEX_OK;
    }
    imex_part_send(part, own_record(run, part, step) + (size_t)index * part->size,
                   1 + (index + 1 == method->rounds));
}

/* Owner and neighbours change the same values in the same way, so no message is needed. */
static void prepare(imex_part *part, const stretch *run)
{
    part->is_void = false;
    part->status = IMEX_OK;
    for (int k = 0; k < IMEX_MOST_AHEAD; k++)
        part->errors[k] = INFINITY;
    if (run->ratio == 1)
        return;
    run->method->rescale(part->size, run->ratio, own_record(run, part, run->first - 1),
                         own_record(run, part, run->first - 2));
    run->method->rescale(part->ghost_count, run->ratio, ghost_record(run, part, run->first - 1),
                         ghost_record(run, part, run->first - 2));
}

static void run_parts(imex_part *first, imex_part *end, void *data)
{
    const stretch *run = data;
    const long turns = (run->end - run->first) * run->method->rounds, lag = run->method->lag;
    for (imex_part *part = first; part < end; part++)
        prepare(part, run);
    for (long turn = 0; turn < turns; turn++)
        for (imex_part *part = first; part < end; part++)
            take_turn(part, run, turn);
    for (imex_part *part = first; part < end; part++)
        for (long turn = turns > lag ? turns - lag : 0; turn < turns; turn++)
            receive_turn(part, run, turn);
}

void imex_parts_take_steps(imex_partitions *self, long first, long end)
{
    imex_task task = {0};
    self->base.steps->propose(self->base.steps, first, &task);
    imex_for_parts(self, run_parts,
                   &(stretch){self, self->setup->method, first, end, task.h / self->h});
    self->h = task.h;
}
