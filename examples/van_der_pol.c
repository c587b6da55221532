/* The van der Pol oscillator, y' = z and z' = ((1 - y^2) z - y) / eps, with a stock kernel. */
#include "hbpc8.h"

#include <stdio.h>

static const double eps = 1e-3;

static int velocity(double t, const double *y, double *f, const imex_context *context)
{
    f[0] = y[1];
    f[1] = 0;
    return IMEX_OK;
}

static int force(double t, const double *y, double *f, const imex_context *context)
{
    f[0] = 0;
    f[1] = ((1 - y[0] * y[0]) * y[1] - y[0]) / eps;
    return IMEX_OK;
}

/* The time derivatives of the two, by the chain rule: y[0] is the state and y[1] its derivative. */
static int velocity_dot(int order, double t, const double *const *y, double *f,
                        const imex_context *context)
{
    return velocity(t, y[1], f, context);
}

static int force_dot(int order, double t, const double *const *y, double *f,
                     const imex_context *context)
{
    const double *u = y[0], *du = y[1];
    f[0] = 0;
    f[1] = (-2 * u[0] * du[0] * u[1] + (1 - u[0] * u[0]) * du[1] - du[0]) / eps;
    return IMEX_OK;
}

int main(void)
{
    const imex_problem problem = {.size = 2,
                                  .explicit_rhs = velocity,
                                  .explicit_derivative = velocity_dot,
                                  .implicit_rhs = force,
                                  .implicit_derivative = force_dot};
    imex_report report;
    const imex_options options = {.steps = 20, .report = &report};
    double y[] = {2, -2.0 / 3 + 10.0 / 81 * eps};

    if (imex_solve(&hbpc8, &problem, &options, 0, 0.5, y) != IMEX_OK) {
        fprintf(stderr, "%s\n", report.message);
        return 1;
    }
    printf("y(%g) = (%.12f, %.12f)\n", report.t, y[0], y[1]);
    return 0;
}
