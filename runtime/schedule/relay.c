/* A pipeline whose tasks lie on several ranks. Each rank holds neighbouring tasks, and rank 0 the
 * last ones; only the records at the borders travel.
 *
 * A rank that fails, or hears of a failure, goes on sending messages that say so until the next
 * meeting. So every message is received, and nobody waits in vain. */
#include "schedule/schedule.h"

enum { BELOW, ABOVE, SIDES };

typedef struct relay {
    imex_schedule base;
    const imex_ranks *ranks;
    int first, end;     /* this rank's tasks */
    size_t length;      /* of a record */
    imex_real *message; /* a record, and whether it is void */
    imex_channel *to[SIDES], *from[SIDES];

    bool is_void;
} relay;

static imex_channel *open_end(const relay *self, int side, bool sends, imex_arena *arena)
{
    const imex_ranks *ranks = self->ranks;
    imex_channel *end = arena->failed ? NULL
                                      : ranks->open(ranks, ranks->rank + (side == BELOW ? 1 : -1),
                                                    0, sends, self->length + 1);
    arena->failed |= !end;
    return end;
}

static void release(imex_schedule *schedule)
{
    const relay *self = (relay *)schedule;
    for (int side = 0; side < SIDES; side++) {
        imex_channel_close(self->to[side]);
        imex_channel_close(self->from[side]);
    }
}

static void send_record(const relay *self, int side, int task, long step)
{
    if (!self->to[side])
        return;
    imex_copy(self->message, imex_record(&self->base.records, task, step + 1), self->length);
    self->message[self->length] = self->is_void;
    self->to[side]->send(self->to[side], self->message, self->length + 1);
}

static void receive_record(relay *self, int side, int task, long step)
{
    if (!self->from[side])
        return;
    self->from[side]->receive(self->from[side], self->message, self->length + 1);
    imex_copy(imex_record(&self->base.records, task, step + 1), self->message, self->length);
    self->is_void |= self->message[self->length] != 0;
}

/* Returns this rank's own failure, and its turn counted from the first step. */
static imex_status run_steps(relay *self, long first, long end, long *turn)
{
    imex_worker *worker = self->base.worker;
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
                bool is_taken = false;
                status = imex_schedule_take_turn(&self->base, worker, k, step, &is_taken);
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

static imex_status advance(imex_schedule *schedule, long most)
{
    relay *self = (relay *)schedule;
    imex_status status = IMEX_OK;
    for (const long target = imex_schedule_target(schedule, most);
         schedule->taken < target && !status;) {
        const long first = schedule->taken;
        long turn = 0;
        schedule->taken = target - first > IMEX_STEPS_APART ? first + IMEX_STEPS_APART : target;
        status = run_steps(self, first, schedule->taken, &turn);
        status = imex_agree_on_first(&schedule->worker->fault, self->ranks, status, turn);
    }
    schedule->is_spent = status != IMEX_OK;
    return status;
}

static imex_status init(imex_schedule *schedule, imex_arena *arena)
{
    relay *self = (relay *)schedule;
    const imex_method *method = schedule->worker->setup->method;
    const imex_ranks *ranks = schedule->worker->setup->options.ranks;
    const int busy = ranks->count < method->tasks ? ranks->count : method->tasks,
              place = busy - 1 - ranks->rank;
    self->ranks = ranks;
    self->length = schedule->records.length;
    self->message = imex_arena_vectors(arena, 1, self->length + 1);
    if (place < 0)
        return IMEX_OK;
    self->first = (int)imex_share_start((size_t)method->tasks, place, busy);
    self->end = (int)imex_share_start((size_t)method->tasks, place + 1, busy);
    self->from[BELOW] = place > 0 ? open_end(self, BELOW, false, arena) : NULL;
    self->to[BELOW] = place > 0 && method->reads_above ? open_end(self, BELOW, true, arena) : NULL;
    self->to[ABOVE] = ranks->rank > 0 ? open_end(self, ABOVE, true, arena) : NULL;
    self->from[ABOVE] =
        ranks->rank > 0 && method->reads_above ? open_end(self, ABOVE, false, arena) : NULL;
    return IMEX_OK;
}

const imex_schedule_kind imex_schedule_relay = {sizeof(relay), init,    imex_schedule_begin,
                                                advance,       release, .ends_on_first_rank = true};
