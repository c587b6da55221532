/* Two threads against one: interleaved runs, set-up included, the median of the ratios. */
#include "ensemble8.h"
#include "hbpc8.h"
#include "heat.h"
#include "support/allen_cahn.h"
#include "timing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 7 };

typedef struct experiment {
    const char *name;
    const imex_method *method;
    imex_problem problem;
    void (*initial_state)(double *y);
    double t1;
    long steps;
} experiment;

static double time_run(const experiment *run, int threads, double *y)
{
    imex_report report;
    const imex_options options = {.steps = run->steps, .threads = threads, .report = &report};
    run->initial_state(y);
    const double start = seconds_now();
    if (imex_solve(run->method, &run->problem, &options, 0, run->t1, y) != IMEX_OK) {
        fprintf(stderr, "%s: %s\n", run->name, report.message);
        exit(EXIT_FAILURE);
    }
    return seconds_now() - start;
}

static void compare(const experiment *run)
{
    const size_t n = run->problem.size;
    double one[ROUNDS], two[ROUNDS], ratios[ROUNDS];
    double *y = calloc(2 * n, sizeof *y);
    if (!y)
        exit(EXIT_FAILURE);
    for (int round = 0; round < ROUNDS; round++) {
        one[round] = time_run(run, 1, y);
        two[round] = time_run(run, 2, y + n);
        ratios[round] = one[round] / two[round];
    }
    const double ratio = median(ratios, ROUNDS);
    printf("%-10s %-26s %5ld %8.3f %8.3f %6.2f  %.2f-%.2f  %s\n", imex_method_name(run->method),
           run->name, run->steps, median(one, ROUNDS), median(two, ROUNDS), ratio, ratios[0],
           ratios[ROUNDS - 1], memcmp(y, y + n, n * sizeof *y) == 0 ? "same" : "DIFFERENT");
    free(y);
}

static allen_cahn small_grid = {.side = 31, .reaction_is_implicit = true};
static allen_cahn large_grid = {.side = 63, .reaction_is_implicit = true};

static void small_initial_state(double *u) { allen_cahn_solution(&small_grid, 0, u); }

static void large_initial_state(double *u) { allen_cahn_solution(&large_grid, 0, u); }

int main(void)
{
    const experiment experiments[] = {
        {"heat, 200 points, banded", &hbpc8, heat_problem(IMEX_BANDED), heat_initial_state, 5,
         1000},
        {"heat, 200 points, dense", &hbpc8, heat_problem(IMEX_DENSE), heat_initial_state, 5, 250},
        {"heat, 200 points, banded", &ensemble8, heat_problem(IMEX_BANDED), heat_initial_state, 5,
         4000},
        {"Allen-Cahn, 31 x 31", &ensemble8, allen_cahn_problem(&small_grid), small_initial_state,
         0.5, 200},
        {"Allen-Cahn, 63 x 63", &ensemble8, allen_cahn_problem(&large_grid), large_initial_state,
         0.5, 100},
    };
    printf("%-10s %-26s %5s %8s %8s %6s  %-9s  %s\n", "method", "problem", "steps", "1 thr/s",
           "2 thr/s", "ratio", "range", "bits");
    for (size_t k = 0; k < sizeof experiments / sizeof *experiments; k++)
        compare(&experiments[k]);
    return 0;
}
