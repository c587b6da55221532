/* What happens to each finished step, fixed or adaptive: events, the observer, and the state that
 * the caller gets. All on worker 0. */
#ifndef IMEX_OUTPUT_H
#define IMEX_OUTPUT_H

#include "output/events.h"
#include "schedule/schedule.h"

typedef struct imex_output {
    imex_sink sink; /* pauses the run at any event, also one that it goes on from */
    imex_real t;
    const imex_real *y; /* the last good state */
    long steps;
    imex_real *own_y; /* where y is at a start, or an event */

    bool at_event; /* the step was cut short, so the run must begin anew from y */
    size_t event;
    imex_dense_output dense;
    imex_events events;
} imex_output;

void imex_output_init(imex_output *self, const imex_setup *setup, int workers, imex_arena *arena);

/* Makes (t, y) the current state. */
void imex_output_set(imex_output *self, const imex_worker *worker, imex_real t, const imex_real *y);

/* Shows it to the event functions, and optionally to the observer. */
imex_status imex_output_begin(imex_output *self, imex_worker *worker, bool observes);

/* Gives all ranks the first one's. */
void imex_output_share(imex_output *self, const imex_worker *worker, const imex_ranks *ranks);

/* IMEX_OK if the run goes on from the event, and IMEX_EVENT if it stops there. */
imex_status imex_output_handle_event(imex_output *self, imex_worker *worker);

imex_status imex_output_interpolate(imex_output *self, imex_worker *worker, imex_real t,
                                    imex_real *y);

#endif
