/* Starts, steps, pauses and continues a run. */
#include "solver.h"

#include "control/tolerance.h"
#include "linear/linear.h"
#include "output/output.h"
#include "parallel/ranks.h"

/* Publishes the outcome of work that the first worker speaks for. */
static imex_status publish_progress(imex_solver *solver, imex_status status)
{
    const imex_output *output = solver->setup.output;
    solver->report.t = output->t;
    solver->report.event = output->event;
    solver->report.statistics = (imex_statistics){.steps = output->steps};
    for (int w = 0; w < solver->worker_count; w++)
        imex_statistics_add(&solver->report.statistics, &solver->workers[w].statistics);
    return imex_solver_publish(solver, status, solver->workers[0].message);
}

/* Ranks that share the method's work each do the rest for themselves. */
static imex_status agree(imex_solver *solver, imex_status status)
{
    return imex_agree(&solver->workers[0], solver->setup.options.ranks, status);
}

/* Of the ranks that share sweeps, only the first sees the steps. */
static imex_status begin_output(imex_solver *solver, bool observes)
{
    const bool sees_steps = !solver->relay || solver->setup.options.ranks->rank == 0;
    return agree(solver, imex_output_begin(&solver->workers[0], observes && sees_steps));
}

/* Sets the method going from the current state, with no memory of earlier steps. */
static imex_status begin(imex_solver *solver, long steps, imex_real step_size)
{
    imex_worker *worker = &solver->workers[0];
    const imex_output *output = solver->setup.output;
    imex_output_set(worker, output->t, output->y);
    solver->must_begin = output->t == solver->t1;
    if (solver->must_begin)
        return IMEX_OK;
    if (solver->stepper)
        return imex_stepper_start(solver->stepper, worker, output->t, solver->t1, output->y);
    imex_status status =
        imex_grid_init(&solver->grid, worker, output->t, solver->t1, steps, step_size);
    solver->fixed_step = solver->fixed_step > 0 ? solver->fixed_step : real_abs(solver->grid.h);
    if (!status)
        status = imex_pipeline_start(solver->pipeline, worker, output->y);
    if (!status && solver->partitions)
        status = imex_partitions_start(solver->partitions, worker, output->y);
    return agree(solver, status);
}

static imex_status require_interval(imex_worker *worker, imex_real t0, imex_real t1)
{
    if (real_is_finite(t1 - t0))
        return IMEX_OK;
    return imex_fail(worker, IMEX_BAD_ARGUMENT, "the interval from %g to %g is not finite",
                     (double)t0, (double)t1);
}

imex_status imex_solver_start(imex_solver *solver, imex_real t0, imex_real t1, const imex_real *y0)
{
    if (!solver || !solver->created)
        return imex_solver_report(solver)->status;
    imex_worker *worker = &solver->workers[0];
    imex_output *output = solver->setup.output;
    for (int w = 0; w < solver->worker_count; w++)
        solver->workers[w].statistics = (imex_statistics){0};
    output->steps = 0;
    output->t = solver->t0 = t0;
    solver->t1 = t1;
    solver->fixed_step = solver->setup.options.step_size;
    imex_events_forget(&output->events, &solver->setup);
    imex_events_set_span(&output->events, t1 - t0);

    imex_status status = require_interval(worker, t0, t1);
    if (!status && !y0)
        status = imex_fail(worker, IMEX_BAD_ARGUMENT, "the initial state is NULL");
    status = imex_agree_everywhere(worker, &solver->setup, status);
    if (!status)
        status = imex_require_same_run(worker, t0, t1);
    if (!status)
        status = agree(
            solver, imex_require_finite(worker, y0, worker->context.size, "the initial state", t0));
    solver->started = status == IMEX_OK;
    if (!status) {
        imex_output_set(worker, t0, y0);
        status = begin(solver, solver->setup.options.steps, solver->fixed_step);
    }
    solver->broken = status;
    return publish_progress(solver, status ? status : begin_output(solver, true));
}

/* After an event the observer sees the state once more, as the event has left it. */
static imex_status resume(imex_solver *solver)
{
    imex_worker *worker = &solver->workers[0];
    const bool after_event = solver->setup.output->at_event;
    imex_status status = after_event ? agree(solver, imex_output_handle_event(worker))
                                     : IMEX_OK; /* any that are left */
    if (status)
        return status;
    solver->broken =
        begin(solver, solver->fixed_step > 0 ? 0 : solver->setup.options.steps, solver->fixed_step);
    return solver->broken ? solver->broken : begin_output(solver, after_event);
}

/* A relay or partitions that were cut short are at different steps, and can only begin anew. */
static imex_status take_fixed_steps(imex_solver *solver, bool to_the_end)
{
    imex_worker *worker = &solver->workers[0];
    const long target = to_the_end ? solver->grid.steps : imex_pipeline_steps(solver->pipeline) + 1;
    if (!solver->partitions && !solver->relay)
        return imex_pipeline_run(solver->pipeline, target);
    const imex_status status =
        solver->relay
            ? imex_relay_run(solver->relay, solver->pipeline, worker, target)
            : imex_partitions_run(solver->partitions, solver->pipeline, worker, to_the_end);
    solver->must_begin =
        status && (solver->relay || imex_partitions_have_failed(solver->partitions));
    return status;
}

static imex_status take_steps(imex_solver *solver, bool to_the_end)
{
    imex_worker *worker = &solver->workers[0];
    imex_status status =
        solver->must_begin || solver->setup.output->at_event ? resume(solver) : IMEX_OK;
    if (status || solver->must_begin)
        return status;
    status = solver->stepper ? imex_stepper_step(solver->stepper, worker, solver->t1)
                             : take_fixed_steps(solver, to_the_end);
    return status == IMEX_EVENT ? agree(solver, imex_output_handle_event(worker)) : status;
}

/* If not, the report says why. */
static bool can_go_on(imex_solver *solver)
{
    if (!solver || !solver->created || solver->broken)
        return false;
    if (!solver->started)
        imex_solver_publish(solver, IMEX_BAD_ARGUMENT, "call imex_solver_start first");
    return solver->started;
}

static imex_status run_out_of_steps(imex_solver *solver, long budget)
{
    return imex_fail(&solver->workers[0], IMEX_TOO_MANY_STEPS,
                     "the budget of %ld steps ran out at t = %.15g; %s", budget,
                     (double)solver->setup.output->t,
                     imex_linear_was_too_large(&solver->setup)
                         ? "steps were cut short because the Jacobian is far larger than that of "
                           "implicit_rhs"
                         : "raise it, loosen the tolerance or choose another method");
}

static imex_status advance(imex_solver *solver, bool to_the_end, imex_real *y)
{
    if (!can_go_on(solver))
        return imex_solver_report(solver)->status;
    if (!y)
        return imex_solver_publish(solver, IMEX_BAD_ARGUMENT, "the place for the state is NULL");
    if (!to_the_end && imex_solver_is_finished(solver))
        return imex_solver_publish(solver, IMEX_BAD_ARGUMENT,
                                   "the run has reached t1; no step is left");

    const imex_output *output = solver->setup.output;
    const long most = imex_step_budget(&solver->setup.options);
    imex_status status = IMEX_OK;
    for (long taken = 0; !status && !imex_solver_is_finished(solver) && (to_the_end || taken == 0);
         taken++)
        status = taken < most ? take_steps(solver, to_the_end) : run_out_of_steps(solver, most);
    imex_copy(y, output->y, solver->setup.problem.size);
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

int imex_solver_is_finished(const imex_solver *solver)
{
    return solver && solver->started && solver->setup.output->t == solver->t1;
}

imex_status imex_solver_extend(imex_solver *solver, imex_real t1)
{
    if (!can_go_on(solver))
        return imex_solver_report(solver)->status;
    imex_worker *worker = &solver->workers[0];
    const imex_real t = solver->setup.output->t;
    imex_status status = require_interval(worker, t, t1);
    if (!status && (t1 - t) * (solver->t1 - solver->t0) < 0)
        status = imex_fail(
            worker, IMEX_BAD_ARGUMENT,
            "t1 = %.15g lies behind the run, which is at %.15g; start again to turn round",
            (double)t1, (double)t);
    if (!status) {
        solver->t1 = t1;
        imex_events_set_span(&solver->setup.output->events, t1 - solver->t0);
        solver->must_begin |= solver->pipeline != NULL;
    }
    return publish_progress(solver, status);
}

imex_status imex_solver_interpolate(imex_solver *solver, imex_real t, imex_real *y)
{
    if (!solver || !solver->created)
        return imex_solver_report(solver)->status;
    if (!solver->started)
        return imex_solver_publish(solver, IMEX_BAD_ARGUMENT, "call imex_solver_start first");
    const imex_status status = imex_output_interpolate(&solver->workers[0], t, y);
    return status ? imex_solver_publish(solver, status, solver->workers[0].message) : IMEX_OK;
}

const imex_real *imex_solver_sweep(const imex_solver *solver, int k)
{
    const bool has_sweeps = solver && solver->started && !solver->broken && !solver->must_begin &&
                            !solver->relay && !solver->setup.output->at_event;
    const int tasks = has_sweeps ? solver->setup.method->tasks : 0;
    return tasks > 1 && k >= 0 && k < tasks ? imex_pipeline_value(solver->pipeline, k) : NULL;
}
