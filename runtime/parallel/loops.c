#include "parallel/loops.h"

#include "parallel/pool.h"

#include <stdatomic.h>
#include <stdint.h>

/* The same for any number of workers, so that a component always falls to the same instructions. */
enum { COMPONENT_GRAIN = 512 };

typedef struct loop {
    imex_range_body *body;
    void *data;
    size_t count, grain, ranges;
    bool backward;
    size_t workers;
    long step;
    imex_real h;
    atomic_size_t limit; /* the first range that has failed; later ones are left out */
} loop;

static void run_range(imex_worker *worker, loop *self, size_t range)
{
    const size_t first = (self->backward ? self->ranges - 1 - range : range) * self->grain;
    const size_t end = self->count - first > self->grain ? first + self->grain : self->count;
    const imex_status status = self->body(worker, self->data, first, end);
    if (!status)
        return;
    worker->loop.failed_range = range;
    worker->loop.status = status;
    memcpy(worker->loop.message, worker->message, sizeof worker->message);
    for (size_t seen = atomic_load(&self->limit);
         range < seen && !atomic_compare_exchange_weak(&self->limit, &seen, range);)
        continue;
}

/* A worker takes the same share of the ranges in every step, which keeps their data in its cache,
 * and then helps with the others' shares. */
static void work(imex_worker *worker, void *data)
{
    loop *self = data;
    worker->step = self->step;
    worker->h = self->h;
    for (size_t k = 0; k < self->workers; k++) {
        const size_t owner = ((size_t)worker->context.worker + k) % self->workers;
        atomic_size_t *next = &imex_pool_worker(worker->setup->pool, (int)owner)->loop.next_range;
        const size_t end = (owner + 1) * self->ranges / self->workers;
        for (size_t range;
             (range = atomic_fetch_add(next, 1)) < end && range < atomic_load(&self->limit);)
            run_range(worker, self, range);
    }
}

static imex_status run(imex_worker *worker, loop *self)
{
    imex_pool *pool = worker->setup->pool;
    self->ranges = (self->count + self->grain - 1) / self->grain;
    self->workers = self->ranges > 1 && !worker->is_in_pipeline ? (size_t)imex_pool_size(pool) : 1;
    self->step = worker->step;
    self->h = worker->h;
    atomic_init(&self->limit, self->ranges);
    for (size_t w = 0; w < self->workers; w++) {
        imex_loop_share *share = &imex_pool_worker(pool, (int)w)->loop;
        atomic_store_explicit(&share->next_range, w * self->ranges / self->workers,
                              memory_order_relaxed);
        share->failed_range = SIZE_MAX;
    }
    if (self->workers > 1)
        imex_pool_run(pool, work, self);
    else
        work(worker, self);
    for (size_t w = 0; w < self->workers; w++) {
        const imex_loop_share *share = &imex_pool_worker(pool, (int)w)->loop;
        if (share->failed_range == atomic_load(&self->limit))
            return imex_fail(worker, share->status, "%s", share->message);
    }
    return IMEX_OK;
}

imex_status imex_for_ranges(imex_worker *worker, size_t count, size_t grain, imex_range_body *body,
                            void *data)
{
    return run(worker, &(loop){.body = body, .data = data, .count = count, .grain = grain});
}

imex_status imex_for_shares(imex_worker *worker, size_t count, imex_range_body *body, void *data)
{
    const size_t workers = (size_t)imex_pool_size(worker->setup->pool);
    return imex_for_ranges(worker, count, (count + workers - 1) / workers, body, data);
}

/* Linear stages cost the same and are solved together. Newton's are dealt singly, the last first:
 * it has the worst guess. */
imex_status imex_for_stages(imex_worker *worker, size_t count, imex_range_body *body, void *data)
{
    if (worker->setup->problem.implicit_is_linear)
        return imex_for_shares(worker, count, body, data);
    return run(worker,
               &(loop){.body = body, .data = data, .count = count, .grain = 1, .backward = true});
}

imex_status imex_for_components(imex_worker *worker, imex_range_body *body, void *data)
{
    return imex_for_ranges(worker, worker->context.size, COMPONENT_GRAIN, body, data);
}
