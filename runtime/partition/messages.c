#include "partition/part.h"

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

static void run_share(imex_worker *worker, void *data)
{
    const sharing *self = data;
    const int thread = worker->context.worker, threads = imex_pool_size(worker->setup->pool);
    self->job(self->all->parts + imex_share_start(self->all->count, thread, threads),
              self->all->parts + imex_share_start(self->all->count, thread + 1, threads),
              self->data);
}

void imex_for_parts(const imex_partitions *self, imex_parts_job *job, void *data)
{
    imex_pool_run(self->setup->pool, run_share, &(sharing){self, job, data});
}
