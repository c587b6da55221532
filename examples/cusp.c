/* CUSP: Zeeman's cusp catastrophe with diffusion on a ring (Roberts, Sarshar and Sandu, section
 * 6.1). f_I is nonlinear and very stiff; its sparse Jacobian comes from finite differences. */
#include "ensemble4.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { CELLS = 32, N = 3 * CELLS }; /* each cell holds y, a and b */

static const double epsilon = 1e-4, diffusivity = CELLS * CELLS / 144.0,
                    pi = 3.14159265358979323846;

static int stiff(double t, const double *w, double *f, const imex_context *context)
{
    for (int k = 0; k < N; k++)
        f[k] = diffusivity * (w[(k + N - 3) % N] - 2 * w[k] + w[(k + 3) % N]);
    for (int k = 0; k < N; k += 3)
        f[k] -= (w[k] * w[k] * w[k] + w[k + 1] * w[k] + w[k + 2]) / epsilon;
    return IMEX_OK;
}

static int slow(double t, const double *w, double *f, const imex_context *context)
{
    for (int k = 0; k < N; k += 3) {
        const double y = w[k], a = w[k + 1], b = w[k + 2];
        const double u = (y - 0.7) * (y - 1.3), v = u / (u + 0.1);
        f[k] = 0;
        f[k + 1] = b + 0.07 * v;
        f[k + 2] = b * (1 - a * a) - a - 0.4 * y + 0.035 * v;
    }
    return IMEX_OK;
}

/* Every row depends on itself and on both neighbours, and a y also on its a and b. */
static void describe_pattern(int *row_starts, int *columns)
{
    int count = row_starts[0] = 0;
    for (int k = 0; k < N; k++) {
        const int depends_on[] = {k, (k + N - 3) % N, (k + 3) % N, k + 1, k + 2};
        for (int j = 0; j < (k % 3 == 0 ? 5 : 3); j++)
            columns[count++] = depends_on[j];
        row_starts[k + 1] = count;
    }
}

/* Usage: cusp [STEPS] */
int main(int argc, char **argv)
{
    int row_starts[N + 1], columns[5 * N];
    describe_pattern(row_starts, columns);
    const imex_problem problem = {
        .size = N,
        .explicit_rhs = slow,
        .implicit_rhs = stiff,
        .matrix = {.kind = IMEX_SPARSE, .row_starts = row_starts, .columns = columns}};

    double w[N];
    for (int cell = 0; cell < CELLS; cell++) {
        w[3 * cell] = 0;
        w[3 * cell + 1] = -2 * cos(2 * pi * (cell + 1) / CELLS);
        w[3 * cell + 2] = 2 * sin(2 * pi * (cell + 1) / CELLS);
    }
    /* The jumps of y take about epsilon, and fixed steps must resolve them. */
    const long steps = argc > 1 ? strtol(argv[1], NULL, 10) : 40000;
    imex_report report;
    const imex_options options = {.steps = steps, .report = &report};
    if (imex_solve(&ensemble4, &problem, &options, 0, 1.1, w) != IMEX_OK) {
        fprintf(stderr, "%s\n", report.message);
        return 1;
    }
    printf("(y, a, b) in the first cell: %.10f %.10f %.10f\n", w[0], w[1], w[2]);
    return 0;
}
