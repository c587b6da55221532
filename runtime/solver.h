/* The public solver, shared by solver.c, which creates it, and advance.c, which runs it. */
#ifndef IMEX_SOLVER_H
#define IMEX_SOLVER_H

#include "control/stepper.h"
#include "parallel/relay.h"
#include "partition/partitions.h"

struct imex_solver {
    imex_setup setup;
    imex_arena arena;
    imex_worker *workers;
    int worker_count;
    imex_pipeline *pipeline; /* with fixed steps */
    imex_relay *relay;       /* for its tasks on several ranks */
    imex_partitions *partitions;
    imex_stepper *stepper; /* with a tolerance */
    imex_grid grid;
    imex_real t0, t1;
    imex_real fixed_step; /* the longest, for the rest of a run after an event or an extension */
    imex_status broken;   /* why the run cannot go on */
    bool created, started, must_begin;
    imex_report report;
};

static inline long imex_step_budget(const imex_options *options)
{
    return options->max_steps ? options->max_steps : 1000000;
}

/* Records the outcome of a call. */
imex_status imex_solver_publish(imex_solver *solver, imex_status status, const char *message);

#endif
