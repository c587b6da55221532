#include "schedule/partition/part.h"

#include "linear/linear.h"
#include "team/pool.h"

size_t imex_partition_count(const imex_setup *setup)
{
    const imex_options *options = &setup->options;
    const size_t blocks = (size_t)(options->blocks    ? options->blocks
                                   : options->threads ? options->threads
                                                      : 1);
    if (setup->problem.partitions)
        return setup->problem.partition_count;
    return setup->problem.ranks ? 1 : blocks < setup->problem.size ? blocks : setup->problem.size;
}

static void describe_partition(imex_part *part, const imex_partition *given,
                               const imex_setup *whole)
{
    const bool is_implicit = whole->problem.implicit_rhs != NULL;
    part->size = given->size;
    part->ghost_count = given->ghost_count;
    part->ghost_indices = given->ghosts;
    part->setup.problem = (imex_problem){.size = given->size, .user = given->user};
    *(is_implicit ? &part->setup.problem.implicit_rhs : &part->setup.problem.explicit_rhs) =
        given->rhs;
    part->setup.problem.jacobian = given->jacobian;
    part->setup.problem.matrix = given->matrix;
    part->setup.problem.implicit_is_linear = is_implicit && given->is_linear;
}

/* The only block of a problem is that problem, with the solver's own worker. */
static imex_status describe(imex_partitions *self, size_t k, imex_worker *worker, imex_arena *arena)
{
    const imex_setup *whole = self->setup;
    imex_part *part = &self->parts[k];
    part->offset = k > 0 ? part[-1].offset + part[-1].size : 0;
    part->size = imex_share_start(whole->problem.size, (int)k + 1, (int)self->count) - part->offset;
    part->worker = self->has_ghosts ? NULL : worker;
    if (!self->has_ghosts)
        return IMEX_OK;
    part->setup = (imex_setup){
        .method = whole->method, .options = whole->options, .accuracy = whole->accuracy};
    part->setup.options.dense_output = whole->problem.partitions && imex_has_dense_output(whole);
    if (whole->problem.partitions)
        describe_partition(part, &whole->problem.partitions[k], whole);
    else
        imex_block_describe(part, whole, arena);
    return arena->failed ? IMEX_OK : imex_linear_validate(&worker->fault, &part->setup.problem);
}

static void allocate(imex_part *part, const imex_partitions *all, int thread, imex_arena *arena)
{
    const imex_worker *leader = all->base.worker;
    const size_t vectors = (size_t)(all->depth * (leader->setup->method->rounds + 1));
    part->records = imex_arena_vectors(arena, vectors, part->size);
    part->ghost_records = imex_arena_vectors(arena, vectors, part->ghost_count);
    part->ghosts = imex_arena_vectors(arena, 1, part->ghost_count);
    const imex_context context = {
        .worker = thread, .solver = leader->context.solver, .ghosts = part->ghosts};
    if (!part->worker)
        part->worker = imex_workers_create(&part->setup, 1, context, arena);
    if (part->worker && leader->kernel.peaks)
        part->worker->kernel.peaks = leader->kernel.peaks + 2 * part->offset;
}

imex_status imex_parts_init(imex_schedule *schedule, imex_arena *arena)
{
    imex_partitions *self = (imex_partitions *)schedule;
    imex_worker *worker = schedule->worker;
    const imex_setup *setup = self->setup = worker->setup;
    const size_t count = self->count = imex_partition_count(setup);
    imex_part *parts = self->parts = imex_arena_take(arena, count, sizeof *parts);
    self->has_ghosts = setup->problem.partitions || count > 1;
    self->depth = 2 + (!setup->accuracy.is_controlled ? 0
                       : self->has_ghosts             ? imex_steps_ahead(setup->method)
                                                      : 1);
    self->threads = imex_pool_free_members(worker->pool);
    self->start = imex_schedule_create(&imex_schedule_serial, *schedule, arena);
    imex_status status = self->start ? imex_schedule_serial.init(self->start, arena) : IMEX_OK;
    if (setup->problem.partitions)
        worker->context.user = self; /* for whole.c */
    for (int k = 0; k < 2; k++)
        self->states[k] = imex_arena_vectors(arena, 2, setup->problem.size);
    for (size_t k = 0, thread = 0; k < count && !status && !arena->failed; k++) {
        thread += k >= imex_share_start(count, (int)thread + 1, self->threads);
        status = describe(self, k, worker, arena);
        if (!status && !arena->failed)
            allocate(&parts[k], self, (int)thread, arena);
    }
    if (!status && arena->failed)
        status = imex_fail(&worker->fault, IMEX_NO_MEMORY,
                           "out of memory for the partitions; each one's J is stored dense unless "
                           "its matrix.kind says otherwise");
    status = imex_agree(&worker->fault, worker->space, status);
    return status || !self->has_ghosts ? status : imex_links_create(self, worker, arena);
}

void imex_parts_release(imex_schedule *schedule)
{
    const imex_partitions *self = (imex_partitions *)schedule;
    for (size_t k = 0; self->parts && k < self->count; k++) {
        const imex_part *part = &self->parts[k];
        if (part->worker && part->worker != schedule->worker)
            imex_linear_release(part->worker->linear.shared);
        for (size_t link = 0; link < part->inward_count; link++)
            imex_channel_close(part->inward[link].channel);
        for (size_t link = 0; link < part->outward_count; link++)
            imex_channel_close(part->outward[link].channel);
    }
}
