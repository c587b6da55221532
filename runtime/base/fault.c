#include "base/fault.h"

#include <stdarg.h>
#include <stdio.h>

imex_status imex_fail(imex_fault *fault, imex_status status, const char *format, ...)
{
    imex_fault cause = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    return imex_fail_as(fault, &cause);
}

const char *imex_status_text(imex_status status)
{
    static const char *const texts[] = {
        [IMEX_OK] = "success",
        [IMEX_RETRY] = "a callback asked for a smaller step",
        [IMEX_STOP] = "a callback stopped the run",
        [IMEX_BAD_ARGUMENT] = "bad argument",
        [IMEX_UNSUPPORTED] = "the method needs something that the problem does not offer",
        [IMEX_NO_MEMORY] = "out of memory",
        [IMEX_NO_THREADS] = "a thread could not be started",
        [IMEX_NOT_FINITE] = "a value is not finite",
        [IMEX_SINGULAR] = "singular matrix",
        [IMEX_NO_CONVERGENCE] = "an implicit stage did not converge",
        [IMEX_SOLVER_FAILED] = "the linear solver failed",
        [IMEX_STEP_TOO_SMALL] = "the step became too small",
        [IMEX_TOO_MANY_STEPS] = "the step budget ran out",
        [IMEX_EVENT] = "an event stopped the run",
        [IMEX_MPI_FAILED] = "an MPI call failed"};
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}
