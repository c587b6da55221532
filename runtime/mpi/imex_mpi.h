/* libimex_mpi: an MPI communicator as imex_problem.ranks or imex_options.ranks. */
#ifndef IMEX_MPI_H
#define IMEX_MPI_H

#include <imex.h>

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Both are collective. The communicator is duplicated, so your own messages never meet these. One
 * solver at a time may use the result, which must outlive it. NULL on every rank if one of them is
 * out of memory. */
imex_ranks *imex_mpi_create(MPI_Comm communicator);
void imex_mpi_destroy(imex_ranks *ranks);

#ifdef __cplusplus
}
#endif

#endif
