/* A private folder in which one kernel is compiled. It goes even if the run is interrupted. */
#ifndef SCRATCH_H
#define SCRATCH_H

#include "support/text.h"

/* The kernel's name in C, and the beginning of every file's in the folder. */
#define KERNEL_NAME "kernel"

typedef struct scratch {
    text folder, source, header, library;
} scratch;

/* TMPDIR, or /tmp. */
const char *scratch_usual_parent(void);

/* Each is followed by scratch_close, also if it fails. */
bool scratch_open(scratch *self, const char *parent, failure *why);
void scratch_close(scratch *self);

/* For the folders of runs that were killed. */
bool scratch_is_name(const char *name);
void scratch_remove(const char *folder);

#endif
