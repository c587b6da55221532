#include "run/integration.h"

#include "run/csv.h"
#include "run/picture.h"
#include "run/progress.h"
#include "support/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { PLOT_INTERVALS = 500 }; /* a high order's steps alone would make a polygon */

typedef struct integration {
    const run_request *wanted;
    const model *equations;
    size_t n;
    long samples_printed, points_drawn;
    double *between; /* the solution inside a step */
    failure lost_sample;
    double printed_time, seconds_printing;
    bool has_printed;
    progress line;
    picture plot;
} integration;

static void print_row(integration *self, double t, const double *y)
{
    const double began = seconds_now();
    progress_hide(&self->line);
    if (!self->has_printed)
        csv_write_header(self->equations);
    csv_write_row(t, y, self->n);
    self->has_printed = true;
    self->printed_time = t;
    self->seconds_printing += seconds_now() - began;
}

/* The k-th of `count` equal intervals ends here. */
static double time_of(const run_request *wanted, long k, long count)
{
    return k == count ? wanted->t1
                      : wanted->t0 + (wanted->t1 - wanted->t0) * (double)k / (double)count;
}

/* The solution at the next of `count` equal intervals if the run has come that far, and else NULL.
 * A time that is a step's but for rounding gets the step's own state. */
static const double *next_sample(integration *self, double *at, long *taken, long count, double t,
                                 const double *y, const imex_context *context)
{
    const run_request *wanted = self->wanted;
    *at = time_of(wanted, *taken, count);
    const bool is_here =
        *at == t ||
        (*taken < count && fabs(*at - t) <= 2 * DBL_EPSILON * fmax(fabs(t), fabs(wanted->t0)));
    if (*taken > count || self->lost_sample.exit_status ||
        (!is_here && (*at - t) * (wanted->t1 - wanted->t0) > 0))
        return NULL;
    ++*taken;
    if (is_here || imex_solver_interpolate(context->solver, *at, self->between) == IMEX_OK)
        return is_here ? y : self->between;
    fail_work(&self->lost_sample, "no value at t = %.15g: %s", *at,
              imex_solver_report(context->solver)->message);
    return NULL;
}

static int observe(double t, const double *y, const imex_context *context)
{
    integration *self = context->observer_data;
    const run_request *wanted = self->wanted;
    const double *sample = NULL;
    double at = 0;
    const bool draws_curves = wanted->plot && !self->plot.shows_profiles && self->has_printed;
    while (draws_curves &&
           (sample = next_sample(self, &at, &self->points_drawn, PLOT_INTERVALS, t, y, context)))
        picture_note(&self->plot, at, sample, false);
    if (wanted->plot)
        picture_note(&self->plot, t, y, !self->has_printed);
    progress_update(&self->line, t, (t - wanted->t0) / (wanted->t1 - wanted->t0));
    while (
        (sample = next_sample(self, &at, &self->samples_printed, wanted->samples, t, y, context)))
        print_row(self, at, sample);
    return ferror(stdout) || self->lost_sample.exit_status ? IMEX_STOP : IMEX_OK;
}

static bool solve(integration *self, const compiled *code, const imex_problem *problem, double *y,
                  failure *why)
{
    const run_request *wanted = self->wanted;
    imex_report report;
    imex_options options = wanted->options;
    options.report = &report;
    options.observer = observe;
    options.observer_data = self;
    options.dense_output = wanted->samples > 1 || wanted->plot;
    self->line = progress_begin();
    const imex_status status =
        imex_solve(code->method, problem, &options, wanted->t0, wanted->t1, y);
    const double seconds = seconds_now() - self->line.began - self->seconds_printing;
    progress_hide(&self->line);
    if (status == IMEX_BAD_ARGUMENT || status == IMEX_UNSUPPORTED)
        return fail_input(why, "%s", report.message);
    if (self->has_printed && self->printed_time != report.t)
        print_row(self, report.t, y); /* the last good state, or an event's */
    if (wanted->shows_statistics)
        run_print_statistics(code, &report.statistics, seconds);
    if (wanted->plot)
        picture_note(&self->plot, report.t, y, true);
    const bool saved = !wanted->plot || picture_save(&self->plot, wanted->plot, why);
    if (self->lost_sample.exit_status)
        return fail_work(why, "%s", self->lost_sample.message);
    if (status == IMEX_EVENT)
        (void)fprintf(
            stderr, "imexgen: the event on line %ld stopped the run at t = %.15g\n",
            source_line(&self->equations->text.file, self->equations->events[report.event].place),
            report.t);
    else if (status)
        return fail_work(why, "the integration failed after t = %.15g: %s", report.t,
                         report.message);
    return saved;
}

bool integrate(const model *equations, const compiled *code, const run_request *wanted,
               failure *why)
{
    integration self = {
        .wanted = wanted, .equations = equations, .n = (size_t)equations->size, .points_drawn = 1};
    self.between = memory_zeroed(self.n, sizeof *self.between);
    imex_setting *settings = run_list_settings(equations, 0);
    double *parameters = memory_zeroed((size_t)equations->parameter_count, sizeof *parameters);
    double *y = memory_zeroed(self.n, sizeof *y);
    imex_problem problem;
    picture_init(&self.plot, equations, imex_method_name(code->method));
    const bool ok =
        (imex_model_setup(code->model, settings, wanted->t0, parameters, &problem, y) == IMEX_OK ||
         fail_work(why, "the compiled model does not match its file")) &&
        run_check_start(equations, parameters, y, why) && solve(&self, code, &problem, y, why);
    chart_clear(&self.plot.drawing);
    free(settings);
    free(parameters);
    free(y);
    free(self.between);
    return ok;
}
