/* Runs a method whose step is rounds on partitions (Tranquilli, Ricketson, Haut and Hittinger,
 * "Stage-local partitioned two-step Runge-Kutta methods", section 3). */
#ifndef IMEX_PARTITIONS_H
#define IMEX_PARTITIONS_H

#include "parallel/pipeline.h"

typedef struct imex_partitions imex_partitions;

/* On this rank. */
size_t imex_partition_count(const imex_setup *setup);

/* NULL if the partitions suit the method and the problem; otherwise what is wrong. */
const char *imex_partitions_fault(const imex_method *method, const imex_problem *problem,
                                  const imex_options *options);

/* Gives a problem of partitions the f and the solver that the start and dense output need. */
void imex_partitions_complete_problem(imex_setup *setup);

/* Collective, and agrees on its status. *created may need imex_partitions_release after a failure.
 */
imex_status imex_partitions_create(imex_partitions **created, imex_worker *worker, int workers,
                                   imex_arena *arena);
void imex_partitions_release(imex_partitions *self);

/* After imex_pipeline_start. */
imex_status imex_partitions_start(imex_partitions *self, imex_worker *worker, const imex_real *y0);

/* The pipeline takes the starting steps. */
imex_status imex_partitions_run(imex_partitions *self, imex_pipeline *pipeline, imex_worker *worker,
                                bool to_the_end);

/* Unlike a stop by the observer, that leaves them unable to go on. */
bool imex_partitions_have_failed(const imex_partitions *self);

#endif
