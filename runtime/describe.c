#include "imex_kernel.h"

const char *imex_status_text(imex_status status)
{
    switch (status) {
    case IMEX_OK:
        return "success";
    case IMEX_RETRY:
        return "a callback asked for a smaller step";
    case IMEX_STOP:
        return "a callback stopped the run";
    case IMEX_BAD_ARGUMENT:
        return "bad argument";
    case IMEX_UNSUPPORTED:
        return "the method needs something that the problem does not offer";
    case IMEX_NO_MEMORY:
        return "out of memory";
    case IMEX_NO_THREADS:
        return "a thread could not be started";
    case IMEX_NOT_FINITE:
        return "a value is not finite";
    case IMEX_SINGULAR:
        return "singular matrix";
    case IMEX_NO_CONVERGENCE:
        return "an implicit stage did not converge";
    case IMEX_SOLVER_FAILED:
        return "the linear solver failed";
    case IMEX_STEP_TOO_SMALL:
        return "the step became too small";
    case IMEX_TOO_MANY_STEPS:
        return "the step budget ran out";
    case IMEX_EVENT:
        return "an event stopped the run";
    }
    return "unknown status";
}

const char *imex_method_name(const imex_method *method) { return method->name; }

int imex_method_order(const imex_method *method) { return method->order; }

const char *imex_version(void) { return IMEX_VERSION; }

void imex_statistics_add(imex_statistics *sum, const imex_statistics *part)
{
    sum->steps += part->steps;
    sum->rejected += part->rejected;
    sum->explicit_calls += part->explicit_calls;
    sum->implicit_calls += part->implicit_calls;
    sum->jacobians += part->jacobians;
    sum->factorisations += part->factorisations;
    sum->linear_solves += part->linear_solves;
    sum->newton_iterations += part->newton_iterations;
    sum->linear_iterations += part->linear_iterations;
    sum->start_steps += part->start_steps;
    sum->inline_steps += part->inline_steps;
    sum->inline_declined += part->inline_declined;
}
