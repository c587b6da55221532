#include "run/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define FIRST_DELAY 0.5
#define PERIOD 0.2

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

progress progress_begin(void)
{
    const double now = seconds_now();
    return (progress){
        .is_wanted = isatty(STDERR_FILENO), .began = now, .next_update = now + FIRST_DELAY};
}

void progress_update(progress *self, double t, double share)
{
    const double now = self->is_wanted ? seconds_now() : 0;
    if (now < self->next_update)
        return;
    (void)fprintf(stderr, "\rt = %-12.6g %5.1f%%  %.0f s\033[K", t, 100 * share, now - self->began);
    self->is_shown = true;
    self->next_update = now + PERIOD;
}

void progress_hide(progress *self)
{
    if (self->is_shown)
        (void)fputs("\r\033[K", stderr);
    self->is_shown = false;
}
