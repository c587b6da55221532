/* Time and peak memory against the unknowns and the steps, each run in a process of its own.
 * u_t = u_xx + u - u^3 on a long line, with 64 points to a period of the initial state, so that
 * every size must repeat the solution on one period. */
#include "ensemble6.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PERIOD = 64 };

#define COUPLING 100.0 /* 1 / dx^2 */

/* The state is odd about both ends, so zero boundary values continue it periodically. */
static int diffusion(double t, const double *u, double *f, const imex_context *context)
{
    (void)t;
    for (size_t i = 0, n = context->size; i < n; i++)
        f[i] = COUPLING * ((i > 0 ? u[i - 1] : 0) - 2 * u[i] + (i + 1 < n ? u[i + 1] : 0));
    return IMEX_OK;
}

static int reaction(double t, const double *u, double *f, const imex_context *context)
{
    (void)t;
    for (size_t i = 0; i < context->size; i++)
        f[i] = u[i] - u[i] * u[i] * u[i];
    return IMEX_OK;
}

static void *allocate(size_t count, size_t size)
{
    void *block = calloc(count, size);
    if (!block)
        exit(EXIT_FAILURE);
    return block;
}

static double *integrate(size_t n, long steps, imex_matrix matrix)
{
    const imex_problem problem = {.size = n,
                                  .explicit_rhs = reaction,
                                  .implicit_rhs = diffusion,
                                  .implicit_is_linear = 1,
                                  .matrix = matrix};
    imex_report report;
    const imex_options options = {.steps = steps, .threads = 2, .report = &report};
    double *u = allocate(n, sizeof *u);
    for (size_t i = 0; i < n; i++)
        u[i] = 0.5 * sin(2 * M_PI * (double)((i + 1) % PERIOD) / PERIOD);
    if (imex_solve(&ensemble6, &problem, &options, 0, 0.005 * (double)steps, u) != IMEX_OK) {
        fprintf(stderr, "%s\n", report.message);
        exit(EXIT_FAILURE);
    }
    return u;
}

static void measure(const char *name, const imex_matrix_kind *kind, size_t n, long steps)
{
    int *starts = allocate(n + 1, sizeof(int)), *columns = allocate(3 * n, sizeof(int));
    for (int i = 0, count = 0; i < (int)n && kind == IMEX_SPARSE; starts[++i] = count)
        for (int j = i > 0 ? i - 1 : 0; j <= i + 1 && j < (int)n; j++)
            columns[count++] = j;
    imex_matrix matrix = {.kind = kind};
    if (kind == IMEX_BANDED)
        matrix.lower = matrix.upper = 1;
    if (kind == IMEX_SPARSE)
        matrix = (imex_matrix){.kind = kind, .row_starts = starts, .columns = columns};

    const double start = seconds_now();
    double *u = integrate(n, steps, matrix);
    const double seconds = seconds_now() - start;
    double *period = integrate(PERIOD - 1, steps, (imex_matrix){0}), deviation = 0;
    for (size_t i = 0; i < n; i++)
        deviation =
            fmax(deviation, fabs(u[i] - (i % PERIOD == PERIOD - 1 ? 0 : period[i % PERIOD])));
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%-7s %8zu %6ld %8.2f %8.0f %10.0f %10.1e\n", name, n, steps, seconds,
           (double)usage.ru_maxrss / 1024, (double)usage.ru_maxrss * 1024 / 8 / (double)n,
           deviation);
    free(u);
    free(period);
    free(starts);
    free(columns);
}

int main(void)
{
    const struct {
        const char *name;
        const imex_matrix_kind *kind;
    } solvers[] = {{"banded", IMEX_BANDED}, {"sparse", IMEX_SPARSE}};
    const struct {
        size_t periods;
        long steps;
    } runs[] = {{1600, 50}, {16000, 50}, {1600, 500}};
    printf("ensemble6, two threads\n%-7s %8s %6s %8s %8s %10s %10s\n", "solver", "unknowns",
           "steps", "seconds", "MiB", "vectors", "deviation");
    for (size_t k = 0; k < 3 * sizeof solvers / sizeof *solvers; k++) {
        (void)fflush(stdout);
        const pid_t child = fork();
        if (child == 0) {
            measure(solvers[k / 3].name, solvers[k / 3].kind, runs[k % 3].periods * PERIOD - 1,
                    runs[k % 3].steps);
            return EXIT_SUCCESS;
        }
        int status = 0;
        if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
