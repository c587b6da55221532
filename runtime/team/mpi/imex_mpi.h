/* libimex_mpi: an MPI communicator as imex_problem.ranks or imex_options.ranks. */
#ifndef IMEX_MPI_H
#define IMEX_MPI_H

#include <imex.h>

#include <mpi.h>

#ifdef IMEX_QUAD
#error "libimex_mpi needs doubles"
#endif

IMEX_BEGIN_PUBLIC

/* Both are collective. The communicator is duplicated, so your own messages never meet these. One
 * solver at a time may use the result, which must outlive it. If one rank is out of memory,
 * all get NULL and IMEX_NO_MEMORY.
 *
 * If the communicator's error handler returns, an MPI error gives IMEX_MPI_FAILED, here or from
 * this and every later call on a solver. With options.threads, MPI needs MPI_THREAD_FUNNELED. */
imex_status imex_mpi_create(imex_ranks **ranks, MPI_Comm communicator);
void imex_mpi_destroy(imex_ranks *ranks);

IMEX_END_PUBLIC

#endif
