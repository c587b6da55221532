#include "problem/worker.h"

#include "team/pool.h"

/* The same for any number of workers, so that a component always falls to the same instructions. */
enum { COMPONENT_GRAIN = 512 };

typedef struct running_loop {
    imex_loop loop;
    imex_worker *leader;
    size_t ranges;
    imex_first_fault first; /* later ranges are left out */
} running_loop;

static imex_status call_body(imex_worker *worker, const running_loop *self, size_t range)
{
    const imex_loop *loop = &self->loop;
    const size_t first = (loop->is_backward ? self->ranges - 1 - range : range) * loop->grain;
    const size_t end = loop->count - first > loop->grain ? first + loop->grain : loop->count;
    return loop->body(worker, loop->data, loop->first + first, loop->first + end);
}

static void run_ranges(int member, void *data)
{
    running_loop *self = data;
    imex_worker *worker = self->leader + member;
    if (member > 0)
        worker->attempt = self->leader->attempt;
    for (size_t range;
         (range = imex_pool_next_range(worker->pool, member, self->ranges)) < self->ranges;)
        if ((int64_t)range < atomic_load(&self->first.turn) &&
            (worker->fault.status = call_body(worker, self, range)))
            imex_pool_note(worker->pool, &self->first, (int64_t)range, &worker->fault);
}

static imex_status run(imex_worker *worker, imex_loop loop, size_t workers)
{
    if (!loop.grain)
        loop.grain = loop.count > workers ? (loop.count + workers - 1) / workers : 1;
    running_loop self; /* its fault is long, and is read only if it has been noted */
    self.loop = loop;
    self.leader = worker;
    self.ranges = (loop.count + loop.grain - 1) / loop.grain;
    if (workers > 1 && self.ranges > 1) {
        atomic_init(&self.first.turn, IMEX_NEVER);
        imex_pool_deal(worker->pool, self.ranges);
        imex_pool_run(worker->pool, run_ranges, &self, IMEX_THOSE_IN_TIME);
        return self.first.turn == IMEX_NEVER ? IMEX_OK
                                             : imex_fail_as(&worker->fault, &self.first.fault);
    }
    imex_status status = IMEX_OK;
    for (size_t range = 0; range < self.ranges && !status; range++)
        status = call_body(worker, &self, range);
    return status;
}

/* The f and the solver of a problem of partitions use the pool themselves. */
imex_status imex_for_ranges(imex_worker *worker, imex_loop loop)
{
    return run(
        worker, loop,
        (size_t)imex_pool_free_members(worker->setup->problem.partitions ? NULL : worker->pool));
}

imex_status imex_for_components(imex_worker *worker, imex_range_body *body, void *data)
{
    return run(
        worker,
        (imex_loop){
            .body = body, .data = data, .count = worker->context.size, .grain = COMPONENT_GRAIN},
        (size_t)imex_pool_free_members(worker->pool));
}

typedef struct pair_of_bodies {
    imex_range_body *body, *aside;
    void *data;
} pair_of_bodies;

/* The aside is the first range, so the others take over its worker's share. */
static imex_status call_either(imex_worker *worker, void *data, size_t first, size_t end)
{
    const pair_of_bodies *pair = data;
    if (first == 0)
        return pair->aside(worker, pair->data, 0, worker->context.size);
    return pair->body(worker, pair->data, first - COMPONENT_GRAIN, end - COMPONENT_GRAIN);
}

imex_status imex_for_components_beside(imex_worker *worker, imex_range_body *body,
                                       imex_range_body *aside, void *data)
{
    const size_t n = worker->context.size;
    if (n <= COMPONENT_GRAIN || worker->setup->problem.partitions) {
        const imex_status status = imex_for_components(worker, body, data);
        return status ? status : aside(worker, data, 0, n);
    }
    return imex_for_ranges(worker,
                           (imex_loop){call_either, &(pair_of_bodies){body, aside, data},
                                       .count = COMPONENT_GRAIN + n, .grain = COMPONENT_GRAIN});
}
