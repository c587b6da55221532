/* What the files of this folder share. */
#ifndef IMEX_PART_H
#define IMEX_PART_H

#include "schedule/schedule.h"

/* The values that go from one partition to another. */
typedef struct imex_link {
    imex_channel *channel;
    size_t count;
    size_t *places; /* among the sender's own values, or the receiver's ghosts */
} imex_link;

/* A partition is a small problem of its own, with its own matrices, so Newton's iteration on it
 * communicates with nobody. */
typedef struct imex_part {
    imex_setup setup;
    imex_worker *worker; /* its own; or the solver's, if it is the whole problem */
    size_t offset, size; /* in this rank's state */
    size_t ghost_count;
    const size_t *ghost_indices;
    imex_real *ghosts;                  /* as f sees them */
    imex_real *records, *ghost_records; /* rings; see imex_part_record */
    imex_real errors[IMEX_MOST_AHEAD];  /* of the steps of a stretch, under step control */
    imex_link *inward, *outward;
    size_t inward_count, outward_count, listeners;
    imex_real *message;
    size_t longest_link;

    bool is_void; /* it has failed, or heard of a failure */
    imex_status status;
    long failed_turn;
    int answer; /* of its rhs, in a call on the whole state */

} imex_part;

typedef struct imex_partitions {
    imex_schedule base;
    imex_schedule *start; /* takes the steps until the starter hands over */
    const imex_setup *setup;
    imex_part *parts;
    size_t count;
    int threads;
    bool has_ghosts; /* false if the only partition is the whole problem */
    bool has_started;
    long depth;           /* of the rings: two, and the steps that may be taken back */
    imex_real h;          /* that the last records are scaled for */
    imex_real *states[2]; /* the two ends of the last step; and room for the next two */
} imex_partitions;

/* The record that a step writes, in a ring for vectors of that size. Steps count from -1. */
static inline imex_real *imex_part_record(const imex_partitions *all, imex_real *ring, size_t size,
                                          long step)
{
    return ring + (size_t)((step + 1) % all->depth * (all->setup->method->rounds + 1)) * size;
}

/* From rounds.c: takes steps first .. end - 1, all of one h, and leaves no message under way. */
void imex_parts_take_steps(imex_partitions *self, long first, long end);

/* From create.c. The first is collective, and agrees on its status. */
imex_status imex_parts_init(imex_schedule *schedule, imex_arena *arena);
void imex_parts_release(imex_schedule *schedule);

/* From blocks.c: the problem of one of the equal blocks of an ordinary problem. */
void imex_block_describe(imex_part *part, const imex_setup *whole, imex_arena *arena);

/* From links.c. Collective, and agrees on its status. */
imex_status imex_links_create(imex_partitions *all, imex_worker *worker, imex_arena *arena);

/* From messages.c. Up to two vectors of own values go out, or of ghosts come in, with the news of a
 * failure. */
void imex_part_send(const imex_part *part, const imex_real *vectors, size_t count);
void imex_part_receive(imex_part *part, imex_real *ghost_vectors, size_t count);

/* Runs the job on each thread's share of the partitions. */
typedef void imex_parts_job(imex_part *first, imex_part *end, void *data);
void imex_for_parts(const imex_partitions *self, imex_parts_job *job, void *data);

/* After such a job: gathers the partitions' counts, and agrees on the earliest failure. */
imex_status imex_parts_conclude(const imex_partitions *self);

/* Gives each partition its ghosts in the state y, without lag. */
void imex_parts_share(imex_part *first, imex_part *end, const imex_real *y);

#endif
