#include "run/request.h"

#include "support/memory.h"

#include <math.h>
#include <stdio.h>

imex_setting *run_list_settings(const model *equations, size_t vacant)
{
    imex_setting *settings =
                     memory_zeroed((size_t)equations->parameter_count + 1, sizeof *settings),
                 *next = settings + vacant;
    for (int k = 0; k < equations->parameter_count; k++) {
        const setting *given = model_setting(equations, equations->parameters[k].name);
        if (given && equations->parameters[k].node != NO_NODE)
            *next++ = (imex_setting){given->name, rational_round(&given->value)};
    }
    return settings;
}

bool run_check_start(const model *equations, const double *parameters, const double *y,
                     failure *why)
{
    for (int k = 0; k < equations->parameter_count; k++)
        if (equations->parameters[k].node != NO_NODE && !isfinite(parameters[k]))
            return fail_input(why, "the parameter '%s' is not a finite number",
                              equations->parameters[k].name);
    for (const model_state *state = equations->states;
         state < equations->states + equations->state_count; state++)
        for (long k = 0; k < state->size; k++)
            if (!isfinite(y[state->offset + k]))
                return source_fail(why, &equations->text.file, state->declaration->value->place,
                                   "the initial value of '%s' is not a finite number", state->name);
    return true;
}

void run_print_statistics(const compiled *code, const imex_statistics *counts, double seconds)
{
    (void)fprintf(stderr,
                  "method: %s\nsteps: %ld\nrejected: %ld\nstart_steps: %ld\nexplicit_calls: "
                  "%ld\nimplicit_calls: %ld\n"
                  "jacobians: %ld\nfactorisations: %ld\nlinear_solves: %ld\nnewton_iterations: "
                  "%ld\nseconds: %.6f\n",
                  imex_method_name(code->method), counts->steps, counts->rejected,
                  counts->start_steps, counts->explicit_calls, counts->implicit_calls,
                  counts->jacobians, counts->factorisations, counts->linear_solves,
                  counts->newton_iterations, seconds);
}
