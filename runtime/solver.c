/* The public solver: owns the memory and the threads, and reports what happened. */
#include "grid.h"
#include "linear/linear.h"
#include "parallel/pipeline.h"
#include "start/start.h"
#include "validate.h"
#include "vector.h"

#include <stdio.h>
#include <stdlib.h>

struct imex_solver {
    imex_setup setup;
    imex_arena arena;
    imex_worker *workers;
    int worker_count;
    imex_pipeline *pipeline;
    imex_grid grid;
    imex_report report;
    bool created, running;
};

static imex_status publish(imex_solver *solver, imex_status status, const char *message)
{
    imex_report *report = &solver->report;
    report->status = status;
    (void)snprintf(report->message, sizeof report->message, "%s", status ? message : "");
    if (solver->setup.options.report)
        *solver->setup.options.report = *report;
    return status;
}

/* Publishes the outcome of work that the first worker speaks for. */
static imex_status publish_progress(imex_solver *solver, imex_status status)
{
    const long steps = imex_pipeline_steps(solver->pipeline);
    solver->report.t = imex_grid_time(&solver->grid, steps);
    solver->report.statistics = (imex_statistics){.steps = steps};
    for (int w = 0; w < solver->worker_count; w++)
        imex_statistics_add(&solver->report.statistics, &solver->workers[w].statistics);
    return publish(solver, status, solver->workers[0].message);
}

static int useful_workers(const imex_setup *setup)
{
    const int asked = setup->options.threads ? setup->options.threads : 1;
    const imex_method *method = setup->method;
    const int useful = method->tasks > 1 || !method->threads ? method->tasks : method->threads;
    return asked < useful ? asked : useful;
}

static imex_status allocate(imex_solver *solver)
{
    imex_setup *setup = &solver->setup;
    imex_arena *arena = &solver->arena;
    const int count = useful_workers(setup);
    setup->grid = &solver->grid;
    setup->linear = imex_linear_create(setup, arena);
    setup->starter = imex_starter_create(setup, count, arena);
    solver->workers = imex_arena_take(arena, (size_t)count, sizeof *solver->workers);
    for (int w = 0; w < count && !arena->failed; w++)
        imex_worker_init(&solver->workers[w], setup, w, arena);
    solver->worker_count = count;
    solver->pipeline = imex_pipeline_create(setup, arena);
    if (arena->failed)
        return publish(solver, IMEX_NO_MEMORY, imex_linear_memory_advice(setup));
    const imex_status status = imex_pool_create(&setup->pool, solver->workers, count, arena);
    return publish(solver, status, imex_status_text(status));
}

imex_status imex_solver_create(imex_solver **solver, const imex_method *method,
                               const imex_problem *problem, const imex_options *options)
{
    imex_solver blank = {.setup.method = method};
    if (options)
        blank.setup.options = *options;
    if (!solver)
        return publish(&blank, IMEX_BAD_ARGUMENT, "the place for the solver is NULL");
    imex_solver *created = *solver = calloc(1, sizeof *created);
    if (!created)
        return publish(&blank, IMEX_NO_MEMORY, imex_status_text(IMEX_NO_MEMORY));
    *created = blank;

    imex_worker messenger = {0};
    imex_status status = imex_validate(&messenger, method, problem, options);
    if (status)
        return publish(created, status, messenger.message);
    created->setup.problem = *problem;
    status = allocate(created);
    created->created = status == IMEX_OK;
    return status;
}

void imex_solver_destroy(imex_solver *solver)
{
    if (!solver)
        return;
    imex_pool_destroy(solver->setup.pool);
    imex_linear_release(&solver->setup);
    imex_arena_release(&solver->arena);
    free(solver);
}

imex_status imex_solver_start(imex_solver *solver, imex_real t0, imex_real t1, const imex_real *y0)
{
    if (!solver || !solver->created)
        return imex_solver_report(solver)->status;
    for (int w = 0; w < solver->worker_count; w++)
        solver->workers[w].statistics = (imex_statistics){0};
    imex_pipeline_reset(solver->pipeline);

    imex_worker *worker = &solver->workers[0];
    imex_status status = imex_grid_init(&solver->grid, worker, t0, t1);
    if (!status && !y0)
        status = imex_fail(worker, IMEX_BAD_ARGUMENT, "the initial state is NULL");
    if (!status)
        status = imex_require_finite(worker, y0, worker->context.size, "the initial state", t0);
    solver->running = status == IMEX_OK;
    if (!status)
        status = imex_pipeline_start(solver->pipeline, worker, y0);
    return publish_progress(solver, status);
}

static imex_status advance(imex_solver *solver, bool to_the_end, imex_real *y)
{
    if (!solver || (!solver->running && solver->report.status))
        return imex_solver_report(solver)->status;
    if (!solver->running)
        return publish(solver, IMEX_BAD_ARGUMENT, "call imex_solver_start first");
    if (!y)
        return publish(solver, IMEX_BAD_ARGUMENT, "the place for the state is NULL");
    if (!to_the_end && imex_solver_finished(solver))
        return publish(solver, IMEX_BAD_ARGUMENT, "the run has reached t1; no step is left");

    const long target = to_the_end ? solver->grid.steps : imex_pipeline_steps(solver->pipeline) + 1;
    const imex_status status = imex_pipeline_run(solver->pipeline, target);
    const int last = solver->setup.method->tasks - 1;
    imex_copy(y, imex_pipeline_value(solver->pipeline, last), solver->setup.problem.size);
    return publish_progress(solver, status);
}

imex_status imex_solver_step(imex_solver *solver, imex_real *y)
{
    return advance(solver, false, y);
}

imex_status imex_solver_finish(imex_solver *solver, imex_real *y)
{
    return advance(solver, true, y);
}

int imex_solver_finished(const imex_solver *solver)
{
    return solver && solver->running && imex_pipeline_steps(solver->pipeline) == solver->grid.steps;
}

const imex_report *imex_solver_report(const imex_solver *solver)
{
    static const imex_report no_solver = {.status = IMEX_NO_MEMORY,
                                          .message = "there is no solver: out of memory"};
    return solver ? &solver->report : &no_solver;
}

const imex_real *imex_solver_sweep(const imex_solver *solver, int k)
{
    const int tasks = solver && solver->running ? solver->setup.method->tasks : 0;
    return tasks > 1 && k >= 0 && k < tasks ? imex_pipeline_value(solver->pipeline, k) : NULL;
}

imex_status imex_solve(const imex_method *method, const imex_problem *problem,
                       const imex_options *options, imex_real t0, imex_real t1, imex_real *y)
{
    imex_solver *solver = NULL;
    imex_status status = imex_solver_create(&solver, method, problem, options);
    if (status && options && options->report)
        options->report->t = t0;
    if (!status)
        status = imex_solver_start(solver, t0, t1, y);
    if (!status)
        status = imex_solver_finish(solver, y);
    imex_solver_destroy(solver);
    return status;
}
