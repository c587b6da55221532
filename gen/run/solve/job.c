/* Rounds a request, and hands it to a single run or a sweep. */
#include "run/solve/solve.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_FORCED_STEPS = 32 };

/* Leaves out the sizes, which are already in the code. */
static imex_setting *list_settings(const model *equations, size_t vacant)
{
    imex_setting *settings =
        memory_zeroed((size_t)equations->parameter_count + 1, sizeof *settings);
    imex_setting *next = settings + vacant;
    for (int k = 0; k < equations->parameter_count; k++) {
        const setting *given = model_setting(equations, equations->parameters[k].name);
        if (given && equations->parameters[k].node != NO_NODE)
            *next++ = (imex_setting){given->name, real_nearest(&given->value)};
    }
    return settings;
}

/* Where f rests, the steps would grow until they leap over a whole pulse. */
static imex_real usual_max_step_size(const run_job *job)
{
    const imex_real size = IMEX_MATH(fabs)(job->t1 - job->t0) / LEAST_FORCED_STEPS;
    const bool is_resolved = size > 1e-12 * IMEX_MATH(fabs)(job->t0) && isfinite(size);
    return !job->wanted->steps && is_resolved && model_is_forced(job->equations) ? size : 0;
}

bool run_in_double(const run_request *wanted, failure *why)
{
    run_job job = {
        .wanted = wanted,
        .equations = wanted->equations,
        .method = wanted->code->method,
        .t0 = real_nearest(&wanted->t0),
        .t1 = real_nearest(&wanted->t1),
        .options = {.steps = wanted->steps,
                    .rtol = real_nearest(&wanted->rtol),
                    .atol = real_nearest(&wanted->atol),
                    .max_step_size = real_nearest(&wanted->max_step_size),
                    .max_steps = wanted->max_steps,
                    .threads = (int)wanted->threads,
                    .blocks = (int)wanted->blocks},
        .settings = list_settings(wanted->equations, wanted->sweep ? wanted->sweep->columns : 0),
    };
    if (job.options.max_step_size == 0)
        job.options.max_step_size = usual_max_step_size(&job);
    const bool ok = (wanted->sweep ? sweep_all : integrate)(&job, why);
    free(job.settings);
    return ok;
}
