/* A pipeline whose tasks lie on several ranks. Each rank holds neighbouring tasks, and rank 0 the
 * last ones; only the records at the borders travel. */
#ifndef IMEX_RELAY_H
#define IMEX_RELAY_H

#include "parallel/pipeline.h"

typedef struct imex_relay imex_relay;

imex_relay *imex_relay_create(const imex_setup *setup, imex_arena *arena);
void imex_relay_release(imex_relay *self);

/* As imex_pipeline_run; every rank then has the state. */
imex_status imex_relay_run(imex_relay *self, imex_pipeline *pipeline, imex_worker *worker,
                           long target);

#endif
