/* A sweep in vector lanes against the same instances one at a time, on one thread. */
#include "timing.h"

#include <imex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* bench/local.mk emits them. */
extern const imex_method hires, pareschi_russo, van_der_pol;
extern const imex_model hires_model, pareschi_russo_model, van_der_pol_model;

enum { INSTANCES = 200, ROUNDS = 9, MOST_SIZE = 8, MOST_PARAMETERS = 9 };

typedef struct sweep {
    const char *name, *parameter;
    const imex_method *method;
    const imex_model *model;
    double low, high, t1;
} sweep;

static double time_sweep(const sweep *run, int in_lanes, double *y)
{
    static double parameters[INSTANCES][MOST_PARAMETERS];
    const imex_options options = {.rtol = 1e-9};
    const size_t n = run->model->problem.size;
    imex_problem problem;
    const double began = seconds_now();
    imex_status status = IMEX_OK;
    for (size_t k = 0; k < INSTANCES && !status; k++) {
        const double value = run->low + (run->high - run->low) * (double)k / INSTANCES;
        status = imex_model_setup(run->model, (imex_setting[]){{run->parameter, value}, {NULL, 0}},
                                  0, parameters[k], &problem, y + k * n);
        if (!status && !in_lanes)
            status = imex_solve(run->method, &problem, &options, 0, run->t1, y + k * n);
    }
    const imex_batch batch = {
        .count = INSTANCES, .y = y, .users = parameters, .user_size = sizeof *parameters};
    if (status ||
        (in_lanes && imex_solve_batch(run->method, &problem, &options, 0, run->t1, &batch)))
        exit(EXIT_FAILURE);
    return seconds_now() - began;
}

int main(void)
{
    const sweep sweeps[] = {
        {"van der Pol to 0.5", "eps", &van_der_pol, &van_der_pol_model, 1e-3, 1, 0.5},
        {"van der Pol to 2", "eps", &van_der_pol, &van_der_pol_model, 1e-3, 1e-2, 2},
        {"Pareschi-Russo", "eps", &pareschi_russo, &pareschi_russo_model, 1e-3, 1, 5},
        {"HIRES", "kp", &hires, &hires_model, 140, 560, 321.8122},
    };
    printf("%-20s %14s %14s %6s  %s\n", "sweep", "alone/us each", "lanes/us each", "ratio", "bits");
    for (const sweep *run = sweeps; run < sweeps + sizeof sweeps / sizeof *sweeps; run++) {
        static double y[2][INSTANCES * MOST_SIZE];
        double alone[ROUNDS], lanes[ROUNDS], ratios[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            alone[round] = time_sweep(run, 0, y[0]);
            lanes[round] = time_sweep(run, 1, y[1]);
            ratios[round] = alone[round] / lanes[round];
        }
        const size_t bytes = INSTANCES * run->model->problem.size * sizeof(double);
        printf("%-20s %14.1f %14.1f %6.2f  %s\n", run->name,
               1e6 * median(alone, ROUNDS) / INSTANCES, 1e6 * median(lanes, ROUNDS) / INSTANCES,
               median(ratios, ROUNDS), memcmp(y[0], y[1], bytes) == 0 ? "same" : "DIFFERENT");
    }
    return 0;
}
