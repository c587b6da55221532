/* Runs a method of one task to a tolerance. */
#ifndef IMEX_STEPPER_H
#define IMEX_STEPPER_H

#include "worker.h"

typedef struct imex_stepper imex_stepper;

imex_stepper *imex_stepper_create(const imex_setup *setup, imex_arena *arena);
imex_status imex_stepper_start(imex_stepper *self, imex_worker *worker, imex_real t0, imex_real t1,
                               const imex_real *y0);

/* One accepted step towards t1, which is then handed to imex_output_step. */
imex_status imex_stepper_step(imex_stepper *self, imex_worker *worker, imex_real t1);

/* For a batch: the first trial of the next imex_stepper_step, which the caller must have the
 * kernel take in between. */
imex_trial *imex_stepper_propose(imex_stepper *self, imex_worker *worker, imex_real t1);

#endif
