/* Error and observed order of a kernel on w' = -w^(-5/2), one fifth of it explicit (Schütz, Seal
 * and Zeifang, section 5.1). Make the kernel with
 *
 *     imexgen emit hbpc6:derivatives=3,nodes=1/3:1 --name demo
 */
#include "demo.h"

#include <math.h>
#include <stdio.h>

/* Up to the second time derivative of -share w^(-5/2), from w, w' and w''. */
static double power_law(double share, int order, const double *const *y)
{
    const double w = y[0][0], value = -share * pow(w, -2.5);
    if (order == 0)
        return value;
    const double rate = y[1][0] / w;
    return order == 1 ? -2.5 * value * rate : value * (8.75 * rate * rate - 2.5 * y[2][0] / w);
}

static int explicit_dot(int order, double t, const double *const *y, double *f,
                        const imex_context *context)
{
    f[0] = power_law(0.2, order, y);
    return IMEX_OK;
}

static int implicit_dot(int order, double t, const double *const *y, double *f,
                        const imex_context *context)
{
    f[0] = power_law(0.8, order, y);
    return IMEX_OK;
}

static int explicit_rhs(double t, const double *y, double *f, const imex_context *context)
{
    return explicit_dot(0, t, &y, f, context);
}

static int implicit_rhs(double t, const double *y, double *f, const imex_context *context)
{
    return implicit_dot(0, t, &y, f, context);
}

int main(void)
{
    const imex_problem problem = {.size = 1,
                                  .explicit_rhs = explicit_rhs,
                                  .implicit_rhs = implicit_rhs,
                                  .explicit_derivative = explicit_dot,
                                  .implicit_derivative = implicit_dot,
                                  .derivative_order = 2};
    const double t1 = 0.25, exact = pow(1 - 3.5 * t1, 2.0 / 7);
    double previous = 0;

    printf("%s, of order %d\nsteps     error  observed order\n", imex_method_name(&demo),
           imex_method_order(&demo));
    for (long steps = 10; steps <= 160; steps *= 2) {
        imex_report report;
        const imex_options options = {.steps = steps, .threads = 2, .report = &report};
        double w = 1;
        if (imex_solve(&demo, &problem, &options, 0, t1, &w) != IMEX_OK) {
            fprintf(stderr, "%s\n", report.message);
            return 1;
        }
        const double error = fabs(w - exact);
        printf("%5ld  %.2e", steps, error);
        if (previous > 0)
            printf("  %.2f", log2(previous / error));
        printf("\n");
        previous = error;
    }
    return 0;
}
