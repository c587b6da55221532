/* The method takes over at the first step whose stages all lie at or after t0 (Roberts, Sarshar and
 * Sandu, "Parallel implicit-explicit general linear methods", section 3.3). */
#include "start/start.h"

#include "linear/linear.h"
#include "start/path.h"
#include "team/pool.h"

enum { MOST_DELAY = 16 }; /* steps */

typedef struct imex_starter {
    imex_path path;
    const imex_real *t1;
    long steps; /* of the leg */
    imex_start_phase phase;
    imex_real t, t_next, h; /* of the latest step that it took */
    long step,
        first_step; /* that one, and the method's own first, counted from the path's origin */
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
    if (setup->accuracy.is_controlled)
        imex_path_follow_tolerance(&self->path, &setup->accuracy, setup->accuracy.share);
    self->values = imex_arena_vectors(arena, count, n);
    self->slopes = imex_arena_vectors(arena, count, n);
    return self;
}

void imex_starter_begin(starter *self, const imex_real *t1, long steps)
{
    self->t1 = t1;
    self->steps = steps;
    self->phase = IMEX_STARTING;
    self->h = 0;
}

imex_start_phase imex_starter_phase(const starter *self)
{
    return self ? self->phase : IMEX_RUNNING;
}

/* With a constant J and h the path may overshoot, if that lets it keep the method's factorisation.
 */
static imex_real horizon(const starter *self, const imex_worker *worker)
{
    const imex_real needed = (imex_real)(self->first_step + 1) * self->h,
                    all = self->path.step.span.length;
    const bool overshoots =
        worker->setup->problem.implicit_is_linear && !worker->setup->accuracy.is_controlled;
    return overshoots || real_abs(needed) > real_abs(all) ? all : needed;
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

/* The method would take the slopes in a fast transient for part of a smooth solution, and spread
 * them over whole steps. Its values are then taken from after this step. */
static void avoid_layer(starter *self, const imex_method *method, long step)
{
    if (self->path.met_layer && step < MOST_DELAY) {
        self->first_step = step + 1 + imex_starter_lead(method);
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

static imex_status begin_path(starter *self, imex_worker *worker, const imex_task *task)
{
    const imex_real length = worker->setup->accuracy.is_controlled
                                 ? *self->t1 - task->t
                                 : (imex_real)self->steps * task->h;
    self->step = self->collected = 0;
    self->first_step = imex_starter_lead(worker->setup->method);
    return imex_path_begin(&self->path, worker, (imex_span){task->t, *self->t1, length},
                           task->before);
}

/* If step control takes a step back or changes h, the path begins again from there. */
static imex_status take_step(starter *self, imex_worker *worker, const imex_task *task,
                             imex_start *start)
{
    const bool goes_on = task->t == self->t_next && task->h == self->h;
    self->step++;
    imex_status status = goes_on ? IMEX_OK : begin_path(self, worker, task);
    self->t = task->t;
    self->t_next = task->t_next;
    self->h = task->h;
    if (!status)
        status = collect(self, worker, (imex_real)(self->step + 1 - self->first_step));
    if (!status)
        status = sample(self, worker, (imex_real)(self->step + 1), task->record, NULL);
    avoid_layer(self, worker->setup->method, self->step);
    return status || self->step < self->first_step ? status : hand_over(self, worker, task, start);
}

static long solves_of_team(const imex_worker *worker)
{
    long solves = 0;
    for (int w = 0; w < imex_pool_free_members(worker->pool); w++)
        solves += worker[w].statistics.linear_solves;
    return solves;
}

imex_status imex_start_step(imex_worker *worker, const imex_task *task, imex_start *start)
{
    starter *self = worker->starter;
    imex_status status = IMEX_OK;
    const bool has_handed_over = self->phase != IMEX_STARTING && task->t != self->t;
    *start = (imex_start){.phase = has_handed_over ? IMEX_RUNNING : IMEX_STARTING};
    if (!has_handed_over) {
        const long before = solves_of_team(worker);
        status = take_step(self, worker, task, start);
        worker->statistics.start_solves += solves_of_team(worker) - before;
    }
    self->phase = start->phase;
    return status;
}
