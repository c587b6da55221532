/* A method that nobody asked for must not be the cause of a failure. */
#include "run/solve/solve.h"

#include <stdio.h>

static bool may_lie_with_method(imex_status status)
{
    return status == IMEX_NOT_FINITE || status == IMEX_SINGULAR || status == IMEX_NO_CONVERGENCE ||
           status == IMEX_SOLVER_FAILED || status == IMEX_STEP_TOO_SMALL ||
           status == IMEX_TOO_MANY_STEPS;
}

/* Most runs never need it, so it is compiled only now. */
static bool load_spare(spare_method *spare, const run_job *job, const imex_report *report)
{
    if (spare->code.method)
        return true;
    (void)fprintf(stderr, "imexgen: warning: %s takes over from %s at t = %.15g: %s\n",
                  spare->code.method_name, imex_method_name(job->method), (double)report->t,
                  report->message);
    failure why;
    if (compiled_load(&spare->code, spare->equations, &why))
        return true;
    (void)fprintf(stderr, "imexgen: warning: %s\n", why.message);
    return false;
}

void run_fall_back(const run_job *job, const imex_problem *problem, imex_options options,
                   imex_real *y, imex_report *report)
{
    spare_method *spare = job->wanted->spare;
    if (!spare || !may_lie_with_method(report->status) || !load_spare(spare, job, report))
        return;
    const imex_report before = *report;
    options.report = report;
    imex_solve(spare->code.method, problem, &options, before.t, job->t1, y);
    imex_statistics_add(&report->statistics, &before.statistics);
}
