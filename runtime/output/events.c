#include "output/events.h"

/* A high order takes long steps, in which a function may cross twice. Just after an event it may
 * come back at any scale, so the first part is then halved again and again. */
enum { SAMPLES = 8, SAMPLES_IN_RUN = 1024, HALVINGS = 44, MOST_BISECTIONS = 200 };

/* In units of the rounding of t: within the first, a crossing is the last one seen again from its
 * far side; within the second, events are piling up, and the next could be missed. */
#define ECHO 64
#define PILE_UP 65536

/* The same two for a function's value: the rounding of y, and a multiple of the noise from that. */
#define NUDGE (64 * REAL_EPSILON)
#define LEAST_HEIGHT 4096

void imex_events_init(imex_events *self, const imex_setup *setup, imex_arena *arena)
{
    const size_t count = setup->problem.event_count;
    self->values = imex_arena_vectors(arena, 1, count);
    self->signs = imex_arena_vectors(arena, 1, count);
    self->fired_at = imex_arena_vectors(arena, 1, count);
    self->noise = imex_arena_vectors(arena, 1, count);
    self->height = imex_arena_vectors(arena, 1, count);
    self->spare_y = imex_arena_vectors(arena, count > 0, setup->problem.size);
    self->has_fired = imex_arena_take(arena, count, sizeof(bool));
}

void imex_events_forget(imex_events *self, const imex_setup *setup)
{
    for (size_t k = 0; k < setup->problem.event_count; k++) {
        self->fired_at[k] = NAN;
        self->noise[k] = 0;
    }
}

void imex_events_set_span(imex_events *self, imex_real span)
{
    self->spacing = real_abs(span) / SAMPLES_IN_RUN;
}

static imex_status evaluate(imex_events *self, imex_worker *worker, imex_real t, const imex_real *y)
{
    const imex_problem *problem = &worker->setup->problem;
    const imex_context context = imex_users_context(worker);
    const int result = problem->events(t, y, self->values, &context);
    return imex_check_result(worker, result, self->values, problem->event_count, "events", t);
}

static void note_signs(imex_events *self, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        const imex_real size = real_abs(self->values[k]);
        self->height[k] = real_max(size, self->height[k]);
        if (size > self->noise[k])
            self->signs[k] = self->values[k] > 0 ? 1 : -1;
    }
}

/* With a threshold far from 0, the rounding of y alone would cross it again. */
imex_status imex_events_begin(imex_events *self, imex_worker *worker, imex_real t,
                              const imex_real *y)
{
    const size_t count = worker->setup->problem.event_count;
    for (size_t i = 0; i < worker->context.size; i++)
        self->spare_y[i] = y[i] * (1 - NUDGE * vector_dither(i));
    const imex_status nudged = evaluate(self, worker, t, self->spare_y);
    if (nudged && !imex_is_recoverable(nudged))
        return nudged;
    imex_copy(self->signs, self->values, count);
    const imex_status status = evaluate(self, worker, t, y);
    for (size_t k = 0; k < count; k++)
        if (self->values[k] == 0 || self->fired_at[k] == t) {
            self->noise[k] = nudged ? 0 : real_abs(self->signs[k] - self->values[k]);
            self->height[k] = 0;
        }
    vector_zero(self->signs, count);
    note_signs(self, count);
    self->is_fresh = true;
    return status;
}

static bool is_near(imex_real t, imex_real earlier, imex_real roundings)
{
    return real_abs(t - earlier) <= roundings * REAL_EPSILON * real_abs(t);
}

/* Sets has_fired for the functions that have crossed since their last sign. */
static imex_status test(imex_events *self, imex_worker *worker, imex_dense_output *dense,
                        imex_real t, imex_real *y)
{
    const imex_problem *problem = &worker->setup->problem;
    imex_status status = imex_dense_evaluate(dense, worker, t, y);
    if (!status)
        status = evaluate(self, worker, t, y);
    bool any = false;
    for (size_t k = 0; k < problem->event_count; k++) {
        const int direction = problem->event_directions ? problem->event_directions[k] : 0;
        any |= self->has_fired[k] = self->signs[k] != 0 && self->values[k] * self->signs[k] <= 0 &&
                                    direction * self->signs[k] <= 0 &&
                                    !is_near(t, self->fired_at[k], ECHO);
    }
    return status ? status : any ? IMEX_EVENT : IMEX_OK;
}

static bool is_piling_up(const imex_events *self, size_t k, imex_real t)
{
    return is_near(t, self->fired_at[k], PILE_UP) ||
           (real_is_finite(self->fired_at[k]) && self->height[k] < LEAST_HEIGHT * self->noise[k]);
}

/* A function may be undefined beyond its zero, so a NaN bounds the search as a crossing does. */
static bool is_beyond(imex_status status)
{
    return status == IMEX_EVENT || status == IMEX_NOT_FINITE;
}

/* Bisection, which no kink or flat stretch can mislead. */
static imex_status bisect(imex_events *self, imex_worker *worker, imex_dense_output *dense,
                          imex_real before, imex_real *t, imex_real *y)
{
    for (int k = 0; k < MOST_BISECTIONS; k++) {
        const imex_real middle = before + (*t - before) / 2;
        if (middle == before || middle == *t)
            break;
        const imex_status status = test(self, worker, dense, middle, y);
        if (status && !is_beyond(status))
            return status;
        *(status ? t : &before) = middle;
    }
    return test(self, worker, dense, *t, y);
}

/* A point that was beyond may not be so at a second look; the crossing then lies further on. */
static imex_status locate(imex_events *self, imex_worker *worker, imex_dense_output *dense,
                          imex_real before, imex_real *t, imex_real *y)
{
    const imex_real end = *t;
    imex_status status = bisect(self, worker, dense, before, t, y);
    for (int look = 1; !status && *t != end; look++) {
        if (look == MOST_BISECTIONS)
            return imex_fail(&worker->fault, IMEX_NO_CONVERGENCE,
                             "the event functions give no repeatable sign near t = %.15g",
                             (double)*t);
        before = *t;
        *t = end;
        status = bisect(self, worker, dense, before, t, y);
    }
    for (size_t k = 0; k < worker->setup->problem.event_count && status == IMEX_EVENT; k++) {
        if (self->has_fired[k] && is_piling_up(self, k, *t))
            status = imex_fail(&worker->fault, IMEX_STEP_TOO_SMALL,
                               "event %zu recurs ever faster at t = %.15g, "
                               "until rounding cannot separate it",
                               k, (double)*t);
        self->fired_at[k] = self->has_fired[k] ? *t : self->fired_at[k];
    }
    return status;
}

imex_status imex_events_search(imex_events *self, imex_worker *worker, imex_dense_output *dense,
                               imex_real *t, imex_real *y)
{
    const imex_task *task = &dense->task;
    imex_real before = task->t;
    const int samples = (int)real_min(SAMPLES + real_abs(task->h) / self->spacing, SAMPLES_IN_RUN);
    for (int sample = self->is_fresh ? -HALVINGS : 0; sample < samples; sample++) {
        const imex_real x = (sample < 0 ? ldexp(1, sample) : sample + 1) / samples;
        *t = sample + 1 == samples ? task->t_next : task->t + x * task->h;
        imex_status status = test(self, worker, dense, *t, y);
        if (is_beyond(status))
            status = locate(self, worker, dense, before, t, y);
        if (status)
            return status;
        note_signs(self, worker->setup->problem.event_count);
        before = *t;
    }
    self->is_fresh = false;
    return IMEX_OK;
}
