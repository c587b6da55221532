/* The heat equation on a line, step by step and with a tridiagonal solver of the program's own. */
#include "ensemble4.h"

#include <math.h>
#include <stdio.h>

enum { N = 99 };
static const double coupling = (N + 1) * (N + 1);

static int diffusion(double t, const double *u, double *f, const imex_context *context)
{
    for (int i = 0; i < N; i++)
        f[i] = coupling * ((i > 0 ? u[i - 1] : 0) - 2 * u[i] + (i + 1 < N ? u[i + 1] : 0));
    return IMEX_OK;
}

/* Keeps the pivots of I - gamma J. */
static int prepare(const imex_shifted_system *system, const imex_context *context)
{
    double *pivots = system->storage, side = system->gamma * coupling;
    for (int i = 0; i < N; i++)
        pivots[i] = 1 + 2 * side - (i > 0 ? side * side / pivots[i - 1] : 0);
    return IMEX_OK;
}

static int solve(const imex_shifted_system *system, double *x, const imex_context *context)
{
    const double *pivots = system->storage, side = system->gamma * coupling;
    for (int i = 1; i < N; i++)
        x[i] += side * x[i - 1] / pivots[i - 1];
    for (int i = N - 1; i >= 0; i--)
        x[i] = (x[i] + (i + 1 < N ? side * x[i + 1] : 0)) / pivots[i];
    return IMEX_OK;
}

int main(void)
{
    const imex_problem problem = {
        .size = N,
        .implicit_rhs = diffusion,
        .implicit_is_linear = 1,
        .matrix = {.kind = IMEX_CUSTOM,
                   .prepare = prepare,
                   .solve = solve,
                   .storage_size = sizeof(double[N])},
    };
    const imex_options options = {.steps = 400};
    double u[N];
    for (int i = 0; i < N; i++)
        u[i] = sin(acos(-1) * (i + 1) / (N + 1));

    imex_solver *solver;
    imex_status status = imex_solver_create(&solver, &ensemble4, &problem, &options);
    if (!status)
        status = imex_solver_start(solver, 0, 0.1, u);
    while (!status && !imex_solver_is_finished(solver))
        status = imex_solver_step(solver, u); /* or imex_solver_finish, for all steps */
    if (status)
        fprintf(stderr, "%s\n", imex_solver_report(solver)->message);
    imex_solver_destroy(solver);

    if (!status)
        printf("in the middle, u(0.1) = %.7f\n", u[N / 2]);
    return status != IMEX_OK;
}
