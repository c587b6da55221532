/* What a delay on every message costs each parallel mode, beside the model of docs/parallel.md.
 * Run it on two ranks of one machine, whose clocks agree. */
#include "ensemble8.h"
#include "hbpc8.h"
#include "team/exchange.h"
#include "timing.h"
#include "tsrk3.h"

#include <imex_kernel.h>
#include <imex_mpi.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { STEPS = 256, ROUNDS = 3, LONGEST = 256 };

#define WORK 100e-6 /* seconds for one evaluation of f */

static double delay;
static const imex_ranks *real;
static long collectives;

static void wait_until(double time)
{
    while (seconds_now() < time)
        continue;
}

/* A message carries the time of its sending, and is not handed over before it is due. */
typedef struct slow_channel {
    imex_channel channel, *inner;
    double buffer[LONGEST];
} slow_channel;

static void send_stamped(imex_channel *channel, const double *message, size_t length)
{
    slow_channel *self = (slow_channel *)channel;
    imex_copy(self->buffer, message, length);
    self->buffer[length] = seconds_now();
    self->inner->send(self->inner, self->buffer, length + 1);
}

static void receive_late(imex_channel *channel, double *message, size_t length)
{
    slow_channel *self = (slow_channel *)channel;
    self->inner->receive(self->inner, self->buffer, length + 1);
    wait_until(self->buffer[length] + delay);
    imex_copy(message, self->buffer, length);
}

static void close_slow(imex_channel *channel)
{
    imex_channel_close(((slow_channel *)channel)->inner);
    free(channel);
}

static imex_channel *open_slow(const imex_ranks *ranks, int peer, int tag, bool sends,
                               size_t length)
{
    (void)ranks;
    slow_channel *self = length < LONGEST ? malloc(sizeof *self) : NULL;
    if (self)
        *self = (slow_channel){{send_stamped, receive_late, close_slow},
                               real->open(real, peer, tag, sends, length + 1),
                               {0}};
    return self ? &self->channel : NULL;
}

/* Between two ranks a collective is one message each way. */
static void pay_for_collective(void)
{
    collectives++;
    wait_until(seconds_now() + delay);
}

static void reduce(const imex_ranks *ranks, double *values, int count, imex_reduction how)
{
    (void)ranks;
    real->reduce(real, values, count, how);
    pay_for_collective();
}

static void broadcast(const imex_ranks *ranks, void *data, size_t bytes, int root)
{
    (void)ranks;
    real->broadcast(real, data, bytes, root);
    pay_for_collective();
}

static void transpose(const imex_ranks *ranks, double *values)
{
    (void)ranks;
    real->transpose(real, values);
    pay_for_collective();
}

static void gather(const imex_ranks *ranks, double *vectors, size_t count, size_t length)
{
    (void)ranks;
    real->gather(real, vectors, count, length);
    pay_for_collective();
}

static int costly_rhs(double t, const double *y, double *f, const imex_context *context)
{
    wait_until(seconds_now() + WORK);
    f[0] = cos(t) - y[0] + (context->ghosts ? context->ghosts[0] / 2 : 0);
    return IMEX_OK;
}

static int free_derivative(int order, double t, const double *const *y, double *f,
                           const imex_context *context)
{
    (void)order, (void)context;
    f[0] = -sin(t) - y[1][0];
    return IMEX_OK;
}

/* The start is left out: the first steps are taken before the clock runs. */
static double seconds_for_step(const imex_method *method, const imex_problem *problem,
                               const imex_ranks *of_method)
{
    enum { FIRST = 10 };
    imex_solver *solver = NULL;
    const double asked = delay;
    double y = 1;
    delay = 0;
    imex_solver_create(&solver, method, problem,
                       &(imex_options){.steps = FIRST + STEPS, .ranks = of_method});
    imex_solver_start(solver, 0, 1, &y);
    for (int k = 0; k < FIRST; k++)
        imex_solver_step(solver, &y);
    MPI_Barrier(MPI_COMM_WORLD);
    delay = asked;
    collectives = 0;
    const double began = seconds_now();
    if (imex_solver_finish(solver, &y) != IMEX_OK)
        MPI_Abort(MPI_COMM_WORLD, 1);
    const double seconds = seconds_now() - began;
    imex_solver_destroy(solver);
    return seconds / STEPS;
}

typedef struct mode {
    const char *name;
    const imex_method *method;
    const imex_problem *problem;
    const imex_ranks *of_method;
    double (*model)(double w, double l);
} mode;

static double lagged(double w, double l) { return 3 * fmax(w, (w + l) / 2); }

static double synchronous(double w, double l) { return 3 * (w + l); }

static double stages(double w, double l) { return 4 * w + 3 * l; }

static double sweeps(double w, double l) { return fmax(12 * w, 6 * w + 2 * l); }

static double in_space(double w, double l) { return 8 * w + (double)collectives / STEPS * l; }

static void measure(const mode *modes, size_t count, double ratio)
{
    double seconds[8][ROUNDS], predicted[8] = {0};
    for (int round = 0; round < ROUNDS; round++)
        for (size_t k = 0; k < count; k++) {
            delay = ratio * WORK;
            seconds[k][round] =
                seconds_for_step(modes[k].method, modes[k].problem, modes[k].of_method);
            predicted[k] = modes[k].model(1, ratio);
        }
    for (size_t k = 0; k < count && real->rank == 0; k++)
        printf("%s%6.1f (%5.1f)", k ? "   " : "", median(seconds[k], ROUNDS) / WORK, predicted[k]);
}

int main(int argc, char **argv)
{
    static const double ratios[] = {0, 0.5, 1, 2, 5};
    MPI_Init(&argc, &argv);
    imex_ranks *world;
    if (imex_mpi_create(&world, MPI_COMM_WORLD) != IMEX_OK || world->count != 2)
        return MPI_Abort(MPI_COMM_WORLD, 2);
    real = world;
    const imex_ranks slow = {real->rank, 2,         open_slow, reduce,
                             broadcast,  transpose, gather,    real->line};
    const imex_partition part = {1, 1, (const size_t[]){real->rank == 0}, .rhs = costly_rhs};
    const imex_problem split = {
        .size = 1, .partitions = &part, .partition_count = 1, .ranks = &slow};
    const imex_problem whole = {
        .size = 1, .explicit_rhs = costly_rhs, .explicit_derivative = free_derivative};
    const imex_problem spread = {.size = 1, .explicit_rhs = costly_rhs, .ranks = &slow};
    imex_method waiting = tsrk3;
    waiting.lag = 1;
    const mode modes[] = {{"tsrk3", &tsrk3, &split, NULL, lagged},
                          {"without lag", &waiting, &split, NULL, synchronous},
                          {"stages", &ensemble8, &whole, &slow, stages},
                          {"sweeps", &hbpc8, &whole, &slow, sweeps},
                          {"space", &ensemble8, &spread, NULL, in_space}};
    const size_t count = sizeof modes / sizeof *modes;
    for (size_t k = 0; k < count && real->rank == 0; k++)
        printf("%s%14s%s",
               k ? "   " : "A step, measured (and modelled), in evaluations of f:\ndelay",
               modes[k].name, k + 1 < count ? "" : "\n");
    for (size_t k = 0; k < sizeof ratios / sizeof *ratios; k++) {
        if (real->rank == 0)
            printf("%5.1f", ratios[k]);
        measure(modes, count, ratios[k]);
        if (real->rank == 0)
            printf("\n");
    }
    imex_mpi_destroy(world);
    return MPI_Finalize();
}
