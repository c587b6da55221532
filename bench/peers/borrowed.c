/* Reaches into the runtime, which has no public call for a linear solve alone. */
#include "contest.h"

#include "api/solver.h"
#include "ensemble6.h"
#include "linear/linear.h"

imex_solver *borrow_solver(const contest_case *task)
{
    imex_solver *solver = NULL;
    if (!imex_solver_create(&solver, &ensemble6, &task->problem, NULL) &&
        !imex_solver_start(solver, 0, task->t1, task->y0))
        return solver;
    imex_solver_destroy(solver);
    return NULL;
}

bool borrowed_solve(imex_solver *solver, double gamma, double t, const double *y, double *x,
                    double tolerance)
{
    return !imex_linear_rescale(solver->workers, 0, gamma, t, y) &&
           !imex_linear_solve(solver->workers, 0, (imex_right_sides){x, 1, tolerance, NULL});
}
