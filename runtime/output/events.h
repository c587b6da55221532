/* Finds where the problem's event functions cross zero within a step. */
#ifndef IMEX_EVENTS_H
#define IMEX_EVENTS_H

#include "output/dense.h"

/* The worker's, but with the user's own pointer, which for a problem of partitions it is not. */
static inline imex_context imex_users_context(const imex_worker *worker)
{
    imex_context context = worker->context;
    context.user = worker->setup->problem.user;
    return context;
}

typedef struct imex_events {
    imex_real *values;
    imex_real *signs;    /* each function's latest sign other than 0; or 0 if it has had none */
    imex_real *fired_at; /* NaN until it has */
    imex_real *noise;    /* what a function that starts on zero must exceed to have a sign */
    imex_real *height;   /* its largest magnitude since then */
    imex_real *spare_y;
    imex_real spacing; /* the most between samples */
    bool *has_fired;   /* at the event that was found last */
    bool is_fresh;     /* no step has been searched since the last start */
} imex_events;

void imex_events_init(imex_events *self, const imex_setup *setup, imex_arena *arena);
void imex_events_forget(imex_events *self, const imex_setup *setup);
void imex_events_set_span(imex_events *self, imex_real span);
imex_status imex_events_begin(imex_events *self, imex_worker *worker, imex_real t,
                              const imex_real *y);

/* IMEX_EVENT if there is one: *t and y are then just past the first. Otherwise y is overwritten. */
imex_status imex_events_search(imex_events *self, imex_worker *worker, imex_dense_output *dense,
                               imex_real *t, imex_real *y);

#endif
