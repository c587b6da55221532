#include "parallel/loops.h"

#include "parallel/pool.h"
#include "parallel/ranks.h"

#include <stdatomic.h>
#include <stdint.h>

/* The same for any number of workers, so that a component always falls to the same instructions. */
enum { COMPONENT_GRAIN = 512 };

typedef struct loop {
    imex_range_body *body;
    void *data;
    size_t first, count, grain, ranges;
    bool backward;
    bool calls_back; /* the body calls f or a solver */
    size_t workers;
    long step;
    imex_real h;
    atomic_size_t limit; /* the first range that has failed; later ones are left out */
} loop;

static imex_status call_body(imex_worker *worker, const loop *self, size_t range)
{
    const size_t first = (self->backward ? self->ranges - 1 - range : range) * self->grain;
    const size_t end = self->count - first > self->grain ? first + self->grain : self->count;
    return self->body(worker, self->data, self->first + first, self->first + end);
}

static void run_range(imex_worker *worker, loop *self, size_t range)
{
    const imex_status status = call_body(worker, self, range);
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

/* The f and the solver of a problem of partitions use the pool themselves. */
static size_t free_workers(const imex_worker *worker, bool calls_back)
{
    const imex_setup *setup = worker->setup;
    const bool is_taken = worker->is_in_pipeline || (calls_back && setup->problem.partitions);
    return setup->pool && !is_taken ? (size_t)imex_pool_size(setup->pool) : 1;
}

static imex_status run_together(imex_worker *worker, loop *self)
{
    imex_pool *pool = worker->setup->pool;
    self->step = worker->step;
    self->h = worker->h;
    atomic_init(&self->limit, self->ranges);
    for (size_t w = 0; w < self->workers; w++) {
        imex_loop_share *share = &imex_pool_worker(pool, (int)w)->loop;
        atomic_store_explicit(&share->next_range, w * self->ranges / self->workers,
                              memory_order_relaxed);
        share->failed_range = SIZE_MAX;
    }
    imex_pool_run(pool, work, self);
    for (size_t w = 0; w < self->workers; w++) {
        const imex_loop_share *share = &imex_pool_worker(pool, (int)w)->loop;
        if (share->failed_range == atomic_load(&self->limit))
            return imex_fail(worker, share->status, "%s", share->message);
    }
    return IMEX_OK;
}

static imex_status run(imex_worker *worker, loop *self)
{
    self->ranges = (self->count + self->grain - 1) / self->grain;
    self->workers = free_workers(worker, self->calls_back);
    if (self->workers > 1 && self->ranges > 1)
        return run_together(worker, self);
    imex_status status = IMEX_OK;
    for (size_t range = 0; range < self->ranges && !status; range++)
        status = call_body(worker, self, range);
    return status;
}

static size_t share_of(const imex_worker *worker, size_t count)
{
    const size_t workers = free_workers(worker, true);
    return count > workers ? (count + workers - 1) / workers : 1;
}

imex_status imex_for_ranges(imex_worker *worker, size_t count, size_t grain, imex_range_body *body,
                            void *data)
{
    return run(
        worker,
        &(loop){.body = body, .data = data, .count = count, .grain = grain, .calls_back = true});
}

imex_status imex_for_shares(imex_worker *worker, size_t count, imex_range_body *body, void *data)
{
    return imex_for_ranges(worker, count, share_of(worker, count), body, data);
}

/* Linear stages cost the same and are solved together. Newton's are dealt singly, the last first:
 * it has the worst guess. */
imex_status imex_for_stages(imex_worker *worker, size_t count, imex_range_body *body, void *data)
{
    const imex_ranks *ranks = worker->setup->options.ranks;
    loop own = {.body = body, .data = data, .count = count, .calls_back = true};
    if (ranks) {
        own.first = imex_share_start(count, ranks->rank, ranks->count);
        own.count = imex_share_start(count, ranks->rank + 1, ranks->count) - own.first;
    }
    own.backward = !worker->setup->problem.implicit_is_linear;
    own.grain = own.backward ? 1 : share_of(worker, own.count);
    worker->has_met_ranks = true;
    return imex_agree(worker, ranks, run(worker, &own));
}

void imex_share_stages(imex_worker *worker, size_t count, imex_real *vectors)
{
    const imex_ranks *ranks = worker->setup->options.ranks;
    if (ranks)
        ranks->gather(ranks, vectors, count, worker->context.size);
}

imex_status imex_for_components(imex_worker *worker, imex_range_body *body, void *data)
{
    return run(worker, &(loop){.body = body,
                               .data = data,
                               .count = worker->context.size,
                               .grain = COMPONENT_GRAIN});
}
