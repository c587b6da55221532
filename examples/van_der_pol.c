/* The van der Pol oscillator, y' = z and z' = ((1 - y^2) z - y) / eps, with a stock kernel. */
#include "radau5.h"

#include <stdio.h>

static const double eps = 1e-3;

static int oscillator(double t, const double *y, double *f, const imex_context *context)
{
    f[0] = y[1];
    f[1] = ((1 - y[0] * y[0]) * y[1] - y[0]) / eps;
    return IMEX_OK;
}

int main(void)
{
    const imex_problem problem = {.size = 2, .implicit_rhs = oscillator};
    imex_report report;
    const imex_options options = {.rtol = 1e-8, .report = &report};
    double y[] = {2, -2.0 / 3 + 10.0 / 81 * eps};

    if (imex_solve(&radau5, &problem, &options, 0, 2, y) != IMEX_OK) {
        fprintf(stderr, "%s\n", report.message);
        return 1;
    }
    printf("y(%g) = (%.7f, %.7f)\n", report.t, y[0], y[1]);
    return 0;
}
