#include "control/inline_step.h"

#include "linear/linear.h"

bool imex_inline_step_suits(const imex_setup *setup)
{
    const imex_problem *own = setup->method->fused_with, *given = &setup->problem;
    return own && setup->method->inline_step && !given->ranks && own->jacobian == given->jacobian &&
           own->matrix.kind == given->matrix.kind && own->matrix.solve == given->matrix.solve &&
           own->matrix.prepare == given->matrix.prepare;
}

void imex_inline_step_init(imex_inline_step *self, const imex_setup *setup, imex_arena *arena)
{
    self->is_usable = imex_inline_step_suits(setup);
    self->atols = self->is_usable ? imex_arena_vectors(arena, 1, setup->problem.size) : NULL;
}

void imex_inline_step_start(imex_inline_step *self, const imex_worker *worker)
{
    const imex_options *options = &worker->setup->options;
    if (!self->is_usable)
        return;
    for (size_t i = 0; i < worker->context.size; i++)
        self->atols[i] = imex_atol(options, i);
    self->progress = imex_progress_begin(options, true, true);
    self->trial = (imex_trial){.parameters = worker->context.user,
                               .atols = self->atols,
                               .rtol = imex_rtol(options),
                               .noise = IMEX_NOISE,
                               .reach = imex_linear_system(worker, 0)->op->reach};
}

void imex_trial_judge(imex_trial *trial, imex_real size)
{
    imex_progress *progress = &((imex_inline_step *)trial)->progress;
    trial->verdict =
        real_is_finite(size) ? imex_progress_judge(progress, size, true) : IMEX_DECLINED;
    progress->refreshes += trial->verdict == IMEX_REFRESH;
}

imex_verdict imex_inline_step_conclude(const imex_inline_step *self, imex_worker *worker)
{
    const imex_setup *setup = worker->setup;
    const long iterations = self->progress.iterations, refreshes = self->progress.refreshes,
               shifts = setup->method->shift_count,
               calls = iterations * setup->method->unknown_vectors;
    if (self->trial.verdict < IMEX_CONVERGED) /* the processor cannot run it */
        return IMEX_DECLINED;
    imex_statistics *counts = &worker->statistics;
    counts->explicit_calls += setup->problem.explicit_rhs ? calls : 0;
    counts->implicit_calls += setup->problem.implicit_rhs ? calls : 0;
    counts->jacobians += refreshes;
    counts->factorisations += refreshes * shifts;
    counts->linear_solves += (iterations + 1) * shifts;
    counts->newton_iterations += iterations;
    const bool is_lost =
        self->trial.verdict == IMEX_CONVERGED && !real_is_finite(self->trial.error);
    return is_lost ? IMEX_DECLINED : self->trial.verdict;
}
