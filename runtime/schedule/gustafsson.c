/* Gustafsson's predictive control ("Control-theoretic techniques for stepsize selection in implicit
 * Runge-Kutta methods"): the error's trend over two steps is taken to go on. */
#include "schedule/rules.h"

enum { CAREFUL_STEPS = 3 };

/* The error aimed at; a high order turns a small misjudgement into a large one. */
#define TARGET 0.25
#define LEAST_ERROR 1e-12 /* below it an estimate is rounding, and shows no trend */
#define LEAST_TREND 0.01  /* a rise from a smaller error counts as one from this */
#define MOST_GROWTH 8
#define EXACT_GROWTH 100 /* after an estimate of exactly 0 */
#define CAREFUL_GROWTH 1.5
/* Each lost step makes all later ones shorter, and each good one wins a little back. The two
 * balance at one loss in log(SETBACK) / -log(RECOVERY) steps, whatever the cause of the losses. */
#define SETBACK 0.8
#define RECOVERY 1.015
#define MOST_CAUTION 0.3
#define NOT_WORTH_IT 1.2 /* less growth does not pay for a costly factorisation */

static imex_real accept(imex_rule *self, const imex_task *task, imex_real error, imex_real last)
{
    const imex_real h = real_abs(task->h),
                    ideal = imex_rule_root(self, TARGET / real_max(error, LEAST_ERROR));
    imex_real factor = error == 0 ? EXACT_GROWTH : real_min(ideal, MOST_GROWTH);
    (void)last;
    if (self->h == 0) {
        self->each_step.most_trusted = imex_rule_root(self, TARGET / LEAST_TREND);
        self->each_step.confidence = 1;
    } else if (error > LEAST_ERROR) {
        factor *= real_min(1, h / self->h * ideal /
                                  real_min(self->each_step.ideal, self->each_step.most_trusted));
    }
    factor *= self->each_step.confidence;
    self->each_step.confidence = real_min(1, RECOVERY * self->each_step.confidence);
    if (self->each_step.careful_steps > 0)
        factor = real_min(factor, CAREFUL_GROWTH);
    self->each_step.careful_steps -= self->each_step.careful_steps > 0;
    self->h = h;
    self->each_step.ideal = ideal;
    const bool stays = factor > 1 && factor < NOT_WORTH_IT && self->has_costly_factors;
    return stays ? h : h * real_max(factor, IMEX_MOST_SHRINKING);
}

/* The first step is only a guess, so its loss costs no confidence. */
static imex_real reject(imex_rule *self, const imex_task *task, imex_real error)
{
    self->each_step.confidence = real_max(SETBACK * self->each_step.confidence, MOST_CAUTION);
    if (error == IMEX_NO_ESTIMATE) {
        self->each_step.careful_steps = CAREFUL_STEPS;
        return real_abs(task->h) * IMEX_FAILURE_SHRINKING;
    }
    self->each_step.careful_steps += self->each_step.careful_steps == 0;
    return real_abs(task->h) * real_max(imex_rule_root(self, TARGET / error), IMEX_MOST_SHRINKING);
}

const imex_rule_kind imex_rule_each_step = {accept, reject, .first_growth = 1};
