/* Runs the method itself, in doubles: with many nodes the sweeps diverge, although the rule that
 * they aim at is stable. */
#include "methods/sweep_growth.h"

#include "methods/sweep_model.h"

#include <complex.h>

enum { SAMPLES = 28, STEPS = 40, MOST_TRIED_SWEEPS = 100 };

#define CLEAR_GROWTH 10

static bool grows_at(sweep_model *model, double z)
{
    sweep_model_set_z(model, z);
    for (slong k = 0; k <= model->sweeps; k++)
        model->ends[k] = 1;
    for (int step = 0; step < STEPS; step++)
        sweep_model_step(model);
    return !(cabs(model->ends[model->sweeps]) < CLEAR_GROWTH);
}

double sweeps_find_growth(const tableau *method)
{
    sweep_model model;
    sweep_model_init(&model, method, MOST_TRIED_SWEEPS);
    double z = -0.01;
    int sample = 0;
    for (; sample < SAMPLES && !grows_at(&model, z); sample++)
        z *= 1.5;
    sweep_model_clear(&model);
    return sample < SAMPLES ? z : 0;
}
