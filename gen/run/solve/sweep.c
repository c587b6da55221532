#include "run/solve/solve.h"

#include "run/progress.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

/* Rows are solved and printed a block at a time, so only the parameters are all in memory. */
enum { MOST_IN_BLOCK = 4096, REALS_IN_BLOCK = 1 << 22, MOST_MESSAGES = 10 };

typedef struct sweeper {
    run_job *job;
    const parameter_sets *sets;
    size_t stride; /* of the parameters */
    imex_batch block;
    imex_report total;
    size_t failures;
    double seconds;
} sweeper;

static bool set_up(sweeper *self, size_t row, size_t place, failure *why)
{
    const parameter_sets *sets = self->sets;
    imex_real *parameters = (imex_real *)self->block.users + place * self->stride;
    imex_real *y = self->block.y + place * (size_t)self->job->equations->size;
    for (size_t k = 0; k < sets->columns; k++)
        self->job->settings[k] =
            (imex_setting){sets->names[k], real_nearest(sets->values + row * sets->columns + k)};
    return run_set_up(self->job, parameters, y, why) ||
           fail_on_line(why, sets->path, sets->lines[row]);
}

static void print_row(sweeper *self, size_t row, size_t place)
{
    const parameter_sets *sets = self->sets;
    const imex_report *report = &self->block.reports[place];
    const bool has_failed = report->status && report->status != IMEX_EVENT;
    const size_t n = self->job->problem.size;
    char digits[IMEX_REAL_TEXT_SIZE];
    for (size_t k = 0; k < sets->columns; k++)
        (void)printf("%s,",
                     imex_real_text(digits, real_nearest(sets->values + row * sets->columns + k)));
    (void)printf("%s,", has_failed ? "failed" : report->status ? "event" : "ok");
    csv_write_row(report->t, self->block.y + place * n, n);
    if (has_failed && self->failures++ < MOST_MESSAGES)
        (void)fprintf(stderr, "%s:%ld: the integration failed after t = %.15g: %s\n", sets->path,
                      sets->lines[row], (double)report->t, report->message);
}

static void finish_instance(sweeper *self, size_t place)
{
    imex_report *report = &self->block.reports[place];
    imex_problem problem = self->job->problem;
    problem.user = (imex_real *)self->block.users + place * self->stride;
    run_fall_back(self->job, &problem, self->job->options, self->block.y + place * problem.size,
                  report);
    imex_statistics_add(&self->total.statistics, &report->statistics);
    self->total.solver = report->solver ? report->solver : self->total.solver;
}

static bool solve_block(sweeper *self, size_t first, failure *why)
{
    const run_job *job = self->job;
    imex_report report;
    imex_options options = job->options;
    options.report = &report;
    for (size_t k = 0; k < self->block.count; k++)
        if (!set_up(self, first + k, k, why))
            return false;
    const double began = seconds_now();
    const imex_status status =
        imex_solve_batch(job->method, &job->problem, &options, job->t0, job->t1, &self->block);
    if (first == 0 && (status == IMEX_BAD_ARGUMENT || status == IMEX_UNSUPPORTED))
        return fail_input(why, "%s", report.message);
    for (size_t k = 0; k < self->block.count; k++)
        finish_instance(self, k);
    self->seconds += seconds_now() - began;
    self->total.step_error = fmaxf(report.step_error, self->total.step_error);
    for (size_t k = 0; k < self->sets->columns && first == 0; k++)
        (void)printf("%s,%s", self->sets->names[k],
                     k + 1 == self->sets->columns ? SWEEP_STATUS "," : "");
    if (first == 0)
        csv_write_header(job->equations);
    for (size_t k = 0; k < self->block.count; k++)
        print_row(self, first + k, k);
    return true;
}

static bool solve_all(sweeper *self, size_t most, failure *why)
{
    const size_t rows = self->sets->rows;
    for (size_t row = 0; row < rows; row++) /* bad input is found before any result */
        if (!set_up(self, row, 0, why))
            return false;
    for (size_t first = 0; first < rows && !ferror(stdout); first += most) {
        self->block.count = rows - first < most ? rows - first : most;
        if (!solve_block(self, first, why))
            return false;
    }
    if (self->job->wanted->shows_statistics)
        run_print_statistics(self->job, &self->total, self->seconds);
    run_warn_of_long_steps(self->total.step_error);
    return self->failures == 0 ||
           fail_work(why, "%zu of the %zu instances failed", self->failures, rows);
}

bool sweep_all(run_job *job, failure *why)
{
    const parameter_sets *sets = job->wanted->sweep;
    const size_t n = (size_t)job->equations->size, stride = (size_t)job->equations->parameter_count;
    const size_t most =
        (size_t)fmin(fmax(fmin(MOST_IN_BLOCK, REALS_IN_BLOCK / (double)n), job->options.threads),
                     (double)sets->rows);
    sweeper self = {.job = job,
                    .sets = sets,
                    .stride = stride,
                    .block = {.y = memory_zeroed(most * n, sizeof(imex_real)),
                              .users = memory_zeroed(most * stride, sizeof(imex_real)),
                              .user_size = stride * sizeof(imex_real),
                              .reports = memory_zeroed(most, sizeof(imex_report))}};
    const bool ok = solve_all(&self, most, why);
    free(self.block.y);
    free(self.block.users);
    free(self.block.reports);
    return ok;
}
