#include "schedule/partition/part.h"

#include "team/pool.h"

void imex_part_send(const imex_part *part, const imex_real *vectors, size_t count)
{
    for (const imex_link *link = part->outward; link < part->outward + part->outward_count;
         link++) {
        imex_real *next = part->message;
        for (size_t k = 0; k < count; k++)
            for (size_t j = 0; j < link->count; j++)
                *next++ = vectors[k * part->size + link->places[j]];
        *next++ = part->is_void;
        link->channel->send(link->channel, part->message, (size_t)(next - part->message));
    }
}

void imex_part_receive(imex_part *part, imex_real *ghost_vectors, size_t count)
{
    for (const imex_link *link = part->inward; link < part->inward + part->inward_count; link++) {
        const imex_real *next = part->message;
        link->channel->receive(link->channel, part->message, count * link->count + 1);
        for (size_t k = 0; k < count; k++)
            for (size_t j = 0; j < link->count; j++)
                ghost_vectors[k * part->ghost_count + link->places[j]] = *next++;
        part->is_void |= *next != 0;
    }
}

void imex_parts_share(imex_part *first, imex_part *end, const imex_real *y)
{
    for (imex_part *part = first; part < end; part++) {
        part->is_void = false;
        imex_part_send(part, y + part->offset, 1);
    }
    for (imex_part *part = first; part < end; part++)
        imex_part_receive(part, part->ghosts, 1);
}

typedef struct sharing {
    const imex_partitions *all;
    imex_parts_job *job;
    void *data;
} sharing;

static void run_share(int thread, void *data)
{
    const sharing *self = data;
    const int threads = self->all->threads;
    self->job(self->all->parts + imex_share_start(self->all->count, thread, threads),
              self->all->parts + imex_share_start(self->all->count, thread + 1, threads),
              self->data);
}

void imex_for_parts(const imex_partitions *self, imex_parts_job *job, void *data)
{
    imex_pool_run(self->base.worker->pool, run_share, &(sharing){self, job, data},
                  IMEX_ALL_MEMBERS);
}

imex_status imex_parts_conclude(const imex_partitions *self)
{
    imex_worker *worker = self->base.worker;
    const imex_part *culprit = NULL;
    for (imex_part *part = self->parts; part < self->parts + self->count; part++) {
        if (part->status && (!culprit || part->failed_turn < culprit->failed_turn))
            culprit = part;
        if (part->worker == worker)
            continue;
        imex_statistics_add(&worker->statistics, &part->worker->statistics);
        part->worker->statistics = (imex_statistics){0};
    }
    if (culprit && culprit->worker != worker)
        imex_fail(&worker->fault, culprit->status, "partition %td: %.290s",
                  culprit - self->parts + (worker->space ? worker->space->rank : 0),
                  culprit->worker->fault.message);
    return imex_agree_on_first(&worker->fault, worker->space, culprit ? culprit->status : IMEX_OK,
                               culprit ? culprit->failed_turn : 0);
}
