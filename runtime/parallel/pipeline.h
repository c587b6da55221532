/* Runs a method's tasks over the steps of a grid, as a wavefront (Schütz, Seal and Zeifang,
 * "Parallel-in-time high-order multiderivative IMEX solvers", section 4).
 * Whatever the number of workers, a run ends as it would with one. */
#ifndef IMEX_PIPELINE_H
#define IMEX_PIPELINE_H

#include "grid.h"
#include "parallel/pool.h"

typedef struct imex_pipeline imex_pipeline;

imex_pipeline *imex_pipeline_create(const imex_setup *setup, imex_arena *arena);
imex_status imex_pipeline_start(imex_pipeline *pipeline, imex_worker *worker, const imex_real *y0);

/* Runs until `target` steps are complete. The first worker holds a failure's message. */
imex_status imex_pipeline_run(imex_pipeline *pipeline, long target);

long imex_pipeline_steps(const imex_pipeline *pipeline);

/* A task's value after the completed steps, or NULL if it has gone further. */
const imex_real *imex_pipeline_value(const imex_pipeline *pipeline, int task);

/* For a relay, which orders the turns itself. The record is the one that the step writes. */
imex_status imex_pipeline_take_turn(imex_pipeline *pipeline, imex_worker *worker, int k, long step);
imex_real *imex_pipeline_record(const imex_pipeline *pipeline, int task, long step);
void imex_pipeline_set_steps(imex_pipeline *pipeline, long steps);

#endif
