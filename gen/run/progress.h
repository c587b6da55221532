/* A line on standard error that shows how far a long run is, if that is a terminal. */
#ifndef PROGRESS_H
#define PROGRESS_H

#include <stdbool.h>

typedef struct progress {
    bool is_wanted, is_shown;
    double began, next_update;
} progress;

double seconds_now(void);

progress progress_begin(void);
void progress_update(progress *self, double t, double share);
void progress_hide(progress *self);

#endif
