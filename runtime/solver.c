/* Creates the solver, with all its memory and threads. */
#include "solver.h"

#include "control/tolerance.h"
#include "linear/linear.h"
#include "output/output.h"
#include "parallel/ranks.h"
#include "start/start.h"
#include "validate.h"

#include <stdio.h>
#include <stdlib.h>

imex_status imex_solver_publish(imex_solver *solver, imex_status status, const char *message)
{
    imex_report *report = &solver->report;
    report->status = status;
    if (status)
        (void)snprintf(report->message, sizeof report->message, "%s", message);
    else
        report->message[0] = '\0';
    if (solver->setup.options.report)
        *solver->setup.options.report = *report;
    return status;
}

static int useful_workers(const imex_setup *setup)
{
    const int asked = setup->options.threads ? setup->options.threads : 1;
    const imex_method *method = setup->method;
    const int useful = method->tasks > 1 || !method->threads ? method->tasks : method->threads;
    if (method->rounds)
        return (size_t)asked < imex_partition_count(setup) ? asked
                                                           : (int)imex_partition_count(setup);
    return asked < useful ? asked : useful;
}

static imex_status allocate(imex_solver *solver, imex_worker *messenger)
{
    imex_setup *setup = &solver->setup;
    imex_arena *arena = &solver->arena;
    const int count = useful_workers(setup);
    setup->solver = solver;
    if (setup->problem.partitions)
        imex_partitions_complete_problem(setup);
    setup->output = imex_output_create(setup, count, arena);
    setup->grid = &solver->grid;
    setup->linear = imex_linear_create(setup, arena);
    setup->starter = imex_starter_create(setup, count, arena);
    solver->workers = imex_arena_take(arena, (size_t)count, sizeof *solver->workers);
    for (int w = 0; w < count && !arena->failed; w++)
        imex_worker_init(&solver->workers[w], setup, w, arena);
    solver->worker_count = count;
    if (imex_is_adaptive(&setup->options))
        solver->stepper = imex_stepper_create(setup, arena);
    else
        solver->pipeline = imex_pipeline_create(setup, arena);
    if (setup->options.ranks && setup->method->tasks > 1)
        solver->relay = imex_relay_create(setup, arena);
    if (arena->failed)
        return imex_fail(messenger, IMEX_NO_MEMORY, "%s", imex_linear_memory_advice(setup));
    const imex_status status = imex_pool_create(&setup->pool, solver->workers, count, arena);
    return status ? imex_fail(messenger, status, "%s", imex_status_text(status)) : IMEX_OK;
}

/* What needs the other ranks, once all have their memory. */
static imex_status connect(imex_solver *solver)
{
    imex_setup *setup = &solver->setup;
    const imex_real is_watched = setup->options.observer || setup->problem.event_count;
    setup->is_watched = imex_across_max(setup->options.ranks,
                                        imex_across_max(setup->problem.ranks, is_watched)) > 0;
    const imex_status status = setup->method->rounds
                                   ? imex_partitions_create(&solver->partitions, solver->workers,
                                                            solver->worker_count, &solver->arena)
                                   : IMEX_OK;
    solver->created = status == IMEX_OK;
    return imex_solver_publish(solver, status, solver->workers[0].message);
}

imex_status imex_solver_create(imex_solver **solver, const imex_method *method,
                               const imex_problem *problem, const imex_options *options)
{
    imex_solver blank = {.setup = {.method = method,
                                   .problem = problem ? *problem : (imex_problem){0},
                                   .options = options ? *options : (imex_options){0}}};
    if (!solver)
        return imex_solver_publish(&blank, IMEX_BAD_ARGUMENT, "the place for the solver is NULL");
    imex_solver *created = *solver = calloc(1, sizeof *created);
    imex_worker messenger = {0};
    imex_status status =
        created ? imex_validate(&messenger, method, problem, &blank.setup.options)
                : imex_fail(&messenger, IMEX_NO_MEMORY, "%s", imex_status_text(IMEX_NO_MEMORY));
    if (created)
        *created = blank;
    if (created && !status)
        status = allocate(created, &messenger);
    status = imex_agree_everywhere(&messenger, &blank.setup, status);
    return status || !created
               ? imex_solver_publish(created ? created : &blank, status, messenger.message)
               : connect(created);
}

void imex_solver_destroy(imex_solver *solver)
{
    if (!solver)
        return;
    imex_pool_destroy(solver->setup.pool);
    imex_relay_release(solver->relay);
    imex_partitions_release(solver->partitions);
    imex_linear_release(&solver->setup);
    imex_arena_release(&solver->arena);
    free(solver);
}

const imex_report *imex_solver_report(const imex_solver *solver)
{
    static const imex_report no_solver = {.status = IMEX_NO_MEMORY,
                                          .message = "there is no solver: out of memory"};
    return solver ? &solver->report : &no_solver;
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
