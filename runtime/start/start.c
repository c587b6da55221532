/* The method takes over at the first step whose stages all lie at or after t0 (Roberts, Sarshar and
 * Sandu, "Parallel implicit-explicit general linear methods", section 3.3). */
#include "start/start.h"

#include "linear/linear.h"
#include "start/path.h"

enum { MOST_DELAY = 16 }; /* steps */

typedef struct imex_starter {
    imex_path path;
    imex_span span;
    long steps;      /* in the span */
    long first_step; /* the method's own first */
    int collected;
    imex_real *values, *slopes;
} starter;

starter *imex_starter_create(const imex_setup *setup, int workers, imex_arena *arena)
{
    const size_t count = (size_t)setup->method->start_node_count, n = setup->problem.size;
    starter *self = count ? imex_arena_take(arena, 1, sizeof *self) : NULL;
    if (!self)
        return NULL;
    imex_path_init(&self->path, setup, 0, workers, arena);
    self->values = imex_arena_vectors(arena, count, n);
    self->slopes = imex_arena_vectors(arena, count, n);
    return self;
}

void imex_starter_begin(starter *self, imex_span span, long steps)
{
    self->span = span;
    self->steps = steps;
}

/* With a constant J the path may overshoot, if that lets it keep the method's factorisation. */
static imex_real horizon(const starter *self, const imex_worker *worker)
{
    const bool to_the_end =
        worker->setup->problem.implicit_is_linear || self->first_step >= self->steps;
    return to_the_end ? self->span.length : (imex_real)(self->first_step + 1) * worker->attempt.h;
}

/* At so many steps from t0. */
static imex_status sample(starter *self, imex_worker *worker, imex_real steps, imex_real *y,
                          imex_real *slope)
{
    const imex_real t = steps * worker->attempt.h;
    const imex_status status = imex_path_reach(&self->path, worker, t, horizon(self, worker));
    return status ? status : imex_path_sample(&self->path, worker, t, y, slope);
}

/* Takes the values at the nodes up to `last`, in steps from the method's first. */
static imex_status collect(starter *self, imex_worker *worker, imex_real last)
{
    const imex_method *method = worker->setup->method;
    const size_t n = worker->context.size;
    imex_status status = IMEX_OK;
    for (int k = self->collected;
         !status && k < method->start_node_count && method->start_nodes[k] <= last;
         k = ++self->collected)
        status = sample(self, worker, (imex_real)self->first_step + method->start_nodes[k],
                        self->values + (size_t)k * n, self->slopes + (size_t)k * n);
    return status;
}

static long lead_of(const imex_method *method)
{
    return (long)real_max(real_ceil(-method->start_nodes[0]), 0);
}

/* The method would take the slopes in a fast transient for part of a smooth solution, and spread
 * them over whole steps. Its values are then taken from after this step. */
static void avoid_layer(starter *self, const imex_method *method, long step)
{
    if (self->path.met_layer && step < MOST_DELAY) {
        self->first_step = step + 1 + lead_of(method);
        self->collected = 0;
    }
    self->path.met_layer = false;
}

static imex_status hand_over(starter *self, imex_worker *worker, const imex_task *task,
                             imex_start *start)
{
    const imex_status status = collect(self, worker, INFINITY);
    *start = (imex_start){IMEX_STARTED, self->values, self->slopes};
    if (status || !worker->setup->problem.implicit_is_linear)
        return status;
    return imex_linear_refresh(worker, 0, imex_linear_system(worker, 0)->scale * task->h, task->t,
                               task->before);
}

imex_status imex_start_step(imex_worker *worker, const imex_task *task, imex_start *start)
{
    starter *self = worker->starter;
    if (task->step == 0) {
        self->first_step = lead_of(worker->setup->method);
        self->collected = 0;
        const imex_status status = imex_path_begin(&self->path, worker, self->span, task->before);
        if (status)
            return status;
    }
    *start = (imex_start){.phase = task->step > self->first_step ? IMEX_RUNNING : IMEX_STARTING};
    if (start->phase == IMEX_RUNNING)
        return IMEX_OK;
    imex_status status = collect(self, worker, (imex_real)(task->step + 1 - self->first_step));
    if (!status)
        status = sample(self, worker, (imex_real)(task->step + 1), task->record, NULL);
    avoid_layer(self, worker->setup->method, task->step);
    return status || task->step < self->first_step ? status : hand_over(self, worker, task, start);
}

bool imex_starter_took(const starter *self, long step) { return self && step < self->first_step; }
