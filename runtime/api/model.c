#include "base/real.h"

#include <string.h>

imex_status imex_model_setup(const imex_model *model, const imex_setting *settings, imex_real t0,
                             imex_real *parameters, imex_problem *problem, imex_real *y0)
{
    if (!model || !parameters || !problem || !y0)
        return IMEX_BAD_ARGUMENT;
    const char *const *names = model->parameter_names;
    for (size_t k = 0; names[k]; k++)
        parameters[k] = NAN;
    for (; settings && settings->name; settings++) {
        size_t k = 0;
        while (names[k] && strcmp(names[k], settings->name) != 0)
            k++;
        if (!names[k] || !*settings->name || !real_is_finite(settings->value))
            return IMEX_BAD_ARGUMENT;
        parameters[k] = settings->value;
    }
    model->complete_parameters(parameters);
    model->initial_state(parameters, t0, y0);
    *problem = model->problem;
    problem->user = parameters;
    return IMEX_OK;
}
