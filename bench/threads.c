/* Two threads against one: interleaved runs, set-up included, the median of the ratios. Then the
 * same beside a busy process for each processor, also with far more threads than processors. */
#include "ensemble8.h"
#include "grids.h"
#include "hbpc8.h"
#include "heat.h"
#include "timing.h"
#include "tsrk3.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROUNDS = 5, MANY_THREADS = 64, MOST_RIVALS = 256 };

typedef struct experiment {
    const char *name;
    const imex_method *method;
    imex_problem problem;
    void (*initial_state)(double *y);
    double t1;
    long steps; /* or else: */
    double rtol;
    const imex_model *model; /* instead of the initial state */
} experiment;

static double time_run(const experiment *run, int threads, double *y)
{
    imex_report report;
    const imex_options options = {
        .steps = run->steps, .rtol = run->rtol, .threads = threads, .report = &report};
    imex_problem problem = run->problem;
    double parameters[MOST_PARAMETERS];
    if (run->model)
        imex_model_setup(run->model, NULL, 0, parameters, &problem, y);
    else
        run->initial_state(y);
    const double start = seconds_now();
    if (imex_solve(run->method, &problem, &options, 0, run->t1, y) != IMEX_OK) {
        fprintf(stderr, "%s: %s\n", run->name, report.message);
        exit(EXIT_FAILURE);
    }
    return seconds_now() - start;
}

static void compare(const experiment *run, int threads)
{
    const size_t n = run->problem.size;
    double one[ROUNDS], two[ROUNDS], ratios[ROUNDS];
    double *y = calloc(2 * n, sizeof *y);
    if (!y)
        exit(EXIT_FAILURE);
    for (int round = 0; round < ROUNDS; round++) {
        one[round] = time_run(run, 1, y);
        two[round] = time_run(run, threads, y + n);
        ratios[round] = one[round] / two[round];
    }
    const double ratio = median(ratios, ROUNDS);
    printf("%-10s %-26s %10g %7d %8.3f %8.3f %6.2f  %.2f-%.2f  %s\n", imex_method_name(run->method),
           run->name, run->steps ? (double)run->steps : run->rtol, threads, median(one, ROUNDS),
           median(two, ROUNDS), ratio, ratios[0], ratios[ROUNDS - 1],
           memcmp(y, y + n, n * sizeof *y) == 0 ? "same" : "DIFFERENT");
    (void)fflush(stdout);
    free(y);
}

static experiment on_grid(const char *name, const imex_model *model, double t1)
{
    return (experiment){name, &ensemble8, model->problem, NULL, t1, 0, 1e-6, model};
}

enum { HALF_RING = 10000 };

/* Half of a Lorenz-96 ring; the ghosts are the two points before it and the one after. */
static int half_ring(double t, const double *x, double *f, const imex_context *context)
{
    const double *ghosts = context->ghosts;
    const size_t last = HALF_RING - 1;
    (void)t;
    f[0] = (x[1] - ghosts[0]) * ghosts[1] - x[0] + 8;
    f[1] = (x[2] - ghosts[1]) * x[0] - x[1] + 8;
    for (size_t i = 2; i < last; i++)
        f[i] = (x[i + 1] - x[i - 2]) * x[i - 1] - x[i] + 8;
    f[last] = (ghosts[2] - x[last - 2]) * x[last - 1] - x[last] + 8;
    return IMEX_OK;
}

static imex_problem ring_problem(void)
{
    static const size_t ghosts[2][3] = {{2 * HALF_RING - 2, 2 * HALF_RING - 1, HALF_RING},
                                        {HALF_RING - 2, HALF_RING - 1, 0}};
    static const imex_partition halves[] = {
        {.size = HALF_RING, .ghost_count = 3, .ghosts = ghosts[0], .rhs = half_ring},
        {.size = HALF_RING, .ghost_count = 3, .ghosts = ghosts[1], .rhs = half_ring}};
    return (imex_problem){.size = 2 * HALF_RING, .partition_count = 2, .partitions = halves};
}

static void ring_initial_state(double *x)
{
    for (int i = 0; i < 2 * HALF_RING; i++)
        x[i] = 8 + sin(i);
}

/* Each rival ends by itself when this process does. */
static void compare_on_busy_machine(const experiment *runs, size_t count)
{
    const pid_t parent = getpid();
    pid_t rivals[MOST_RIVALS];
    long started = 0;
    while (started < sysconf(_SC_NPROCESSORS_ONLN) && started < MOST_RIVALS &&
           (rivals[started] = fork()) >= 0)
        if (rivals[started++] == 0) {
            for (volatile long turn = 0; ++turn % 1000000 || getppid() == parent;)
                continue;
            _exit(0);
        }
    printf("beside %ld busy processes:\n", started);
    for (size_t k = 0; k < 2 * count; k++)
        compare(&runs[k / 2], k % 2 ? MANY_THREADS : 2);
    while (started-- > 0) {
        kill(rivals[started], SIGKILL);
        waitpid(rivals[started], NULL, 0);
    }
}

int main(void)
{
    const experiment experiments[] = {
        {"heat, 200 points, banded", &hbpc8, heat_problem(IMEX_BANDED), heat_initial_state, 2.5,
         .steps = 500},
        {"heat, 200 points, banded", &hbpc8, heat_problem(IMEX_BANDED), heat_initial_state, 2.5,
         .rtol = 1e-9},
        {"heat, 200 points, dense", &hbpc8, heat_problem(IMEX_DENSE), heat_initial_state, 2,
         .steps = 100},
        {"heat, 200 points, banded", &ensemble8, heat_problem(IMEX_BANDED), heat_initial_state, 2.5,
         .steps = 2000},
        {"Lorenz-96, 20000 points", &tsrk3, ring_problem(), ring_initial_state, 2, .steps = 2000},
        on_grid("Brusselator, 64 x 64", &brusselator2d_model, 10),
        on_grid("Brusselator, 20 x 20 x 20", &brusselator3d_model, 10),
        on_grid("Allen-Cahn, 63 x 63", &allen_cahn_model, 0.5),
    };
    printf("%-10s %-26s %10s %7s %8s %8s %6s  %-9s  %s\n", "method", "problem", "steps|rtol",
           "threads", "one/s", "all/s", "ratio", "range", "bits");
    for (size_t k = 0; k < sizeof experiments / sizeof *experiments; k++)
        compare(&experiments[k], 2);
    compare_on_busy_machine(experiments, sizeof experiments / sizeof *experiments);
    return 0;
}
