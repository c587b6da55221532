/* The exchange interface over MPI. MPI's errors go to the communicator's handler, and if that
 * returns, to the line. */
#include "team/mpi/imex_mpi.h"

#include "team/exchange.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct group {
    imex_ranks ranks;
    imex_line line;
    MPI_Comm communicator;
    int *counts, *starts; /* for each rank, in a gather */
} group;

/* A ring of buffers. A receiver keeps all of them posted, so a message lands while it computes. */
typedef struct endpoint {
    imex_channel channel;
    const imex_ranks *ranks;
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

typedef enum harm { LOSES_DATA, LOSES_STEP } harm;

static bool succeeds(const imex_ranks *ranks, const char *call, int code, harm done)
{
    imex_line *line = ranks->line;
    if (code == MPI_SUCCESS)
        return true;
    char text[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    MPI_Error_string(code, text, &length);
    if (!line->fault.status)
        (void)snprintf(line->fault.message, sizeof line->fault.message, "%s failed: %.250s", call,
                       text);
    line->fault.status = IMEX_MPI_FAILED;
    line->is_cut |= done == LOSES_STEP;
    return false;
}

#define CALL(ranks, done, function, ...)                                                           \
    (!(ranks)->line->is_cut && succeeds(ranks, #function, function(__VA_ARGS__), done))

/* NULL if its last message has failed. */
static imex_real *await_slot(endpoint *self)
{
    const bool is_ready = CALL(self->ranks, self->sends ? LOSES_STEP : LOSES_DATA, MPI_Wait,
                               &self->requests[self->next], MPI_STATUS_IGNORE);
    return is_ready ? self->slots + (size_t)self->next * self->length : NULL;
}

static void post(endpoint *self, size_t length)
{
    imex_real *slot = self->slots + (size_t)self->next * self->length;
    MPI_Request *request = &self->requests[self->next];
    MPI_Comm communicator = communicator_of(self->ranks);
    if (self->sends)
        (void)CALL(self->ranks, LOSES_STEP, MPI_Isend, slot, (int)length, MPI_DOUBLE, self->peer,
                   self->tag, communicator, request);
    else
        (void)CALL(self->ranks, LOSES_STEP, MPI_Irecv, slot, (int)length, MPI_DOUBLE, self->peer,
                   self->tag, communicator, request);
    self->next = (self->next + 1) % IMEX_CHANNEL_DEPTH;
}

static void send_message(imex_channel *channel, const imex_real *message, size_t length)
{
    endpoint *self = (endpoint *)channel;
    imex_real *slot = await_slot(self);
    if (slot)
        memcpy(slot, message, length * sizeof *message);
    post(self, length);
}

/* A lost message arrives as NaNs, which its receiver takes for the news of a failure. */
static void receive_message(imex_channel *channel, imex_real *message, size_t length)
{
    endpoint *self = (endpoint *)channel;
    const imex_real *slot = await_slot(self);
    for (size_t k = 0; k < length; k++)
        message[k] = slot ? slot[k] : NAN;
    post(self, self->length);
}

/* After an error a send may never end, and its buffer is then left to MPI. */
static void close_channel(imex_channel *channel)
{
    endpoint *self = (endpoint *)channel;
    bool is_free = true;
    for (int k = 0; k < IMEX_CHANNEL_DEPTH; k++) {
        MPI_Request *request = &self->requests[k];
        int has_ended = 1;
        if (!self->sends && *request != MPI_REQUEST_NULL)
            MPI_Cancel(request);
        if (self->ranks->line->is_cut)
            MPI_Test(request, &has_ended, MPI_STATUS_IGNORE);
        else
            has_ended = CALL(self->ranks, LOSES_STEP, MPI_Wait, request, MPI_STATUS_IGNORE);
        is_free &= has_ended != 0;
    }
    if (is_free)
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
                       .ranks = ranks,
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
    (void)CALL(ranks, LOSES_STEP, MPI_Allreduce, MPI_IN_PLACE, values, count, MPI_DOUBLE,
               how == IMEX_LARGEST ? MPI_MAX : MPI_SUM, communicator_of(ranks));
}

static void broadcast(const imex_ranks *ranks, void *data, size_t bytes, int root)
{
    for (size_t done = 0; done < bytes; done += INT_MAX)
        (void)CALL(ranks, LOSES_STEP, MPI_Bcast, (char *)data + done,
                   bytes - done < INT_MAX ? (int)(bytes - done) : INT_MAX, MPI_BYTE, root,
                   communicator_of(ranks));
}

static void transpose(const imex_ranks *ranks, imex_real *values)
{
    (void)CALL(ranks, LOSES_STEP, MPI_Alltoall, MPI_IN_PLACE, 1, MPI_DOUBLE, values, 1, MPI_DOUBLE,
               communicator_of(ranks));
}

static void gather(const imex_ranks *ranks, imex_real *vectors, size_t count, size_t length)
{
    const group *self = (const group *)ranks;
    for (int k = 0; k < ranks->count; k++) {
        self->starts[k] = (int)(imex_share_start(count, k, ranks->count) * length);
        self->counts[k] =
            (int)(imex_share_start(count, k + 1, ranks->count) * length) - self->starts[k];
    }
    (void)CALL(ranks, LOSES_DATA, MPI_Allgatherv, MPI_IN_PLACE, 0, MPI_DOUBLE, vectors,
               self->counts, self->starts, MPI_DOUBLE, self->communicator);
}

imex_status imex_mpi_create(imex_ranks **ranks, MPI_Comm communicator)
{
    *ranks = NULL;
    int rank = 0, count = 0;
    if (MPI_Comm_rank(communicator, &rank) || MPI_Comm_size(communicator, &count))
        return IMEX_MPI_FAILED;
    group *self = malloc(sizeof *self + 2 * (size_t)count * sizeof(int));
    int all_have_memory = self != NULL;
    MPI_Comm own = MPI_COMM_NULL;
    const bool fails =
        MPI_Allreduce(MPI_IN_PLACE, &all_have_memory, 1, MPI_INT, MPI_LAND, communicator) ||
        (all_have_memory && MPI_Comm_dup(communicator, &own));
    if (fails || !self || !all_have_memory) {
        free(self);
        return fails ? IMEX_MPI_FAILED : IMEX_NO_MEMORY;
    }
    *self = (group){
        .ranks = {rank, count, open_channel, reduce, broadcast, transpose, gather, &self->line},
        .communicator = own,
        .counts = (int *)(self + 1),
        .starts = (int *)(self + 1) + count};
    *ranks = &self->ranks;
    return IMEX_OK;
}

void imex_mpi_destroy(imex_ranks *ranks)
{
    if (ranks)
        MPI_Comm_free(&((group *)ranks)->communicator);
    free(ranks);
}
