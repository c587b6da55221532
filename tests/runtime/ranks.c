/* Run by ranks.sh under mpirun. Each rank also solves the whole problem with threads, and compares.
 * Rank 0 reports in TAP. */
#include "support/methods.h"
#include "support/ring.h"

#include <imex_mpi.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { N = RING_POINTS };

typedef enum mode { THREADS, OVER_METHOD, OVER_SPACE, OVER_PARTITIONS } mode;

typedef struct trial {
    const char *method;
    mode spread;
    int answer;
    imex_options options;
    bool has_own_solver;
    double fails_after; /* on the last rank; 0 for never */
} trial;

static int rank, count;
static imex_ranks *ranks;

/* MPI's profiling interface lets these stand in. The call that `countdown` ends on fails, after it
 * has done its work and then spoilt the result. */
static struct {
    const char *name;
    int countdown;
    bool saw_other_thread;
} sabotage;

static int outcome(const char *name, int code, void *result, int length, MPI_Datatype type)
{
    int is_main = 1;
    MPI_Is_thread_main(&is_main);
    sabotage.saw_other_thread |= !is_main;
    if (!sabotage.name || strcmp(name, sabotage.name) != 0 || --sabotage.countdown != 0)
        return code;

    int size = 0;
    MPI_Type_size(type, &size);
    if (result)
        memset(result, 0x3f, (size_t)length * (size_t)size); /* a plausible double: 4.8e-4 */
    return MPI_ERR_OTHER;
}

int MPI_Allgatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                   const int recvcounts[], const int displs[], MPI_Datatype recvtype, MPI_Comm comm)
{
    return outcome(
        __func__,
        PMPI_Allgatherv(sendbuf, sendcount, sendtype, recvbuf, recvcounts, displs, recvtype, comm),
        recvbuf, 1, recvtype);
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm)
{
    return outcome(__func__, PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm), recvbuf,
                   count, datatype);
}

int MPI_Alltoall(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                 int recvcount, MPI_Datatype recvtype, MPI_Comm comm)
{
    return outcome(__func__,
                   PMPI_Alltoall(sendbuf, sendcount, sendtype, recvbuf, recvcount, recvtype, comm),
                   recvbuf, 1, recvtype);
}

int MPI_Bcast(void *buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm)
{
    return outcome(__func__, PMPI_Bcast(buffer, count, datatype, root, comm), buffer, count,
                   datatype);
}

/* Only for a message from another rank. */
int MPI_Wait(MPI_Request *request, MPI_Status *status)
{
    MPI_Status own = {.MPI_SOURCE = rank};
    const int code = PMPI_Wait(request, &own);
    (void)status;
    return own.MPI_SOURCE >= 0 && own.MPI_SOURCE != rank
               ? outcome(__func__, code, NULL, 0, MPI_BYTE)
               : code;
}

static void gather(double *whole, const double *own, size_t size)
{
    int sizes[MOST_ARCS], starts[MOST_ARCS];
    for (int k = 0; k < count; k++) {
        sizes[k] = (int)ring_arc(k, count).size;
        starts[k] = (int)ring_arc(k, count).first;
    }
    MPI_Allgatherv(own, (int)size, MPI_DOUBLE, whole, sizes, starts, MPI_DOUBLE, MPI_COMM_WORLD);
}

/* Writes this rank's values to their places in y. */
static imex_report run(double *y, trial asked, mode spread)
{
    const bool holds_all = spread == THREADS || spread == OVER_METHOD;
    arc arcs[MOST_ARCS] = {holds_all ? ring_arc(0, 1) : ring_arc(rank, count)};
    imex_partition partitions[MOST_ARCS];
    imex_report report;
    ring_start(arcs, y += arcs->first);
    arcs->gather = spread == OVER_SPACE ? gather : NULL;
    arcs->answer = asked.answer;
    arcs->fails_after = asked.fails_after != 0 && rank + 1 == count ? asked.fails_after : INFINITY;
    imex_problem problem = ring_problem(arcs);
    if (asked.has_own_solver)
        problem.matrix = (imex_matrix){.kind = IMEX_CUSTOM, .solve = ring_solve};
    if (asked.spread == OVER_PARTITIONS) {
        problem = (imex_problem){.size = problem.size,
                                 .partitions = partitions,
                                 .partition_count = holds_all ? (size_t)count : 1};
        for (size_t k = 0; k < problem.partition_count; k++) {
            arcs[k] = holds_all ? ring_arc((int)k, count) : arcs[k];
            partitions[k] = ring_partition(&arcs[k]);
        }
    }
    problem.ranks = holds_all ? NULL : ranks;
    asked.options.ranks = spread == OVER_METHOD ? ranks : NULL;
    asked.options.threads =
        spread == THREADS && asked.spread != OVER_SPACE ? 2 : asked.options.threads;
    asked.options.report = &report;
    imex_solve(method_named(asked.method), &problem, &asked.options, 0, 1, y);
    return report;
}

static bool announce(bool holds, const char *what, const trial *asked, const imex_report *report)
{
    int everywhere = holds;
    if (!holds)
        printf("# rank %d, status %d at t = %g: %s\n", rank, report->status, report->t,
               report->message);
    MPI_Allreduce(MPI_IN_PLACE, &everywhere, 1, MPI_INT, MPI_LAND, MPI_COMM_WORLD);
    if (rank == 0)
        printf("%s - %s %s, mode %d, on %d ranks\n", everywhere ? "ok" : "not ok", asked->method,
               what, asked->spread, count);
    return everywhere;
}

/* Only sums over the ranks can round differently. */
static bool matches_threads(trial asked)
{
    double expected[N], y[N], gap = 0;
    const imex_report threaded = run(expected, asked, THREADS);
    memcpy(y, expected, sizeof y);
    const imex_report report = run(y, asked, asked.spread);
    for (int i = 0; i < N; i++)
        gap = hypot(gap, y[i] - expected[i]);
    const double allowed = asked.spread != OVER_SPACE ? 0 : asked.options.steps ? 1e-12 : 1e-9;
    return announce(!threaded.status && !report.status && gap <= allowed && report.t == 1 &&
                        report.statistics.steps == threaded.statistics.steps,
                    "matches threads", &asked, &report);
}

static bool fails_everywhere(trial asked, imex_status expected, double latest)
{
    double y[N];
    const imex_report report = run(y, asked, asked.spread);
    double times[] = {report.t, -report.t};
    MPI_Allreduce(MPI_IN_PLACE, times, 2, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return announce(report.status == expected && *report.message && times[0] == -times[1] &&
                        report.t <= latest,
                    "fails everywhere", &asked, &report);
}

static int stop_half_way(double t, const double *y, const imex_context *context)
{
    (void)y, (void)context;
    return t > 0.5 ? IMEX_STOP : IMEX_OK;
}

static double stop_time;

static int stop_in_time(double t, const double *y, const imex_context *context)
{
    (void)y, (void)context;
    return t >= stop_time ? IMEX_STOP : IMEX_OK;
}

static bool all_failures_spread(trial asked)
{
    bool ok = true;
    trial broken = asked;
    for (int k = 0; k < 4; k++) { /* at the first call, and later; by a stop, and by a NaN */
        broken.fails_after = k < 2 ? -1 : 0.6;
        broken.answer = k % 2 ? IMEX_STOP : IMEX_OK;
        ok &= fails_everywhere(broken, k % 2 ? IMEX_STOP : IMEX_NOT_FINITE, 0.61);
    }
    broken = asked;
    broken.options.observer = rank == 0 ? stop_half_way : NULL;
    ok &= fails_everywhere(broken, IMEX_STOP, 0.75);
    broken = asked;
    broken.options.max_newton_iterations = rank == 1 ? -1 : 0;
    ok &= fails_everywhere(broken, IMEX_BAD_ARGUMENT, 0);
    broken = asked;
    broken.options.max_steps = 1000 + rank;
    return fails_everywhere(broken, IMEX_BAD_ARGUMENT, 0) && ok;
}

/* The state that is returned must be the one that a sound run has at the reported time. */
static bool reports_mpi_error(trial asked, const char *name, int call, bool on_one_rank)
{
    imex_ranks *sound = ranks;
    double y[N], expected[N];
    imex_mpi_create(&ranks, MPI_COMM_WORLD);
    sabotage.name = on_one_rank && rank > 0 ? NULL : name;
    sabotage.countdown = call;
    const imex_report report = run(y, asked, asked.spread);
    sabotage.name = NULL;
    imex_mpi_destroy(ranks);
    ranks = sound;
    stop_time = report.t;
    asked.options.observer = stop_in_time;
    run(expected, asked, THREADS);
    const arc own = asked.spread == OVER_METHOD ? ring_arc(0, 1) : ring_arc(rank, count);
    double gap = 0;
    for (size_t i = own.first; i < own.first + own.size; i++)
        gap = hypot(gap, y[i] - expected[i]);
    return announce(report.status == IMEX_MPI_FAILED && strstr(report.message, name) && gap < 1e-12,
                    name, &asked, &report);
}

static bool mpi_errors_are_reported(const trial *partitions, const trial *stages,
                                    const trial *sweeps, const trial *space)
{
    bool ok = true;
    for (int on_one_rank = 0; on_one_rank < 2; on_one_rank++) {
        ok &= reports_mpi_error(*stages, "MPI_Allgatherv", 21, on_one_rank);
        ok &=
            reports_mpi_error(*stages, "MPI_Allgatherv", 2 * (40 - 3), on_one_rank); /* the last */
    }
    ok &= reports_mpi_error(*sweeps, "MPI_Wait", 100, true);
    ok &= reports_mpi_error(*sweeps, "MPI_Bcast", 2, false);
    ok &= reports_mpi_error(*partitions, "MPI_Alltoall", 2, false);
    for (int call = 1; call < 40; call += 4)
        ok &= reports_mpi_error(*stages, "MPI_Allreduce", call, false) &
              reports_mpi_error(*space, "MPI_Allreduce", 7 * call, false);
    return ok;
}

int main(int argc, char **argv)
{
    static const trial trials[] = {
        {"tsrk3", OVER_PARTITIONS, .options.steps = 300},
        {"tsrk3:variant=local", OVER_PARTITIONS, .options.steps = 150},
        {"ensemble5", OVER_METHOD, .options.steps = 40},
        {"hbpc8", OVER_METHOD, .options.steps = 150},
        {"ensemble4", OVER_SPACE, .options.steps = 10, .has_own_solver = true},
        {"obreshkov3", OVER_SPACE, .options.rtol = 1e-2, .has_own_solver = true},
        {"tsrk3:variant=local", OVER_PARTITIONS, .options = {.rtol = 1e-4, .first_step_size = 0.1}},
        {"ensemble5", OVER_METHOD, .options = {.rtol = 1e-5, .first_step_size = 0.1}},
        {"hbpc8", OVER_METHOD, .options = {.rtol = 1e-8, .first_step_size = 0.1}},
        /* Failures are tried on those above. */
        {"dimsim4", OVER_METHOD, .options = {.rtol = 1e-4, .threads = 2}},
        {"hbpc6:variant=pipelined", OVER_METHOD, .options.rtol = 1e-6},
        {"ensemble4", OVER_SPACE, .options.rtol = 1e-3, .has_own_solver = true},
        {"tsrk4", OVER_PARTITIONS, .options.steps = 100},
        {"dimsim4", OVER_METHOD, .options = {.steps = 40, .threads = 2}},
        {"dimsim2", OVER_METHOD, .options.steps = 40},
        {"hbpc6:variant=pipelined", OVER_METHOD, .options.steps = 30},
        {"hbpc8:variant=low", OVER_METHOD, .options.steps = 30},
        {"dimsim3", OVER_SPACE, .options.steps = 10, .has_own_solver = true},
        {"hbrk4", OVER_SPACE, .options.steps = 4},
        {"hbpc4", OVER_SPACE, .options.steps = 4, .has_own_solver = true},
        {"hermite4", OVER_SPACE, .options.rtol = 1e-3, .has_own_solver = true},
        {"tsrk3:variant=local", OVER_SPACE, .options.steps = 10, .has_own_solver = true},
    };
    enum { WITH_FAILURES = 9 };
    int thread_level;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &thread_level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    bool ok = imex_mpi_create(&ranks, MPI_COMM_WORLD) == IMEX_OK;
    for (size_t k = 0; k < sizeof trials / sizeof *trials; k++) {
        ok &= matches_threads(trials[k]);
        ok &= k >= WITH_FAILURES || all_failures_spread(trials[k]);
    }
    ok &= mpi_errors_are_reported(&trials[0], &trials[2], &trials[3], &trials[4]);
    ok &= announce(!sabotage.saw_other_thread, "calls MPI from one thread", &trials[9],
                   &(imex_report){0});
    imex_mpi_destroy(ranks);
    MPI_Finalize();
    return !ok;
}
