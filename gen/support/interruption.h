/* Ctrl-C and its kin wait while there are temporary files to remove. A second one does not. */
#ifndef INTERRUPTION_H
#define INTERRUPTION_H

#include <sys/types.h>

/* The pairs may nest. The last `allow` ends the program with the signal, if one has come. */
void interruption_defer(void);
void interruption_allow(void);

/* The child that gets a deferred signal at once, so that the wait is short; 0 for none. */
void interruption_forward_to(pid_t child);

#endif
