#include "run/solve/solve.h"

#include "run/picture.h"
#include "run/progress.h"
#include "support/memory.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PLOT_INTERVALS = 500 }; /* a high order's steps alone would make a polygon */

typedef struct integration {
    const run_job *job;
    size_t n;
    long samples_printed, points_drawn;
    imex_real *between; /* the solution inside a step */
    double *drawn;
    failure lost_sample;
    imex_real printed_time;
    double seconds_printing;
    bool has_printed;
    progress line;
    picture plot;
} integration;

static void draw(integration *self, imex_real t, const imex_real *y, bool is_end)
{
    if (!self->job->wanted->plot)
        return;
    for (size_t i = 0; i < self->n; i++)
        self->drawn[i] = (double)y[i];
    picture_note(&self->plot, (double)t, self->drawn, is_end);
}

static void print_row(integration *self, imex_real t, const imex_real *y)
{
    const double began = seconds_now();
    progress_hide(&self->line);
    if (!self->has_printed)
        csv_write_header(self->job->equations);
    csv_write_row(t, y, self->n);
    self->has_printed = true;
    self->printed_time = t;
    self->seconds_printing += seconds_now() - began;
}

/* The k-th of `count` equal intervals ends here. */
static imex_real time_of(const run_job *job, long k, long count)
{
    return k == count ? job->t1 : job->t0 + (job->t1 - job->t0) * (imex_real)k / (imex_real)count;
}

static bool differ_by_rounding(imex_real a, imex_real b, imex_real t0)
{
    const imex_real scale = IMEX_MATH(fmax)(IMEX_MATH(fabs)(b), IMEX_MATH(fabs)(t0));
    return IMEX_MATH(fabs)(a - b) <= ldexp(1, 2 - IMEX_REAL_BITS) * scale;
}

/* The solution at the next of `count` equal intervals if the run has come that far, and else NULL.
 * A time that is a step's but for rounding gets the step's own state. */
static const imex_real *next_sample(integration *self, imex_real *at, long *taken, long count,
                                    imex_real t, const imex_real *y, const imex_context *context)
{
    const run_job *job = self->job;
    *at = time_of(job, *taken, count);
    const bool is_here = *at == t || (*taken < count && differ_by_rounding(*at, t, job->t0));
    if (*taken > count || self->lost_sample.exit_status ||
        (!is_here && (*at - t) * (job->t1 - job->t0) > 0))
        return NULL;
    ++*taken;
    if (is_here || imex_solver_interpolate(context->solver, *at, self->between) == IMEX_OK)
        return is_here ? y : self->between;
    fail_work(&self->lost_sample, "no value at t = %.15g: %s", (double)*at,
              imex_solver_report(context->solver)->message);
    return NULL;
}

static int observe(imex_real t, const imex_real *y, const imex_context *context)
{
    integration *self = context->observer_data;
    const run_job *job = self->job;
    const imex_real *sample = NULL;
    imex_real at = 0;
    const bool draws_curves = job->wanted->plot && !self->plot.shows_profiles && self->has_printed;
    while (draws_curves &&
           (sample = next_sample(self, &at, &self->points_drawn, PLOT_INTERVALS, t, y, context)))
        draw(self, at, sample, false);
    draw(self, t, y, !self->has_printed);
    progress_update(&self->line, (double)t, (double)((t - job->t0) / (job->t1 - job->t0)));
    while ((sample = next_sample(self, &at, &self->samples_printed, job->wanted->samples, t, y,
                                 context)))
        print_row(self, at, sample);
    return ferror(stdout) || self->lost_sample.exit_status ? IMEX_STOP : IMEX_OK;
}

static bool solve(integration *self, imex_real *y, failure *why)
{
    const run_job *job = self->job;
    const run_request *wanted = job->wanted;
    imex_report report;
    imex_options options = job->options;
    options.report = &report;
    options.observer = observe;
    options.observer_data = self;
    options.dense_output = wanted->samples > 1 || wanted->plot;
    self->line = progress_begin();
    imex_solve(job->method, &job->problem, &options, job->t0, job->t1, y);
    run_fall_back(job, &job->problem, options, y, &report);
    const imex_status status = report.status;
    const double seconds = seconds_now() - self->line.began - self->seconds_printing;
    progress_hide(&self->line);
    if (status == IMEX_BAD_ARGUMENT || status == IMEX_UNSUPPORTED)
        return fail_input(why, "%s", report.message);
    if (self->has_printed && self->printed_time != report.t)
        print_row(self, report.t, y); /* the last good state, or an event's */
    if (fflush(stdout) != 0 ||
        ferror(stdout)) /* a plot of the part that was run would pass for the whole */
        return fail_work(why, "cannot write the output: %s", strerror(errno));
    if (wanted->shows_statistics)
        run_print_statistics(job, &report, seconds);
    run_warn_of_long_steps(report.step_error);
    draw(self, report.t, y, true);
    const bool saved = !wanted->plot || picture_save(&self->plot, wanted->plot, why);
    if (self->lost_sample.exit_status)
        return fail_work(why, "%s", self->lost_sample.message);
    if (status == IMEX_EVENT)
        (void)fprintf(
            stderr, "imexgen: the event on line %ld stopped the run at t = %.15g\n",
            source_line(&job->equations->text.file, job->equations->events[report.event].place),
            (double)report.t);
    else if (status)
        return fail_work(why, "the integration failed after t = %.15g: %s", (double)report.t,
                         report.message);
    return saved;
}

bool integrate(run_job *job, failure *why)
{
    const size_t n = (size_t)job->equations->size;
    integration self = {.job = job,
                        .n = n,
                        .points_drawn = 1,
                        .between = memory_zeroed(n, sizeof(imex_real)),
                        .drawn = memory_zeroed(job->wanted->plot ? n : 0, sizeof(double))};
    imex_real *parameters =
        memory_zeroed((size_t)job->equations->parameter_count, sizeof *parameters);
    imex_real *y = memory_zeroed(n, sizeof *y);
    picture_init(&self.plot, job->equations, imex_method_name(job->method));
    const bool ok = run_set_up(job, parameters, y, why) && solve(&self, y, why);
    chart_clear(&self.plot.drawing);
    free(parameters);
    free(y);
    free(self.between);
    free(self.drawn);
    return ok;
}
