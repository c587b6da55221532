/* What happens to each finished step, fixed or adaptive: events, the observer, and the state that
 * the caller gets. All on worker 0. */
#ifndef IMEX_OUTPUT_H
#define IMEX_OUTPUT_H

#include "output/events.h"

typedef struct imex_output {
    imex_real t;
    const imex_real *y; /* the last good state */
    long steps;
    imex_real *own_y; /* where y is at a start, or an event */
    bool has_step;    /* that can be interpolated */
    bool at_event;    /* the step was cut short, so the run must begin anew from y */
    size_t event;
    imex_dense_output dense;
    imex_events events;
} imex_output;

static inline bool imex_has_dense_output(const imex_setup *setup)
{
    return setup->options.dense_output || setup->problem.event_count > 0;
}

imex_output *imex_output_create(const imex_setup *setup, int workers, imex_arena *arena);

/* Makes (t, y) the current state. */
void imex_output_set(imex_worker *worker, imex_real t, const imex_real *y);

/* Shows it to the event functions, and optionally to the observer. */
imex_status imex_output_begin(imex_worker *worker, bool observes);

/* The last step's records are about to be reused. */
static inline void imex_output_hold(const imex_worker *worker)
{
    worker->setup->output->has_step = false;
}

/* After any status but IMEX_OK the run must pause. That includes an event that it goes on from. */
imex_status imex_output_step(imex_worker *worker, const imex_task *task);

/* IMEX_OK if the run goes on from the event, and IMEX_EVENT if it stops there. */
imex_status imex_output_handle_event(imex_worker *worker);

imex_status imex_output_interpolate(imex_worker *worker, imex_real t, imex_real *y);

#endif
