/* For a pipeline, whose steps are chosen before the estimates of the last few are known. Each
 * estimate gives the ideal step at its own time, and the trend of that is followed over the delay.
 * On stiff problems the estimate falls more slowly than its order says, so all of this is damped.
 */
#include "schedule/rules.h"
#include "schedule/steps.h"

#define TARGET 0.3
#define LEAST_ERROR 1e-12
#define TELLING_ERROR 0.03 /* a smaller one never shortens the step */
#define MOST_TREND 0.3     /* of log h, in a step */
#define NEWS 0.3           /* the share of the latest change in the trend */
#define MOST_GROWTH 4
#define MOST_FORESEEN_SHRINKING 0.6
#define REJECTION_MARGIN 0.9 /* the new step must serve until the next estimate */

typedef struct damping {
    double of_trend, of_change;
} damping;

static const damping upward = {0.5, 0.8}, downward = {0.7, 0.5};

static imex_real clamp(imex_real x, imex_real least, imex_real most)
{
    return real_min(real_max(x, least), most);
}

static imex_real ideal_step(const imex_rule *self, const imex_task *task, imex_real error)
{
    return real_abs(task->h) * real_max(imex_rule_root(self, TARGET / real_max(error, LEAST_ERROR)),
                                        IMEX_MOST_SHRINKING);
}

static imex_real accept(imex_rule *self, const imex_task *task, imex_real error, imex_real last)
{
    const imex_real ideal = ideal_step(self, task, error), before = self->delayed.ideal;
    const imex_real change =
        before > 0 ? clamp(log((double)(ideal / before)), -MOST_TREND, MOST_TREND) : 0;
    const double trend = (double)(self->delayed.trend += NEWS * (change - self->delayed.trend));
    self->delayed.ideal = ideal;
    const double ahead =
        (double)imex_steps_ahead(self->method) * trend * (trend > 0 ? upward : downward).of_trend;
    const double wanted = log((double)(ideal / last)) + ahead;
    const imex_real factor = exp(wanted * (wanted > 0 ? upward : downward).of_change);
    return last * clamp(factor, error > TELLING_ERROR ? MOST_FORESEEN_SHRINKING : 1, MOST_GROWTH);
}

static imex_real reject(imex_rule *self, const imex_task *task, imex_real error)
{
    self->delayed.trend = real_min(self->delayed.trend, 0);
    self->delayed.ideal = error == IMEX_NO_ESTIMATE ? IMEX_FAILURE_SHRINKING * real_abs(task->h)
                                                    : ideal_step(self, task, error);
    return REJECTION_MARGIN * self->delayed.ideal;
}

const imex_rule_kind imex_rule_delayed = {accept, reject, .first_growth = 3};
