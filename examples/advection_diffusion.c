/* u_t + a . grad u = sigma lap u on a periodic square, in strips of rows: section 6.2 of
 * Tranquilli, Ricketson, Haut and Hittinger, with central differences. One Fourier mode solves that
 * exactly.
 *
 *   advection_diffusion async|local SIGMA STEPS PARTITIONS
 *
 * Built with -DWITH_MPI, each rank is one partition and the last argument is left out. */
#include "tsrk3.h"
#include "tsrk3_local.h"

#ifdef WITH_MPI
#include <imex_mpi.h>
#endif

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIDE = 48, MOST_PARTITIONS = SIDE };

static const double dx = 2.0 / SIDE, ax = 0.8165, ay = 0.5774, t1 = 0.5;
static double sigma;

/* The ghosts are the row below the strip and the row above it. */
static int strip_rhs(double t, const double *u, double *f, const imex_context *context)
{
    const size_t rows = context->size / SIDE;
    for (size_t j = 0; j < rows; j++) {
        const double *row = u + j * SIDE, *wraps = u + (j ? 0 : context->size - SIDE);
        const double *below = j > 0 ? row - SIDE : context->ghosts;
        const double *above = j + 1 < rows ? row + SIDE : context->ghosts + SIDE;
        if (rows == SIDE) { /* the only strip is its own neighbour */
            below = j > 0 ? below : wraps;
            above = j + 1 < rows ? above : wraps;
        }
        for (size_t i = 0; i < SIDE; i++) {
            const double left = row[(i + SIDE - 1) % SIDE], right = row[(i + 1) % SIDE];
            f[j * SIDE + i] =
                sigma * (left + right + below[i] + above[i] - 4 * row[i]) / (dx * dx) -
                (ax * (right - left) + ay * (above[i] - below[i])) / (2 * dx);
        }
    }
    return IMEX_OK;
}

static size_t first_index(int strip, int strips) { return (size_t)(strip * SIDE / strips) * SIDE; }

static imex_partition describe_strip(int strip, int strips, size_t *ghosts)
{
    const size_t first = first_index(strip, strips), end = first_index(strip + 1, strips),
                 all = SIDE * SIDE;
    for (size_t i = 0; i < SIDE; i++) {
        ghosts[i] = (first + all - SIDE + i) % all;
        ghosts[SIDE + i] = (end + i) % all;
    }
    return (imex_partition){.size = end - first,
                            .ghost_count = strips > 1 ? 2 * SIDE : 0,
                            .ghosts = ghosts,
                            .rhs = strip_rhs,
                            .is_linear = 1,
                            .matrix.kind = IMEX_GMRES};
}

static double solution(size_t index, double t)
{
    const size_t diagonal = index % SIDE + index / SIDE;
    const double decay = sigma * 4 * (cos(M_PI * dx) - 1) / (dx * dx),
                 speed = (ax + ay) * sin(M_PI * dx) / dx;
    return exp(decay * t) * sin(M_PI * dx * (double)diagonal - speed * t);
}

/* Of the strips first .. end - 1; infinite if the run fails. */
static double largest_error(const imex_method *method, long steps, int first, int end, int strips,
                            const imex_ranks *ranks)
{
    static size_t ghosts[MOST_PARTITIONS][2 * SIDE];
    static double u[SIDE * SIDE];
    imex_partition partitions[MOST_PARTITIONS];
    for (int k = first; k < end; k++)
        partitions[k - first] = describe_strip(k, strips, ghosts[k]);
    const size_t offset = first_index(first, strips), size = first_index(end, strips) - offset;
    for (size_t i = 0; i < size; i++)
        u[i] = solution(offset + i, 0);

    imex_report report;
    const imex_problem problem = {.size = size,
                                  .partitions = partitions,
                                  .partition_count = (size_t)(end - first),
                                  .ranks = ranks};
    const imex_options options = {.steps = steps, .threads = ranks ? 1 : 2, .report = &report};
    if (imex_solve(method, &problem, &options, 0, t1, u) != IMEX_OK) {
        fprintf(stderr, "%s\n", report.message);
        return INFINITY;
    }
    double error = 0;
    for (size_t i = 0; i < size; i++)
        error = fmax(error, fabs(u[i] - solution(offset + i, t1)));
    return error;
}

int main(int argc, char **argv)
{
    const imex_method *method = argc > 1 && strcmp(argv[1], "local") == 0 ? &tsrk3_local : &tsrk3;
    const long steps = argc > 3 ? strtol(argv[3], NULL, 10) : 100;
    int strips = argc > 4 ? (int)strtol(argv[4], NULL, 10) : 4, rank = 0;
    double error = INFINITY;
    sigma = argc > 2 ? strtod(argv[2], NULL) : 0.005;
#ifdef WITH_MPI
    int thread_level; /* options.threads would need this one */
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &thread_level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &strips);
    imex_ranks *ranks;
    if (imex_mpi_create(&ranks, MPI_COMM_WORLD) == IMEX_OK && strips <= MOST_PARTITIONS)
        error = largest_error(method, steps, rank, rank + 1, strips, ranks);
    MPI_Allreduce(MPI_IN_PLACE, &error, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    imex_mpi_destroy(ranks);
    MPI_Finalize();
#else
    if (strips >= 1 && strips <= MOST_PARTITIONS)
        error = largest_error(method, steps, 0, strips, strips, NULL);
#endif
    if (rank == 0)
        printf("%s, %d partitions, %ld steps: error %.3e\n", imex_method_name(method), strips,
               steps, error);
    return !isfinite(error);
}
