/* The exchange interface over MPI. MPI's own errors go to the communicator's handler. */
#include "team/mpi/imex_mpi.h"

#include "team/exchange.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct group {
    imex_ranks ranks;
    MPI_Comm communicator;
    int *counts, *starts; /* for each rank, in a gather */
} group;

/* A ring of buffers. A receiver keeps all of them posted, so a message lands while it computes. */
typedef struct endpoint {
    imex_channel channel;
    MPI_Comm communicator;
    int peer, tag, next;
    bool sends;
    size_t length;
    MPI_Request requests[IMEX_CHANNEL_DEPTH];
    imex_real slots[];
} endpoint;

static MPI_Comm communicator_of(const imex_ranks *ranks)
{
    return ((const group *)ranks)->communicator;
}

static imex_real *await_slot(endpoint *self)
{
    MPI_Wait(&self->requests[self->next], MPI_STATUS_IGNORE);
    return self->slots + (size_t)self->next * self->length;
}

static void post(endpoint *self, size_t length)
{
    imex_real *slot = self->slots + (size_t)self->next * self->length;
    MPI_Request *request = &self->requests[self->next];
    if (self->sends)
        MPI_Isend(slot, (int)length, MPI_DOUBLE, self->peer, self->tag, self->communicator,
                  request);
    else
        MPI_Irecv(slot, (int)length, MPI_DOUBLE, self->peer, self->tag, self->communicator,
                  request);
    self->next = (self->next + 1) % IMEX_CHANNEL_DEPTH;
}

static void send_message(imex_channel *channel, const imex_real *message, size_t length)
{
    endpoint *self = (endpoint *)channel;
    memcpy(await_slot(self), message, length * sizeof *message);
    post(self, length);
}

static void receive_message(imex_channel *channel, imex_real *message, size_t length)
{
    endpoint *self = (endpoint *)channel;
    memcpy(message, await_slot(self), length * sizeof *message);
    post(self, self->length);
}

static void close_channel(imex_channel *channel)
{
    endpoint *self = (endpoint *)channel;
    for (int k = 0; k < IMEX_CHANNEL_DEPTH && !self->sends; k++)
        MPI_Cancel(&self->requests[k]);
    for (self->next = 0; self->next < IMEX_CHANNEL_DEPTH; self->next++)
        await_slot(self);
    free(self);
}

static imex_channel *open_channel(const imex_ranks *ranks, int peer, int tag, bool sends,
                                  size_t length)
{
    endpoint *self = length <= INT_MAX
                         ? malloc(sizeof *self + IMEX_CHANNEL_DEPTH * length * sizeof(imex_real))
                         : NULL;
    if (!self)
        return NULL;
    *self = (endpoint){.channel = {send_message, receive_message, close_channel},
                       .communicator = communicator_of(ranks),
                       .peer = peer,
                       .tag = tag,
                       .sends = sends,
                       .length = length};
    for (int k = 0; k < IMEX_CHANNEL_DEPTH; k++) {
        self->requests[k] = MPI_REQUEST_NULL;
        if (!sends)
            post(self, length);
    }
    return &self->channel;
}

static void reduce(const imex_ranks *ranks, imex_real *values, int count, imex_reduction how)
{
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, how == IMEX_LARGEST ? MPI_MAX : MPI_SUM,
                  communicator_of(ranks));
}

static void broadcast(const imex_ranks *ranks, void *data, size_t bytes, int root)
{
    for (size_t done = 0; done < bytes; done += INT_MAX)
        MPI_Bcast((char *)data + done, bytes - done < INT_MAX ? (int)(bytes - done) : INT_MAX,
                  MPI_BYTE, root, communicator_of(ranks));
}

static void transpose(const imex_ranks *ranks, imex_real *values)
{
    MPI_Alltoall(MPI_IN_PLACE, 1, MPI_DOUBLE, values, 1, MPI_DOUBLE, communicator_of(ranks));
}

static void gather(const imex_ranks *ranks, imex_real *vectors, size_t count, size_t length)
{
    const group *self = (const group *)ranks;
    for (int k = 0; k < ranks->count; k++) {
        self->starts[k] = (int)(imex_share_start(count, k, ranks->count) * length);
        self->counts[k] =
            (int)(imex_share_start(count, k + 1, ranks->count) * length) - self->starts[k];
    }
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, vectors, self->counts, self->starts, MPI_DOUBLE,
                   self->communicator);
}

imex_status imex_mpi_create(imex_ranks **ranks, MPI_Comm communicator)
{
    *ranks = NULL;
    int rank = 0, count = 0;
    MPI_Comm_rank(communicator, &rank);
    MPI_Comm_size(communicator, &count);
    group *self = malloc(sizeof *self + 2 * (size_t)count * sizeof(int));
    int all_have_memory = self != NULL;
    MPI_Allreduce(MPI_IN_PLACE, &all_have_memory, 1, MPI_INT, MPI_LAND, communicator);
    if (!self || !all_have_memory) {
        free(self);
        return IMEX_NO_MEMORY;
    }
    *self = (group){.ranks = {rank, count, open_channel, reduce, broadcast, transpose, gather},
                    .counts = (int *)(self + 1),
                    .starts = (int *)(self + 1) + count};
    MPI_Comm_dup(communicator, &self->communicator);
    *ranks = &self->ranks;
    return IMEX_OK;
}

void imex_mpi_destroy(imex_ranks *ranks)
{
    if (ranks)
        MPI_Comm_free(&((group *)ranks)->communicator);
    free(ranks);
}
