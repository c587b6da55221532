/* Starts, steps, pauses and continues a run. */
#include "api/solver.h"

#include "linear/linear.h"

#include <float.h>
#include <limits.h>

/* Publishes the outcome of work that the first worker speaks for. */
static imex_status publish_progress(imex_solver *solver, imex_status status)
{
    const imex_output *output = &solver->output;
    solver->report.t = output->t;
    solver->report.event = output->event;
    solver->report.solver = imex_linear_solver(solver->workers);
    solver->report.statistics = (imex_statistics){.steps = output->steps};
    for (int w = 0; w < solver->worker_count; w++)
        imex_statistics_add(&solver->report.statistics, &solver->workers[w].statistics);
    return imex_solver_publish(solver, status, solver->workers[0].fault.message);
}

/* Ranks that share the method's work each do the rest for themselves. */
static imex_status agree(imex_solver *solver, imex_status status)
{
    return imex_agree(&solver->workers[0].fault, solver->setup.options.ranks, status);
}

static imex_status begin_output(imex_solver *solver, bool observes)
{
    const bool sees_steps =
        !solver->schedule->kind->ends_on_first_rank || solver->setup.options.ranks->rank == 0;
    return agree(solver,
                 imex_output_begin(&solver->output, solver->workers, observes && sees_steps));
}

/* Sets the method going from the current state, with no memory of earlier steps. */
static imex_status begin_leg(imex_solver *solver)
{
    imex_output *output = &solver->output;
    imex_output_set(output, solver->workers, output->t, output->y);
    solver->must_begin = output->t == solver->t1;
    if (solver->must_begin)
        return IMEX_OK;
    const imex_leg leg = {output->t, solver->t1, output->y, !solver->has_had_leg};
    solver->has_had_leg = true;
    return agree(solver, solver->schedule->kind->begin(solver->schedule, &leg));
}

static imex_status require_interval(imex_worker *worker, imex_real t0, imex_real t1)
{
    if (real_is_finite(t1 - t0))
        return IMEX_OK;
    return imex_fail(&worker->fault, IMEX_BAD_ARGUMENT, "the interval from %g to %g is not finite",
                     (double)t0, (double)t1);
}

imex_status imex_solver_start(imex_solver *solver, imex_real t0, imex_real t1, const imex_real *y0)
{
    if (!solver || !solver->created)
        return imex_solver_report(solver)->status;
    imex_worker *worker = &solver->workers[0];
    imex_output *output = &solver->output;
    for (int w = 0; w < solver->worker_count; w++)
        solver->workers[w].statistics = (imex_statistics){0};
    if (worker->kernel.peaks)
        vector_zero(worker->kernel.peaks, 2 * worker->context.size);
    solver->report.step_error = 0;
    output->steps = 0;
    output->t = solver->t0 = t0;
    solver->t1 = t1;
    solver->has_had_leg = false;
    imex_events_forget(&output->events, &solver->setup);
    imex_events_set_span(&output->events, t1 - t0);

    imex_status status = require_interval(worker, t0, t1);
    if (!status && !y0)
        status = imex_fail(&worker->fault, IMEX_BAD_ARGUMENT, "the initial state is NULL");
    status = imex_agree_everywhere(&worker->fault, &solver->setup, status);
    if (!status)
        status =
            imex_agree_everywhere(&worker->fault, &solver->setup,
                                  imex_require_same_run(&worker->fault, &solver->setup, t0, t1));
    if (!status)
        status = agree(
            solver, imex_require_finite(worker, y0, worker->context.size, "the initial state", t0));
    solver->started = status == IMEX_OK;
    if (!status) {
        imex_output_set(output, worker, t0, y0);
        status = begin_leg(solver);
    }
    solver->broken = status;
    return publish_progress(solver, status ? status : begin_output(solver, true));
}

/* After an event the observer sees the state once more, as the event has left it. */
static imex_status resume(imex_solver *solver)
{
    imex_worker *worker = &solver->workers[0];
    const bool after_event = solver->output.at_event;
    imex_status status = after_event
                             ? agree(solver, imex_output_handle_event(&solver->output, worker))
                             : IMEX_OK; /* any that are left */
    if (status)
        return status;
    solver->broken = begin_leg(solver);
    return solver->broken ? solver->broken : begin_output(solver, after_event);
}

static imex_status take_steps(imex_solver *solver, long most)
{
    imex_schedule *schedule = solver->schedule;
    imex_status status = solver->must_begin || solver->output.at_event ? resume(solver) : IMEX_OK;
    if (status || solver->must_begin)
        return status;
    status = schedule->kind->advance(schedule, most);
    solver->must_begin = schedule->is_spent;
    if (schedule->kind->ends_on_first_rank)
        imex_output_share(&solver->output, solver->workers, solver->setup.options.ranks);
    return status == IMEX_EVENT
               ? agree(solver, imex_output_handle_event(&solver->output, solver->workers))
               : status;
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

static long budget_of(const imex_solver *solver)
{
    return solver->setup.options.max_steps ? solver->setup.options.max_steps : 1000000;
}

static imex_status run_out_of_steps(imex_solver *solver)
{
    return imex_fail(&solver->workers[0].fault, IMEX_TOO_MANY_STEPS,
                     "the budget of %ld steps ran out at t = %.15g; %s", budget_of(solver),
                     (double)solver->output.t,
                     imex_linear_was_too_large(solver->workers->linear.shared)
                         ? "steps were cut short because the Jacobian is far larger than that of "
                           "implicit_rhs"
                         : "raise it, loosen the tolerance or choose another method");
}

/* Fixed steps are laid out, so only each new leg counts against the budget. */
static imex_status take_all_steps(imex_solver *solver)
{
    const bool counts_steps = solver->setup.accuracy.is_controlled;
    imex_status status = IMEX_OK;
    for (long left = budget_of(solver); !status && !imex_solver_is_finished(solver);) {
        const long before = solver->output.steps;
        status = left > 0 ? take_steps(solver, counts_steps ? left : LONG_MAX)
                          : run_out_of_steps(solver);
        left -= counts_steps ? solver->output.steps - before : 1;
    }
    return status;
}

static imex_status end_call(imex_solver *solver, imex_status status, imex_real *y)
{
    imex_copy(y, solver->output.y, solver->setup.problem.size);
    /* The last messages may have failed, with no agreement since. */
    status = imex_agree_everywhere(&solver->workers->fault, &solver->setup, status);
    if (solver->workers->kernel.peaks) {
        const imex_real error =
            imex_across_max(solver->setup.problem.ranks, imex_step_error(solver->workers));
        solver->report.step_error =
            (float)real_min(imex_across_max(solver->setup.options.ranks, error), FLT_MAX);
        status = imex_agree_everywhere(&solver->workers->fault, &solver->setup, status);
    }
    return publish_progress(solver, status);
}

bool imex_solver_conclude(imex_solver *solver, imex_status status, imex_real *y)
{
    const bool is_over = status || solver->output.t == solver->t1;
    if (!is_over && solver->output.steps < budget_of(solver))
        return false;
    end_call(solver, is_over ? status : run_out_of_steps(solver), y);
    return true;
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

    return end_call(solver, to_the_end ? take_all_steps(solver) : take_steps(solver, 1), y);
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
    return solver && solver->started && solver->output.t == solver->t1;
}

imex_status imex_solver_extend(imex_solver *solver, imex_real t1)
{
    if (!can_go_on(solver))
        return imex_solver_report(solver)->status;
    imex_worker *worker = &solver->workers[0];
    const imex_real t = solver->output.t;
    imex_status status = require_interval(worker, t, t1);
    if (!status && (t1 - t) * (solver->t1 - solver->t0) < 0)
        status = imex_fail(
            &worker->fault, IMEX_BAD_ARGUMENT,
            "t1 = %.15g lies behind the run, which is at %.15g; start again to turn round",
            (double)t1, (double)t);
    if (!status) {
        solver->t1 = t1;
        imex_events_set_span(&solver->output.events, t1 - solver->t0);
        if (solver->setup.accuracy.is_controlled && !solver->must_begin)
            imex_schedule_extend(solver->schedule, t1);
        else
            solver->must_begin = true;
    }
    return publish_progress(solver, status);
}

imex_status imex_solver_interpolate(imex_solver *solver, imex_real t, imex_real *y)
{
    if (!solver || !solver->created)
        return imex_solver_report(solver)->status;
    if (!solver->started)
        return imex_solver_publish(solver, IMEX_BAD_ARGUMENT, "call imex_solver_start first");
    const imex_status status =
        imex_agree(&solver->workers->fault, solver->setup.problem.ranks,
                   imex_output_interpolate(&solver->output, solver->workers, t, y));
    return status ? imex_solver_publish(solver, status, solver->workers[0].fault.message) : IMEX_OK;
}

const imex_real *imex_solver_sweep(const imex_solver *solver, int k)
{
    const bool has_sweeps = solver && solver->started && !solver->broken && !solver->must_begin &&
                            solver->schedule->kind->value && !solver->output.at_event;
    return has_sweeps && k >= 0 && k < solver->setup.method->tasks
               ? solver->schedule->kind->value(solver->schedule, k)
               : NULL;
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
