/* The part of `imexgen run` that computes with reals. It is compiled once for each precision. */
#ifndef RUN_SOLVE_H
#define RUN_SOLVE_H

#include "run/request.h"

#include <imex.h>

#ifdef IMEX_QUAD
#define run_in_double run_in_quad
#define real_nearest quad_real_nearest
#define run_set_up quad_run_set_up
#define run_print_statistics quad_run_print_statistics
#define run_warn_of_long_steps quad_run_warn_of_long_steps
#define run_fall_back quad_run_fall_back
#define integrate quad_integrate
#define sweep_all quad_sweep_all
#define csv_write_header quad_csv_write_header
#define csv_write_row quad_csv_write_row
#endif

/* A request, rounded. */
typedef struct run_job {
    const run_request *wanted;
    const model *equations;
    const imex_method *method;
    imex_real t0, t1;
    imex_options options;
    imex_setting *settings; /* one for each column of a sweep, and then those of --set */
    imex_problem problem;
    bool has_warned;
} run_job;

imex_real real_nearest(const fmpq_t value);

/* Fills the parameters, the problem and y from the settings, and refuses what is not finite. */
bool run_set_up(run_job *job, imex_real *parameters, imex_real *y, failure *why);
void run_warn_of_long_steps(float step_error);
void run_print_statistics(const run_job *job, const imex_report *report, double seconds);

/* If the run in `report` has failed and there is a spare method, goes on from y with that. */
void run_fall_back(const run_job *job, const imex_problem *problem, imex_options options,
                   imex_real *y, imex_report *report);

bool integrate(run_job *job, failure *why);
bool sweep_all(run_job *job, failure *why);

/* Both write to standard output, as they go. */
void csv_write_header(const model *equations);
void csv_write_row(imex_real t, const imex_real *y, size_t n);

#endif
