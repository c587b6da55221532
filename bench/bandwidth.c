/* The kernels' sums on vectors of 1e7 reals, against a triad in the same run. Each kernel's source
 * is included, which reaches its sums without a step around them. As in McCalpin's STREAM, a vector
 * that is read or written counts once. The same sum on short vectors, which stay in the cache,
 * shows what its arithmetic allows. */
#include "ensemble4.c"  // NOLINT(bugprone-suspicious-include)
#include "ensemble8.c"  // NOLINT(bugprone-suspicious-include)
#include "obreshkov7.c" // NOLINT(bugprone-suspicious-include)
#include "timing.h"
#include "tsrk3.c" // NOLINT(bugprone-suspicious-include)

#include <stdio.h>
#include <stdlib.h>

enum { VECTORS = 34, ROUNDS = 7, SHORT = 504 };

static volatile size_t length = 10000000; /* which the compiler must not know */

IMEX_SUM void triad(size_t n, double *restrict a, const double *restrict b,
                    const double *restrict c)
{
    IMEX_INDEPENDENT
    for (size_t i = 0; i < n; i++)
        a[i] = b[i] + 3 * c[i];
}

static void run_triad(size_t n, double *x) { triad(n, x, x + n, x + 2 * n); }

/* The old external stages take the place of the stages, which this ending does not read. */
#define RUN_UPDATE(name, s)                                                                        \
    static void run_##name(size_t n, double *x)                                                    \
    {                                                                                              \
        const imex_task task = {.size = n, .h = 0.1, .record = x};                                 \
        name##_step_data step = {.task = &task,                                                    \
                                 .g = x + (1 + (s)) * n,                                           \
                                 .old = x + (1 + 2 * (s)) * n,                                     \
                                 .f = x + (1 + 3 * (s)) * n};                                      \
        step.stages = x;                                                                           \
        name##_update(NULL, &step, 0, n);                                                          \
    }

RUN_UPDATE(ensemble4, 4)
RUN_UPDATE(ensemble8, 8)

static void run_tsrk3(size_t n, double *x) { tsrk3_update(n, x, x + 9 * n, x + 17 * n); }

static void run_obreshkov7(size_t n, double *x)
{
    obreshkov7_embedded_residual(n, x, x + 9 * n, x + 17 * n);
}

typedef struct sum {
    const char *name;
    void (*run)(size_t n, double *x);
    int streams;
} sum;

static double gigabytes_a_second(const sum *pass, size_t n, double *x)
{
    const size_t repeats = length / n;
    const double began = seconds_now();
    for (size_t k = 0; k < repeats; k++)
        pass->run(n, x);
    return pass->streams * (double)(repeats * n * sizeof *x) / (seconds_now() - began) / 1e9;
}

int main(void)
{
    const sum reference = {"triad", run_triad, 3}, sums[] = {
                                                       {"tsrk3, update", run_tsrk3, 9},
                                                       {"obreshkov7, estimate", run_obreshkov7, 9},
                                                       {"ensemble4, update", run_ensemble4, 18},
                                                       {"ensemble8, update", run_ensemble8, 34},
                                                   };
    const size_t n = length;
    double *x = malloc(VECTORS * n * sizeof *x);
    if (!x)
        return EXIT_FAILURE;
    for (size_t i = 0; i < VECTORS * n; i++)
        x[i] = 1;
    printf("%-22s %7s %6s %6s %6s %9s\n", "sum", "vectors", "GB/s", "triad", "share", "in cache");
    for (const sum *pass = sums; pass < sums + sizeof sums / sizeof *sums; pass++) {
        double own[ROUNDS], triads[ROUNDS], shares[ROUNDS], limits[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            triads[round] = gigabytes_a_second(&reference, n, x);
            own[round] = gigabytes_a_second(pass, n, x);
            shares[round] = own[round] / triads[round];
            limits[round] = gigabytes_a_second(pass, SHORT, x) / triads[round];
        }
        printf("%-22s %7d %6.1f %6.1f %5.0f%% %8.0f%%\n", pass->name, pass->streams,
               median(own, ROUNDS), median(triads, ROUNDS), 100 * median(shares, ROUNDS),
               100 * median(limits, ROUNDS));
    }
    free(x);
    return 0;
}
