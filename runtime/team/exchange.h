/* How partitions and ranks hand each other values. Threads (mailbox.c) and MPI (mpi/) implement it;
 * nothing else in the runtime knows which it has. */
#ifndef IMEX_EXCHANGE_H
#define IMEX_EXCHANGE_H

#include "base/fault.h"

/* So many messages may be under way in one channel before the sender has to wait. */
enum { IMEX_CHANNEL_DEPTH = 4 };

/* Ordered messages in one direction, each of at most the length that it was opened with. */
typedef struct imex_channel imex_channel;
struct imex_channel {
    void (*send)(imex_channel *self, const imex_real *message,
                 size_t length); /* does not wait for delivery */
    void (*receive)(imex_channel *self, imex_real *message, size_t length); /* waits */
    void (*close)(imex_channel *self);                                      /* optional */
};

typedef enum imex_reduction { IMEX_LARGEST, IMEX_TOTAL } imex_reduction;

/* An error of the transport, which lasts. If only data were lost, the next agreement tells the
 * other ranks. After that, or at once if the ranks may be out of step, all calls do nothing. */
typedef struct imex_line {
    imex_fault fault;
    bool is_cut;
} imex_line;

/* All but `open` are collective. */
struct imex_ranks {
    int rank, count;

    /* One end of a channel; `tag` tells those between two ranks apart. NULL for want of memory. */
    imex_channel *(*open)(const imex_ranks *self, int peer, int tag, bool sends, size_t length);

    void (*reduce)(const imex_ranks *self, imex_real *values, int count, imex_reduction how);
    void (*broadcast)(const imex_ranks *self, void *data, size_t bytes, int root);

    /* Entry k goes to rank k, and is replaced by the one that rank k has for this one. */
    void (*transpose)(const imex_ranks *self, imex_real *values);

    /* Each rank has written its share of `count` vectors, and receives the others. */
    void (*gather)(const imex_ranks *self, imex_real *vectors, size_t count, size_t length);

    imex_line *line;
};

/* Where the share of one of `members` begins; it ends where the next one's does. */
static inline size_t imex_share_start(size_t count, int member, int members)
{
    return count * (size_t)member / (size_t)members;
}

static inline void imex_channel_close(imex_channel *channel)
{
    if (channel && channel->close)
        channel->close(channel);
}

#endif
