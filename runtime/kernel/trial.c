#include "kernel/trial.h"

#include "linear/linear.h"

bool imex_trial_suits(const imex_setup *setup)
{
    const imex_problem *own = setup->method->fused_with, *given = &setup->problem;
    return own && setup->method->inline_step && setup->accuracy.is_controlled && !given->ranks &&
           own->jacobian == given->jacobian && own->matrix.kind == given->matrix.kind &&
           own->matrix.solve == given->matrix.solve && own->matrix.prepare == given->matrix.prepare;
}

imex_inline_step *imex_inline_step_create(const imex_setup *setup, imex_arena *arena)
{
    const size_t bytes = sizeof(imex_inline_step) + setup->problem.size * sizeof(imex_real);
    return imex_trial_suits(setup) ? imex_arena_take(arena, 1, bytes) : NULL;
}

void imex_inline_step_begin(imex_inline_step *self, const imex_worker *worker)
{
    const imex_accuracy *accuracy = &worker->setup->accuracy;
    for (size_t i = 0; i < worker->context.size; i++)
        self->atols[i] = imex_atol(accuracy, i);
    self->progress = imex_progress_begin(worker->setup, true, true);
    self->trial = (imex_trial){.parameters = worker->context.user,
                               .atols = self->atols,
                               .rtol = accuracy->rtol,
                               .noise = IMEX_NOISE,
                               .reach = imex_linear_reach(worker, 0),
                               .progress = &self->progress};
}

void imex_trial_judge(imex_trial *trial, imex_real size)
{
    trial->verdict =
        real_is_finite(size) ? imex_progress_judge(trial->progress, size, true) : IMEX_DECLINED;
}

static void count_work(const imex_progress *progress, imex_worker *worker)
{
    const imex_setup *setup = worker->setup;
    const long iterations = progress->iterations, shifts = setup->method->shift_count,
               calls = iterations * setup->method->unknown_vectors;
    imex_statistics *counts = &worker->statistics;
    counts->explicit_calls += setup->problem.explicit_rhs ? calls : 0;
    counts->implicit_calls += setup->problem.implicit_rhs ? calls : 0;
    counts->jacobians += progress->refreshes;
    counts->factorisations += progress->refreshes * shifts;
    counts->linear_solves += (iterations + 1) * shifts;
    counts->newton_iterations += iterations;
}

imex_status imex_trial_conclude(const imex_trial *trial, imex_worker *worker, imex_real *error)
{
    if (trial->verdict >= IMEX_CONVERGED) /* otherwise the processor cannot run it */
        count_work(trial->progress, worker);
    const bool is_solved = trial->verdict == IMEX_CONVERGED && real_is_finite(trial->error);
    if (!is_solved && trial->verdict != IMEX_DIVERGED) {
        worker->statistics.inline_declined++;
        return imex_take_task(worker, &trial->task, error);
    }
    worker->statistics.inline_steps++;
    *error = trial->error;
    return is_solved ? IMEX_OK : imex_fail_to_converge(worker, trial->task.t_next);
}
