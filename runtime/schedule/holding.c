/* For a method that rescales its history when h changes. A change disturbs the estimate and costs a
 * factorisation, so h stays for some steps, and for as long as it is about right. */
#include "schedule/rules.h"

#define ALARM 0.5 /* an error that may be this large in the next step shortens it */
#define MOST_RISE 2
#define MOST_GROWTH 2
#define EXACT_GROWTH 4
#define MEMORY 0.5 /* an estimate may pass through 0, so the one before counts with this weight */
#define LEAST_ERROR 1e-30
#define HIGH_GAIN 1000 /* such an estimate shows mostly the change itself, for some steps */

enum { DISTURBED_STEPS = 2, HIGH_GAIN_STEPS = 4 };

/* A wider band between the target and the alarm costs steps, and saves factorisations. */
static imex_real target(const imex_rule *self) { return self->has_costly_factors ? 0.05 : 0.18; }

static imex_real least_growth(const imex_rule *self)
{
    return self->has_costly_factors ? 1.25 : 1.1;
}

static imex_real factor_for(const imex_rule *self, imex_real error)
{
    return real_max(imex_rule_root(self, target(self) / real_max(error, LEAST_ERROR)),
                    IMEX_MOST_SHRINKING);
}

static imex_real accept(imex_rule *self, const imex_task *task, imex_real error, imex_real last)
{
    const imex_real h = real_abs(task->h), before = h == self->h ? self->held.error : 0;
    const long steps = self->held.steps = h == self->h ? self->held.steps + 1 : 1;
    (void)last;
    self->h = h;
    self->held.error = real_max(error, MEMORY * before);
    if (self->held.error == 0 && before == 0) /* nothing is there to disturb */
        return h * EXACT_GROWTH;
    const imex_real rise =
        steps > DISTURBED_STEPS ? real_max(error / (before + LEAST_ERROR), 1) : 1;
    const imex_real next_error = error * real_min(rise, MOST_RISE);
    if (next_error > ALARM && (self->method->estimate_gain < HIGH_GAIN || steps >= HIGH_GAIN_STEPS))
        return h * factor_for(self, next_error);
    const imex_real factor =
        steps >= self->method->hold_steps ? factor_for(self, self->held.error) : 1;
    return factor >= least_growth(self) ? h * real_min(factor, MOST_GROWTH) : h;
}

/* With the history of longer steps, the estimate falls little faster than the square of h. */
static imex_real reject(imex_rule *self, const imex_task *task, imex_real error)
{
    if (error == IMEX_NO_ESTIMATE)
        return real_abs(task->h) * IMEX_FAILURE_SHRINKING;
    const double exponent = self->exponent < 3 ? self->exponent : 3;
    return real_abs(task->h) *
           real_max(pow((double)(target(self) / error), 1 / exponent), IMEX_MOST_SHRINKING);
}

const imex_rule_kind imex_rule_held = {accept, reject, .first_growth = 1};
