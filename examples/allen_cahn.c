/* u_t = alpha (u_xx + u_yy) + beta (u - u^3) + s on the unit square, with boundary values that move
 * in time (Roberts, Sarshar and Sandu, section 6.2). The source s makes `exact` the solution of the
 * five-point scheme. The diffusion is linear, so one band factorisation serves the whole run. */
#include "ensemble8.h"

#include <math.h>
#include <stdio.h>

enum { M = 63, N = M * M }; /* inner points; i and j run from 0 to M - 1 */

static const double alpha = 0.1, beta = 3, dx = 1.0 / (M + 1), pi = 3.14159265358979323846;

static double exact(double t, int i, int j)
{
    return 2 + sin(2 * pi * ((i + 1) * dx - t)) * cos(3 * pi * ((j + 1) * dx - t));
}

static double value(double t, const double *u, int i, int j)
{
    return i < 0 || i == M || j < 0 || j == M ? exact(t, i, j) : u[i * M + j];
}

static int diffusion(double t, const double *u, double *f, const imex_context *context)
{
    for (int i = 0; i < M; i++)
        for (int j = 0; j < M; j++)
            f[i * M + j] = alpha / (dx * dx) *
                           (value(t, u, i - 1, j) + value(t, u, i + 1, j) + value(t, u, i, j - 1) +
                            value(t, u, i, j + 1) - 4 * u[i * M + j]);
    return IMEX_OK;
}

static int reaction(double t, const double *u, double *f, const imex_context *context)
{
    const double decay =
        4 * alpha / (dx * dx) * (pow(sin(pi * dx), 2) + pow(sin(1.5 * pi * dx), 2));
    for (int i = 0; i < M; i++)
        for (int j = 0; j < M; j++) {
            const double x = 2 * pi * ((i + 1) * dx - t), y = 3 * pi * ((j + 1) * dx - t);
            const double v = u[i * M + j], w = exact(t, i, j);
            const double w_t = 3 * pi * sin(x) * sin(y) - 2 * pi * cos(x) * cos(y);
            const double source = w_t + decay * (w - 2) - beta * (w - w * w * w);
            f[i * M + j] = beta * (v - v * v * v) + source;
        }
    return IMEX_OK;
}

int main(void)
{
    const imex_problem problem = {.size = N,
                                  .explicit_rhs = reaction,
                                  .implicit_rhs = diffusion,
                                  .implicit_is_linear = 1,
                                  .matrix = {.kind = IMEX_BANDED, .lower = M, .upper = M}};
    imex_report report;
    const imex_options options = {.steps = 100, .threads = 2, .report = &report};
    static double u[N];
    for (int k = 0; k < N; k++)
        u[k] = exact(0, k / M, k % M);

    if (imex_solve(&ensemble8, &problem, &options, 0, 0.5, u) != IMEX_OK) {
        fprintf(stderr, "%s\n", report.message);
        return 1;
    }
    double squares = 0;
    for (int k = 0; k < N; k++)
        squares += pow(u[k] - exact(0.5, k / M, k % M), 2);
    printf("RMS error %.1e after %ld steps, with %ld factorisations\n", sqrt(squares / N),
           report.statistics.steps, report.statistics.factorisations);
    return 0;
}
