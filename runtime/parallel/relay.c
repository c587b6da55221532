/* A rank that fails, or hears of a failure, goes on sending messages that say so until the next
 * meeting. So every message is received, and nobody waits in vain. */
#include "parallel/relay.h"

#include "output/output.h"
#include "parallel/ranks.h"

enum { BELOW, ABOVE, SIDES };

struct imex_relay {
    const imex_ranks *ranks;
    int first, end;     /* this rank's tasks */
    size_t length;      /* of a record */
    imex_real *message; /* a record, and whether it is void */
    imex_channel *to[SIDES], *from[SIDES];

    imex_pipeline *pipeline;
    bool is_void;
};

static imex_channel *open_end(const imex_relay *self, int side, bool sends, imex_arena *arena)
{
    const imex_ranks *ranks = self->ranks;
    imex_channel *end = arena->failed ? NULL
                                      : ranks->open(ranks, ranks->rank + (side == BELOW ? 1 : -1),
                                                    0, sends, self->length + 1);
    arena->failed |= !end;
    return end;
}

imex_relay *imex_relay_create(const imex_setup *setup, imex_arena *arena)
{
    const imex_method *method = setup->method;
    const imex_ranks *ranks = setup->options.ranks;
    imex_relay *self = imex_arena_take(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    const int busy = ranks->count < method->tasks ? ranks->count : method->tasks,
              place = busy - 1 - ranks->rank;
    self->ranks = ranks;
    self->length = (size_t)method->record_vectors * setup->problem.size;
    self->message = imex_arena_vectors(arena, 1, self->length + 1);
    if (place < 0)
        return self;
    self->first = (int)imex_share_start((size_t)method->tasks, place, busy);
    self->end = (int)imex_share_start((size_t)method->tasks, place + 1, busy);
    self->from[BELOW] = place > 0 ? open_end(self, BELOW, false, arena) : NULL;
    self->to[BELOW] = place > 0 && method->reads_above ? open_end(self, BELOW, true, arena) : NULL;
    self->to[ABOVE] = ranks->rank > 0 ? open_end(self, ABOVE, true, arena) : NULL;
    self->from[ABOVE] =
        ranks->rank > 0 && method->reads_above ? open_end(self, ABOVE, false, arena) : NULL;
    return self;
}

void imex_relay_release(imex_relay *self)
{
    for (int side = 0; side < SIDES && self; side++) {
        imex_channel_close(self->to[side]);
        imex_channel_close(self->from[side]);
    }
}

static void send_record(const imex_relay *self, int side, int task, long step)
{
    if (!self->to[side])
        return;
    imex_copy(self->message, imex_pipeline_record(self->pipeline, task, step), self->length);
    self->message[self->length] = self->is_void;
    self->to[side]->send(self->to[side], self->message, self->length + 1);
}

static void receive_record(imex_relay *self, int side, int task, long step)
{
    if (!self->from[side])
        return;
    self->from[side]->receive(self->from[side], self->message, self->length + 1);
    imex_copy(imex_pipeline_record(self->pipeline, task, step), self->message, self->length);
    self->is_void |= self->message[self->length] != 0;
}

/* Returns this rank's own failure, and its turn counted from the first step. */
static imex_status run_steps(imex_relay *self, imex_worker *worker, long first, long end,
                             long *turn)
{
    imex_status status = IMEX_OK;
    self->is_void = false;
    for (long step = first; step < end; step++)
        for (int k = self->first; k < self->end; k++) {
            if (k == self->first)
                receive_record(self, BELOW, k - 1, step);
            if (k + 1 == self->end && step > first)
                receive_record(self, ABOVE, k + 1, step - 1);
            if (!self->is_void) {
                *turn = (step - first) * worker->setup->method->tasks + k;
                status = imex_pipeline_take_turn(self->pipeline, worker, k, step);
                self->is_void = status != IMEX_OK;
            }
            if (k == self->first)
                send_record(self, BELOW, k, step);
            if (k + 1 == self->end)
                send_record(self, ABOVE, k, step);
        }
    receive_record(self, ABOVE, self->end, end - 1);
    return status;
}

static void share_state(const imex_relay *self, imex_worker *worker)
{
    imex_output *output = worker->setup->output;
    const size_t n = worker->context.size;
    imex_real progress[] = {output->t, (imex_real)output->steps};
    imex_copy(self->message, output->y, n);
    self->ranks->broadcast(self->ranks, progress, sizeof progress, 0);
    self->ranks->broadcast(self->ranks, self->message, n * sizeof(imex_real), 0);
    output->steps = (long)progress[1];
    if (self->ranks->rank > 0)
        imex_output_set(worker, progress[0], self->message);
}

imex_status imex_relay_run(imex_relay *self, imex_pipeline *pipeline, imex_worker *worker,
                           long target)
{
    imex_status status = IMEX_OK;
    self->pipeline = pipeline;
    for (long first = imex_pipeline_steps(pipeline); first < target && !status;
         first += IMEX_STEPS_APART) {
        const long end = target - first > IMEX_STEPS_APART ? first + IMEX_STEPS_APART : target;
        long turn = 0;
        status = run_steps(self, worker, first, end, &turn);
        status = imex_agree_on_first(worker, self->ranks, status, turn);
    }
    imex_pipeline_set_steps(pipeline, target);
    share_state(self, worker);
    return status;
}
