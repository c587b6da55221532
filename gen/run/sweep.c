#include "run/sweep.h"

#include "run/csv.h"
#include "run/progress.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

/* Rows are solved and printed a block at a time, so memory does not grow with the file. */
enum { MOST_IN_BLOCK = 4096, REALS_IN_BLOCK = 1 << 22, MOST_MESSAGES = 10 };

typedef struct sweeper {
    const model *equations;
    const compiled *code;
    const run_request *wanted;
    const parameter_sets *sets;
    imex_setting *settings; /* the columns, and then those of --set */
    size_t stride;          /* of the parameters */
    imex_problem problem;
    imex_batch block;
    imex_statistics total;
    size_t failures;
    double seconds;
} sweeper;

static bool set_up(sweeper *self, size_t row, size_t place, failure *why)
{
    const parameter_sets *sets = self->sets;
    double *parameters = (double *)self->block.users + place * self->stride,
           *y = self->block.y + place * (size_t)self->equations->size;
    for (size_t k = 0; k < sets->columns; k++)
        self->settings[k] = (imex_setting){sets->names[k], sets->values[row * sets->columns + k]};
    if (imex_model_setup(self->code->model, self->settings, self->wanted->t0, parameters,
                         &self->problem, y) != IMEX_OK)
        return fail_work(why, "the compiled model does not match its file");
    if (run_check_start(self->equations, parameters, y, why))
        return true;
    text place_in_file = {0};
    text_format(&place_in_file, "%s:%ld", sets->path, sets->lines[row]);
    fail_within(why, place_in_file.bytes);
    text_clear(&place_in_file);
    return false;
}

static void print_row(sweeper *self, size_t row, size_t place)
{
    const parameter_sets *sets = self->sets;
    const imex_report *report = &self->block.reports[place];
    const bool has_failed = report->status && report->status != IMEX_EVENT;
    text cells = {0};
    for (size_t k = 0; k < sets->columns; k++) {
        text_add_double(&cells, sets->values[row * sets->columns + k]);
        text_add(&cells, ",");
    }
    (void)printf("%s%s,", cells.bytes, has_failed ? "failed" : report->status ? "event" : "ok");
    csv_write_row(report->t, self->block.y + place * self->problem.size, self->problem.size);
    text_clear(&cells);
    if (has_failed && self->failures++ < MOST_MESSAGES)
        (void)fprintf(stderr, "%s:%ld: the integration failed after t = %.15g: %s\n", sets->path,
                      sets->lines[row], report->t, report->message);
}

static void add_counts(imex_statistics *sum, const imex_statistics *part)
{
    sum->steps += part->steps;
    sum->rejected += part->rejected;
    sum->start_steps += part->start_steps;
    sum->explicit_calls += part->explicit_calls;
    sum->implicit_calls += part->implicit_calls;
    sum->jacobians += part->jacobians;
    sum->factorisations += part->factorisations;
    sum->linear_solves += part->linear_solves;
    sum->newton_iterations += part->newton_iterations;
}

static bool solve_block(sweeper *self, size_t first, failure *why)
{
    imex_report report;
    imex_options options = self->wanted->options;
    options.report = &report;
    for (size_t k = 0; k < self->block.count; k++)
        if (!set_up(self, first + k, k, why))
            return false;
    const double began = seconds_now();
    const imex_status status = imex_solve_batch(self->code->method, &self->problem, &options,
                                                self->wanted->t0, self->wanted->t1, &self->block);
    self->seconds += seconds_now() - began;
    if (first == 0 && (status == IMEX_BAD_ARGUMENT || status == IMEX_UNSUPPORTED))
        return fail_input(why, "%s", report.message);
    add_counts(&self->total, &report.statistics);
    for (size_t k = 0; k < self->sets->columns && first == 0; k++)
        (void)printf("%s,%s", self->sets->names[k], k + 1 == self->sets->columns ? "status," : "");
    if (first == 0)
        csv_write_header(self->equations);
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
    if (self->wanted->shows_statistics)
        run_print_statistics(self->code, &self->total, self->seconds);
    return self->failures == 0 ||
           fail_work(why, "%zu of the %zu instances failed", self->failures, rows);
}

bool sweep(const model *equations, const compiled *code, const run_request *wanted,
           const parameter_sets *sets, failure *why)
{
    const size_t n = (size_t)equations->size, stride = (size_t)equations->parameter_count;
    const size_t most =
        (size_t)fmin(fmax(fmin(MOST_IN_BLOCK, REALS_IN_BLOCK / (double)n), wanted->options.threads),
                     (double)sets->rows);
    sweeper self = {.equations = equations,
                    .code = code,
                    .wanted = wanted,
                    .sets = sets,
                    .settings = run_list_settings(equations, sets->columns),
                    .stride = stride,
                    .block = {.y = memory_zeroed(most * n, sizeof(double)),
                              .users = memory_zeroed(most * stride, sizeof(double)),
                              .user_size = stride * sizeof(double),
                              .reports = memory_zeroed(most, sizeof(imex_report))}};
    const bool ok = solve_all(&self, most, why);
    free(self.settings);
    free(self.block.y);
    free(self.block.users);
    free(self.block.reports);
    return ok;
}
