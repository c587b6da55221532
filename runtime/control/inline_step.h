/* The runtime's side of a kernel's inline step. */
#ifndef IMEX_INLINE_STEP_H
#define IMEX_INLINE_STEP_H

#include "newton/progress.h"

typedef struct imex_inline_step {
    imex_trial trial; /* first, so that imex_trial_judge finds the rest */
    imex_progress progress;
    imex_real *atols;
    bool is_usable;
} imex_inline_step;

/* Not if the user has replaced the model's Jacobian or solver. */
bool imex_inline_step_suits(const imex_setup *setup);

void imex_inline_step_init(imex_inline_step *self, const imex_setup *setup, imex_arena *arena);

/* At the start of a run. */
void imex_inline_step_start(imex_inline_step *self, const imex_worker *worker);

/* Before each trial, whose task is set. */
static inline imex_trial *imex_inline_step_prepare(imex_inline_step *self, imex_real guard)
{
    self->trial.guard = guard;
    self->trial.verdict = IMEX_REFRESH;
    self->progress.iterations = 0;
    self->progress.refreshes = 1;
    return &self->trial;
}

/* Counts the trial's work. */
imex_verdict imex_inline_step_conclude(const imex_inline_step *self, imex_worker *worker);

#endif
