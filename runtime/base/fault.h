/* A failure's status and its message. */
#ifndef IMEX_FAULT_H
#define IMEX_FAULT_H

#include "imex.h"

#include <stdbool.h>

#define IMEX_PRINTF(position) __attribute__((format(printf, position, (position) + 1)))

typedef struct imex_fault {
    imex_status status;
    char message[IMEX_MESSAGE_SIZE];
} imex_fault;

/* Records the cause and returns the status. The arguments may include the old message. */
IMEX_PRINTF(3)
imex_status imex_fail(imex_fault *fault, imex_status status, const char *format, ...);

static inline imex_status imex_fail_as(imex_fault *fault, const imex_fault *cause)
{
    *fault = *cause;
    return fault->status;
}

/* Failures that a different iterate, or a shorter step, may avoid. */
static inline bool imex_is_recoverable(imex_status status)
{
    return status == IMEX_RETRY || status == IMEX_NOT_FINITE || status == IMEX_SINGULAR ||
           status == IMEX_NO_CONVERGENCE;
}

#endif
