/* Time and peak memory against the unknowns, each run in a process of its own. u_t = Laplace u + u
 * - u^3 on a periodic box that holds many periods of the initial state, so that every size must
 * repeat the solution on one. */
#include "ensemble6.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PERIOD = 10 };

#define COUPLING 2.5 /* 1 / dx^2 */

typedef struct cube {
    int dimensions;
    size_t side, size;
} cube;

static cube cube_of(int dimensions, size_t side)
{
    return (cube){dimensions, side, (size_t)lround(pow((double)side, dimensions))};
}

/* Along an axis, a block of side x stride points is a ring of rows. */
static int diffusion(double t, const double *u, double *f, const imex_context *context)
{
    const cube *grid = context->user;
    (void)t;
    for (size_t stride = 1, block = grid->side; stride < grid->size;
         stride = block, block *= grid->side)
        for (size_t first = 0, back = block - stride; first < grid->size; first += block) {
            for (size_t i = first; i < first + stride; i++) {
                f[i] += COUPLING * (u[i + back] - 2 * u[i] + u[i + stride]);
                f[i + back] += COUPLING * (u[i + back - stride] - 2 * u[i + back] + u[i]);
            }
            for (size_t i = first + stride; i < first + back; i++)
                f[i] += COUPLING * (u[i - stride] - 2 * u[i] + u[i + stride]);
        }
    return IMEX_OK;
}

static int reaction(double t, const double *u, double *f, const imex_context *context)
{
    (void)t;
    for (size_t i = 0; i < context->size; i++)
        f[i] = u[i] - u[i] * u[i] * u[i];
    return IMEX_OK;
}

static size_t place_in_period(cube grid, size_t i)
{
    size_t place = 0;
    for (int axis = 0, stride = 1; axis < grid.dimensions; axis++, stride *= PERIOD, i /= grid.side)
        place += (size_t)stride * (i % PERIOD);
    return place;
}

static double initial_value(size_t place)
{
    double value = 0.1;
    for (int axis = 0; axis < 3; axis++, place /= PERIOD)
        value += 0.2 * sin(2 * M_PI * (double)(place % PERIOD) / PERIOD);
    return value;
}

static double *integrate(cube grid, const char *solver, imex_report *report)
{
    const imex_box box = {.sides = {grid.side, grid.dimensions > 1 ? grid.side : 0,
                                    grid.dimensions > 2 ? grid.side : 0},
                          .is_periodic = {1, 1, 1}};
    const imex_problem problem = {.size = grid.size,
                                  .explicit_rhs = reaction,
                                  .implicit_rhs = diffusion,
                                  .implicit_is_linear = 1,
                                  .matrix = {.kind = IMEX_AUTO, .box = &box, .solver = solver},
                                  .user = &grid};
    const imex_options options = {.rtol = 1e-6, .atol = 1e-6, .threads = 2, .report = report};
    double *u = calloc(grid.size, sizeof *u);
    for (size_t i = 0; u && i < grid.size; i++)
        u[i] = initial_value(place_in_period(grid, i));
    if (!u || imex_solve(&ensemble6, &problem, &options, 0, 3, u) != IMEX_OK) {
        fprintf(stderr, "%s\n", u ? report->message : "out of memory");
        exit(EXIT_FAILURE);
    }
    return u;
}

static void measure(cube grid)
{
    imex_report report, unused;
    const double start = seconds_now();
    double *u = integrate(grid, NULL, &report);
    const double seconds = seconds_now() - start;
    double *period = integrate(cube_of(grid.dimensions, PERIOD), "banded", &unused), deviation = 0;
    for (size_t i = 0; i < grid.size; i++)
        deviation = fmax(deviation, fabs(u[i] - period[place_in_period(grid, i)]));
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%4d %8zu %-10s %6ld %8.2f %8.0f %10.1e\n", grid.dimensions, grid.size, report.solver,
           report.statistics.steps, seconds, (double)usage.ru_maxrss / 1024, deviation);
    free(u);
    free(period);
}

int main(void)
{
    const size_t sides[3][2] = {{100000, 1000000}, {320, 1000}, {50, 100}};
    printf("ensemble6, two threads\n%4s %8s %-10s %6s %8s %8s %10s\n", "axes", "unknowns", "solver",
           "steps", "seconds", "MiB", "deviation");
    for (int k = 0; k < 6; k++) {
        (void)fflush(stdout);
        const pid_t child = fork();
        if (child == 0) {
            measure(cube_of(1 + k / 2, sides[k / 2][k % 2]));
            return EXIT_SUCCESS;
        }
        int status = 0;
        if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
