/* The public solver, shared by solver.c, which creates it, and advance.c, which runs it. */
#ifndef IMEX_SOLVER_H
#define IMEX_SOLVER_H

#include "output/output.h"

struct imex_solver {
    imex_setup setup;
    imex_arena arena;
    struct imex_pool *pool;
    imex_worker *workers;
    int worker_count;
    imex_schedule *schedule;
    imex_output output;
    imex_real t0, t1;
    imex_status broken; /* why the run cannot go on */
    bool created, started, has_had_leg, must_begin;
    imex_report report;
};

/* Over problem.ranks and then options.ranks. */
static inline imex_status imex_agree_everywhere(imex_fault *fault, const imex_setup *setup,
                                                imex_status status)
{
    return imex_agree(fault, setup->options.ranks, imex_agree(fault, setup->problem.ranks, status));
}

/* Records the outcome of a call. */
imex_status imex_solver_publish(imex_solver *solver, imex_status status, const char *message);

/* For a batch, which takes the steps itself: ends a call after one that had this status, unless it
 * may go on. */
bool imex_solver_conclude(imex_solver *solver, imex_status status, imex_real *y);

/* Rejects, before any work, a method, problem and options that cannot run together. */

imex_status imex_validate(imex_fault *fault, const imex_method *method, const imex_problem *problem,
                          const imex_options *options);

/* Fails unless all ranks were given the same times and steps, without which they would hang. */
imex_status imex_require_same_run(imex_fault *fault, const imex_setup *setup, imex_real t0,
                                  imex_real t1);

#endif
