/* A partition waits only for the message of `lag` rounds ago, and only from the owners of its
 * ghosts. One that fails, or hears of a failure, goes on sending messages that say so until the
 * next meeting, so nobody waits in vain. */
#include "partition/part.h"

#include "linear/linear.h"
#include "output/output.h"
#include "parallel/ranks.h"
#include "start/start.h"

typedef struct stretch {
    const imex_partitions *all;
    long first, end;        /* steps */
    const imex_real *given; /* the state at the start, or the record that the start hands over */
} stretch;

static imex_status first_failure(const imex_partitions *self, imex_worker *worker)
{
    const imex_part *culprit = NULL;
    for (imex_part *part = self->parts; part < self->parts + self->count; part++) {
        if (part->status && (!culprit || part->failed_turn < culprit->failed_turn))
            culprit = part;
        if (part->worker == worker)
            continue;
        imex_statistics_add(&worker->statistics, &part->worker->statistics);
        part->worker->statistics = (imex_statistics){0};
    }
    if (culprit && culprit->worker != worker)
        imex_fail(worker, culprit->status, "partition %td: %.290s",
                  culprit - self->parts + (worker->space ? worker->space->rank : 0),
                  culprit->worker->message);
    return imex_agree_on_first(worker, worker->space, culprit ? culprit->status : IMEX_OK,
                               culprit ? culprit->failed_turn : 0);
}

static void begin_parts(imex_part *first, imex_part *end, void *data)
{
    const stretch *run = data;
    const imex_grid *grid = run->all->setup->grid;
    imex_parts_share(first, end, run->given);
    for (imex_part *part = first; part < end; part++) {
        part->worker->h = grid->h;
        part->worker->step = part->failed_turn = 0;
        imex_linear_forget(&part->setup);
        part->status =
            imex_linear_begin(part->worker, grid->t0, grid->t1, run->given + part->offset);
    }
}

imex_status imex_partitions_start(imex_partitions *self, imex_worker *worker, const imex_real *y0)
{
    self->steps = 0;
    self->has_failed = false;
    if (!self->has_ghosts)
        return IMEX_OK;
    imex_for_parts(self, begin_parts, &(stretch){.all = self, .given = y0});
    return first_failure(self, worker);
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

static imex_status compute_round(imex_part *part, const imex_method *method, long step, int index)
{
    imex_worker *worker = part->worker;
    imex_task task = imex_grid_task(worker->setup->grid, step);
    worker->step = step;
    worker->h = task.h;
    task.size = part->size;
    task.record = part->records[step % 2];
    task.before = part->records[1 - step % 2];
    task.scratch = worker->kernel_scratch;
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
        part->status = compute_round(part, method, step, index);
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
static imex_status run_stretch(imex_partitions *self, imex_worker *worker, long end)
{
    imex_for_parts(self, run_parts, &(stretch){.all = self, .first = self->steps, .end = end});
    const imex_status status = first_failure(self, worker);
    self->has_failed = status != IMEX_OK;
    if (status)
        return status;
    imex_task task = imex_grid_task(self->setup->grid, end - 1);
    task.size = self->setup->problem.size;
    task.before = self->states[1];
    task.record = self->states[1] + task.size;
    self->states[1] = self->states[0];
    self->states[0] = task.record - task.size;
    self->setup->output->steps += end - self->steps - 1;
    self->steps = end;
    return imex_output_step(worker, &task);
}

static imex_status advance(imex_partitions *self, imex_pipeline *pipeline, imex_worker *worker,
                           long most)
{
    if (self->steps > 0) {
        const long left = self->setup->grid->steps - self->steps;
        return run_stretch(self, worker, self->steps + (left < most ? left : most));
    }
    const long step = imex_pipeline_steps(pipeline);
    const imex_status status = imex_pipeline_run(pipeline, step + 1);
    if (imex_pipeline_steps(pipeline) > step && !imex_starter_took(self->setup, step)) {
        self->steps = step + 1;
        imex_for_parts(self, take_over,
                       &(stretch){.all = self,
                                  .first = self->steps,
                                  .given = imex_pipeline_value(pipeline, 0)});
    }
    return status;
}

imex_status imex_partitions_run(imex_partitions *self, imex_pipeline *pipeline, imex_worker *worker,
                                bool to_the_end)
{
    const long most =
        to_the_end && self->has_ghosts && !self->setup->is_watched ? IMEX_STEPS_APART : 1;
    imex_status status = IMEX_OK;
    do
        status = advance(self, pipeline, worker, most);
    while (!status && to_the_end && self->setup->output->t != self->setup->grid->t1);
    return status;
}

bool imex_partitions_have_failed(const imex_partitions *self) { return self->has_failed; }
