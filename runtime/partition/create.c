#include "partition/part.h"

#include "linear/linear.h"
#include "output/output.h"
#include "parallel/ranks.h"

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

const char *imex_partitions_fault(const imex_method *method, const imex_problem *problem,
                                  const imex_options *options)
{
    if (options->blocks < 0 ||
        (options->blocks > 1 && (!method->rounds || problem->partitions || problem->ranks)))
        return "options.blocks splits an ordinary problem, on one rank, for a partitioned method "
               "such as tsrk3";
    if (!problem->partitions != !problem->partition_count)
        return "partitions need both problem.partitions and problem.partition_count";
    if (!problem->partitions)
        return NULL;
    if (!method->rounds)
        return "a problem of partitions needs a partitioned method, such as tsrk3";
    if (problem->explicit_rhs || problem->implicit_rhs)
        return "a problem of partitions has its right-hand sides in those, and none of its own";
    if (problem->ranks && problem->partition_count > 1)
        return "each rank holds one partition";
    size_t total = 0;
    for (const imex_partition *each = problem->partitions;
         each < problem->partitions + problem->partition_count; each++) {
        if (!each->size || !each->rhs || (each->ghost_count && !each->ghosts))
            return "a partition lacks its size, its rhs or the list of its ghosts";
        total += each->size;
    }
    return total == problem->size ? NULL : "problem.size must be the sum of its partitions' sizes";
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
    part->worker = worker;
    if (!whole->problem.partitions && self->count == 1)
        return IMEX_OK;
    part->worker = &part->own_worker;
    part->setup = (imex_setup){.method = whole->method,
                               .options = whole->options,
                               .grid = whole->grid,
                               .solver = whole->solver};
    part->setup.options.dense_output = whole->problem.partitions && imex_has_dense_output(whole);
    if (whole->problem.partitions)
        describe_partition(part, &whole->problem.partitions[k], whole);
    else
        imex_block_describe(part, whole, arena);
    return arena->failed ? IMEX_OK : imex_linear_validate(worker, &part->setup.problem);
}

static void allocate(imex_part *part, const imex_method *method, int thread, imex_arena *arena)
{
    for (int parity = 0; parity < 2; parity++) {
        part->records[parity] = imex_arena_vectors(arena, (size_t)method->rounds + 1, part->size);
        part->ghost_records[parity] =
            imex_arena_vectors(arena, (size_t)method->rounds + 1, part->ghost_count);
    }
    part->ghosts = imex_arena_vectors(arena, 1, part->ghost_count);
    if (part->worker != &part->own_worker ||
        !(part->setup.linear = imex_linear_create(&part->setup, arena)) || arena->failed)
        return;
    imex_worker_init(part->worker, &part->setup, thread, arena);
    part->worker->context.ghosts = part->ghosts;
}

imex_status imex_partitions_create(imex_partitions **created, imex_worker *worker, int workers,
                                   imex_arena *arena)
{
    const imex_setup *setup = worker->setup;
    const size_t count = imex_partition_count(setup);
    imex_partitions *self = imex_arena_take(arena, 1, sizeof *self);
    imex_part *parts = imex_arena_take(arena, count, sizeof *parts);
    imex_status status = IMEX_OK;
    const bool exists = self && parts;
    if (exists)
        *(*created = self) = (imex_partitions){.setup = setup, .parts = parts, .count = count};
    for (int k = 0; exists && k < 2; k++)
        self->states[k] = imex_arena_vectors(arena, 2, setup->problem.size);
    for (size_t k = 0, thread = 0; exists && k < count && !status && !arena->failed; k++) {
        thread += k >= imex_share_start(count, (int)thread + 1, workers);
        status = describe(self, k, worker, arena);
        if (!status && !arena->failed)
            allocate(&parts[k], setup->method, (int)thread, arena);
    }
    if (!status && arena->failed)
        status = imex_fail(worker, IMEX_NO_MEMORY,
                           "out of memory for the partitions; each one's J is stored dense unless "
                           "its matrix.kind says otherwise");
    status = imex_agree(worker, worker->space, status);
    if (status || !exists)
        return status;
    self->has_ghosts = parts->worker != worker;
    return self->has_ghosts ? imex_links_create(self, worker, arena) : IMEX_OK;
}

void imex_partitions_release(imex_partitions *self)
{
    for (size_t k = 0; self && k < self->count; k++) {
        const imex_part *part = &self->parts[k];
        imex_linear_release(&part->setup);
        for (size_t link = 0; link < part->inward_count; link++)
            imex_channel_close(part->inward[link].channel);
        for (size_t link = 0; link < part->outward_count; link++)
            imex_channel_close(part->outward[link].channel);
    }
}
