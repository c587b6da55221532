#include "run/solve/solve.h"

#include "support/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LEAST_FORCED_STEPS = 32 };

#define TINY_STATE 1e-7 /* here the default atol is a thousand times rtol |y| */

/* The rounded significand is summed from doubles, exactly, and scaled last so that none underflows.
 */
imex_real real_nearest(const fmpq_t value)
{
    if (fmpq_is_zero(value))
        return 0;
    mpfr_t rest;
    mpfr_init2(rest, IMEX_REAL_BITS);
    fmpq_get_mpfr(rest, value, MPFR_RNDN);
    const int exponent = (int)mpfr_get_exp(rest), half = exponent / 2;
    mpfr_set_exp(rest, 0);
    imex_real sum = 0;
    while (!mpfr_zero_p(rest)) {
        const double piece = mpfr_get_d(rest, MPFR_RNDZ);
        mpfr_sub_d(rest, rest, piece, MPFR_RNDN);
        sum += piece;
    }
    mpfr_clear(rest);
    return sum * ldexp(1, half) * ldexp(1, exponent - half);
}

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

/* The default atol suits states of about 1, and would quietly take over from rtol. */
static void warn_if_tiny(run_job *job, const imex_real *y)
{
    double largest = 0;
    for (long i = 0; i < job->equations->size; i++)
        largest = fmax(largest, fabs((double)y[i]));
    if (job->has_warned || job->options.steps || job->options.atol > 0 || largest == 0 ||
        largest >= TINY_STATE)
        return;
    job->has_warned = true;
    (void)fprintf(stderr,
                  "imexgen: warning: no initial value is above %.1e, so the default absolute "
                  "tolerance may cost all digits; give an --atol that suits the units\n",
                  largest);
}

bool run_set_up(run_job *job, imex_real *parameters, imex_real *y, failure *why)
{
    const model *equations = job->equations;
    if (imex_model_setup(job->wanted->code->model, job->settings, job->t0, parameters,
                         &job->problem, y))
        return fail_work(why, "the compiled model does not match its file");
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
    warn_if_tiny(job, y);
    return true;
}

void run_print_statistics(const run_job *job, const imex_statistics *counts, double seconds)
{
    const struct {
        const char *key;
        long value;
    } lines[] = {{"steps", counts->steps},
                 {"rejected", counts->rejected},
                 {"start_steps", counts->start_steps},
                 {"start_solves", counts->start_solves},
                 {"explicit_calls", counts->explicit_calls},
                 {"implicit_calls", counts->implicit_calls},
                 {"jacobians", counts->jacobians},
                 {"factorisations", counts->factorisations},
                 {"linear_solves", counts->linear_solves},
                 {"newton_iterations", counts->newton_iterations},
                 {"inline_steps", counts->inline_steps},
                 {"inline_declined", counts->inline_declined}};
    (void)fprintf(stderr, "method: %s\n", imex_method_name(job->method));
    for (size_t k = 0; k < sizeof lines / sizeof *lines; k++)
        (void)fprintf(stderr, "%s: %ld\n", lines[k].key, lines[k].value);
    (void)fprintf(stderr, "seconds: %.6f\n", seconds);
}

void run_warn_of_long_steps(float step_error)
{
    if (step_error > IMEX_LARGE_STEP_ERROR)
        (void)fprintf(stderr,
                      "imexgen: warning: the steps are far too long: the estimated error of one is "
                      "%.2g of the "
                      "solution's size; take more, or give --rtol instead\n",
                      (double)step_error);
}
