/* Gustafsson's predictive control ("Control-theoretic techniques for stepsize selection in implicit
 * Runge-Kutta methods"): the error's trend over two steps is taken to go on. */
#include "schedule/gustafsson.h"

#include "base/real.h"

enum { CAREFUL_STEPS = 3 };

/* The error aimed at; a high order turns a small misjudgement into a large one. */
#define TARGET 0.25
#define LEAST_ERROR 1e-12 /* below it an estimate is rounding, and shows no trend */
#define LEAST_TREND 0.01  /* a rise from a smaller error counts as one from this */
#define MOST_GROWTH 8
#define EXACT_GROWTH 100 /* after an estimate of exactly 0 */
#define CAREFUL_GROWTH 1.5
#define MOST_SHRINKING 0.1
#define FAILURE_SHRINKING 0.3
/* Each lost step makes all later ones shorter, and each good one wins a little back. The two
 * balance at one loss in log(SETBACK) / -log(RECOVERY) steps, whatever the cause of the losses. */
#define SETBACK 0.8
#define RECOVERY 1.015
#define MOST_CAUTION 0.3

static imex_real root(const imex_gustafsson *self, imex_real ratio)
{
    return pow((double)ratio, 1.0 / self->exponent);
}

imex_gustafsson imex_gustafsson_begin(int exponent)
{
    imex_gustafsson self = {.exponent = exponent, .confidence = 1};
    self.most_trusted = root(&self, TARGET / LEAST_TREND);
    return self;
}

imex_real imex_gustafsson_accept(imex_gustafsson *self, imex_real h, imex_real error)
{
    const imex_real ideal = root(self, TARGET / real_max(error, LEAST_ERROR));
    imex_real factor = error == 0 ? EXACT_GROWTH : real_min(ideal, MOST_GROWTH);
    if (self->h != 0 && error > LEAST_ERROR)
        factor *= real_min(1, h / self->h * ideal / real_min(self->ideal, self->most_trusted));
    factor *= self->confidence;
    self->confidence = real_min(1, RECOVERY * self->confidence);
    if (self->careful_steps > 0)
        factor = real_min(factor, CAREFUL_GROWTH);
    self->careful_steps -= self->careful_steps > 0;
    self->h = h;
    self->ideal = ideal;
    return real_max(factor, MOST_SHRINKING);
}

static void lose_confidence(imex_gustafsson *self)
{
    if (self->h != 0) /* the first step is only a guess */
        self->confidence = real_max(SETBACK * self->confidence, MOST_CAUTION);
}

imex_real imex_gustafsson_reject(imex_gustafsson *self, imex_real error)
{
    lose_confidence(self);
    self->careful_steps += self->careful_steps == 0;
    return real_max(root(self, TARGET / error), MOST_SHRINKING);
}

imex_real imex_gustafsson_fail(imex_gustafsson *self)
{
    lose_confidence(self);
    self->careful_steps = CAREFUL_STEPS;
    return FAILURE_SHRINKING;
}
