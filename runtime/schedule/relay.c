/* A pipeline whose tasks lie on several ranks. Each rank holds neighbouring tasks, and rank 0 the
 * last ones; only the records at the borders travel.
 *
 * A rank that fails, or hears of a failure, goes on sending messages that say so until the next
 * meeting. So every message is received, and nobody waits in vain.
 *
 * Under step control rank 0 sends each step's verdict to the others, which so make the same plan.
 * They meet only when the plan is given up. */
#include "schedule/schedule.h"

enum { BELOW, ABOVE, SIDES };
enum { RECORD_TAG, VERDICT_TAG };

/* As a message of reals. */
typedef struct verdict {
    imex_real error, is_accepted, goes_on;
} verdict;

enum { VERDICT_LENGTH = 3 };

typedef struct relay {
    imex_schedule base;
    const imex_ranks *ranks;
    int first, end;     /* this rank's tasks */
    size_t length;      /* of a record */
    imex_real *message; /* a record, and whether it is void */
    imex_channel *to[SIDES], *from[SIDES];
    imex_channel **verdicts; /* rank 0's to each rank; on another, the first is its own end */
    int verdict_count;

    bool is_void;
    imex_real error;  /* of the step that was not accepted */
    long end_step;    /* of this stretch */
    long heard;       /* the steps whose verdicts this rank knows */
    bool is_given_up; /* a verdict has ended the plan */
} relay;

static imex_channel *open_to(const relay *self, int peer, int tag, bool sends, imex_arena *arena)
{
    const size_t length = tag == RECORD_TAG ? self->length + 1 : VERDICT_LENGTH;
    imex_channel *end =
        arena->failed ? NULL : self->ranks->open(self->ranks, peer, tag, sends, length);
    arena->failed |= !end;
    return end;
}

static imex_channel *open_end(const relay *self, int side, bool sends, imex_arena *arena)
{
    return open_to(self, self->ranks->rank + (side == BELOW ? 1 : -1), RECORD_TAG, sends, arena);
}

static void open_verdicts(relay *self, imex_arena *arena)
{
    const bool sends = self->ranks->rank == 0;
    const int count = sends ? self->ranks->count - 1 : 1;
    self->verdicts = imex_arena_take(arena, (size_t)count, sizeof(imex_channel *));
    for (int k = 0; k < count && self->verdicts; k++)
        self->verdicts[self->verdict_count++] =
            open_to(self, sends ? k + 1 : 0, VERDICT_TAG, sends, arena);
}

static void release(imex_schedule *schedule)
{
    const relay *self = (relay *)schedule;
    for (int side = 0; side < SIDES; side++) {
        imex_channel_close(self->to[side]);
        imex_channel_close(self->from[side]);
    }
    for (int k = 0; k < self->verdict_count; k++)
        imex_channel_close(self->verdicts[k]);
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

/* The steps that are already planned still run, void, so all ranks end on the same one. */
static void obey(relay *self, verdict given)
{
    const imex_steps *steps = self->base.steps;
    self->error = given.error;
    self->is_given_up = !(given.goes_on == 1);
    const long end = self->is_given_up
                         ? self->heard + imex_steps_ahead(self->base.worker->setup->method)
                         : steps->count;
    self->end_step = end < self->end_step ? end : self->end_step;
    self->heard++;
}

static void announce(relay *self, verdict given)
{
    for (int k = 0; k < self->verdict_count; k++)
        self->verdicts[k]->send(self->verdicts[k],
                                (imex_real[]){given.error, given.is_accepted, given.goes_on},
                                VERDICT_LENGTH);
    obey(self, given);
}

static void hear_until(relay *self, long steps)
{
    imex_steps *plan = self->base.steps;
    while (self->ranks->rank > 0 && plan->accept && !self->is_given_up && self->heard < steps &&
           self->heard < self->end_step) {
        imex_real given[VERDICT_LENGTH];
        imex_task task = {0};
        self->verdicts[0]->receive(self->verdicts[0], given, VERDICT_LENGTH);
        plan->propose(plan, self->heard, &task);
        if (given[1] == 1) {
            plan->accept(plan, &task, given[0]);
            self->base.taken++;
        }
        obey(self, (verdict){given[0], given[1], given[2]});
    }
}

static imex_status take_turn(relay *self, int k, long step)
{
    imex_schedule *schedule = &self->base;
    const bool is_last = k + 1 == schedule->worker->setup->method->tasks;
    imex_task task = {0};
    imex_real error = IMEX_NO_ESTIMATE;
    imex_status status = IMEX_OK;
    if (!self->is_void) {
        imex_schedule_describe(schedule, schedule->worker, k, step, step + 1, &task);
        status = imex_take_task(schedule->worker, &task, &error);
    }
    const bool passes = !self->is_void && !status && error <= 1;
    if (is_last && passes)
        status = imex_schedule_accept(schedule, &task, error, false);
    self->is_void = !passes || status;
    if (is_last && schedule->steps->accept && !self->is_given_up)
        announce(self, (verdict){error, passes, !self->is_void});
    return status;
}

/* Returns this rank's own failure, and its turn counted from the first step. */
static imex_status run_steps(relay *self, long first, long *turn)
{
    const imex_method *method = self->base.worker->setup->method;
    imex_status status = IMEX_OK;
    self->heard = first;
    self->is_void = self->is_given_up = false;
    for (long step = first;
         hear_until(self, step + 1 - imex_steps_ahead(method)), step < self->end_step; step++)
        for (int k = self->first; k < self->end; k++) {
            if (k == self->first)
                receive_record(self, BELOW, k - 1, step);
            if (k + 1 == self->end && step > first)
                receive_record(self, ABOVE, k + 1, step - 1);
            const imex_status own = take_turn(self, k, step);
            *turn = own ? (step - first) * method->tasks + k : *turn;
            status = own ? own : status;
            if (k == self->first)
                send_record(self, BELOW, k, step);
            if (k + 1 == self->end)
                send_record(self, ABOVE, k, step);
        }
    receive_record(self, ABOVE, self->end, self->end_step - 1);
    hear_until(self, self->end_step);
    return status;
}

static void align(relay *self)
{
    imex_schedule *schedule = &self->base;
    imex_real *record = imex_record(&schedule->records, schedule->worker->setup->method->tasks - 1,
                                    schedule->taken);
    self->ranks->broadcast(self->ranks, record, self->length * sizeof *record, 0);
    imex_schedule_align(schedule);
}

static imex_status advance(imex_schedule *schedule, long most)
{
    relay *self = (relay *)schedule;
    const bool is_controlled = schedule->steps->accept != NULL;
    imex_status status = IMEX_OK;
    for (const long began = schedule->taken;
         !status && schedule->taken < schedule->steps->count && schedule->taken - began < most;) {
        const long first = schedule->taken, left = most - (first - began);
        long turn = 0;
        if (schedule->is_replanned)
            align(self);
        self->end_step = imex_schedule_target(
            schedule, is_controlled || left < IMEX_STEPS_APART ? left : IMEX_STEPS_APART);
        status = run_steps(self, first, &turn);
        /* An error above the tolerance comes before the failures of steps that ran ahead. */
        if (self->is_given_up && self->error > 1 && status != IMEX_MPI_FAILED)
            status = IMEX_OK;
        status = imex_agree_on_first(&schedule->worker->fault, self->ranks, status, turn);
        if (!is_controlled)
            schedule->taken = self->end_step;
        else if (self->is_given_up && schedule->taken < self->heard)
            status = imex_schedule_reject(schedule, status, self->error);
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
    if (schedule->steps->accept)
        open_verdicts(self, arena);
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
