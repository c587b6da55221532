/* Finds who owns each ghost, and carries the values. A ghost's index counts through all partitions,
 * or all ranks, in their order. */
#include "schedule/partition/part.h"

#include "team/pool.h"

enum { VALUES_TAG, REQUEST_TAG };

/* A partition or a rank. */
typedef struct peer {
    size_t end;                /* of its indices */
    size_t wanted;             /* from it, by the partition in hand */
    imex_link *link;           /* that brings those */
    imex_channel *requests[2]; /* to it and from it */
} peer;

typedef struct linking {
    imex_worker *worker;
    imex_arena *arena;
    peer *peers;
    size_t count;
} linking;

static size_t message_length(size_t count, size_t vectors) { return vectors * count + 1; }

static size_t start_of(const linking *self, size_t k) { return k > 0 ? self->peers[k - 1].end : 0; }

static size_t owner_of(const linking *self, size_t index)
{
    size_t low = 0;
    for (size_t high = self->count - 1; low < high;) {
        const size_t middle = (low + high) / 2;
        if (index < self->peers[middle].end)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static imex_status count_wanted(const linking *self, const imex_part *part, size_t own)
{
    for (size_t k = 0; k < self->count; k++)
        self->peers[k].wanted = 0;
    for (size_t k = 0; k < part->ghost_count; k++) {
        const size_t index = part->ghost_indices[k], owner = owner_of(self, index);
        if (index >= self->peers[owner].end || owner == own)
            return imex_fail(&self->worker->fault, IMEX_BAD_ARGUMENT,
                             "ghost %zu of partition %zu is value %zu, which is %s", k, own, index,
                             owner == own && index < self->peers[owner].end ? "its own"
                                                                            : "beyond the last");
        self->peers[owner].wanted++;
    }
    return IMEX_OK;
}

static imex_link *add_link(imex_part *part, bool is_inward, size_t count, imex_arena *arena)
{
    imex_link *added =
        is_inward ? &part->inward[part->inward_count++] : &part->outward[part->outward_count++];
    added->count = count;
    added->places = imex_arena_take(arena, count, sizeof *added->places);
    part->longest_link = count > part->longest_link ? count : part->longest_link;
    return added;
}

static void add_inward_links(const linking *self, imex_part *part)
{
    size_t links = 0;
    for (size_t k = 0; k < self->count; k++)
        links += self->peers[k].wanted > 0;
    part->inward = imex_arena_take(self->arena, links, sizeof *part->inward);
    for (size_t k = 0; k < self->count && !self->arena->failed; k++)
        self->peers[k].link =
            self->peers[k].wanted ? add_link(part, true, self->peers[k].wanted, self->arena) : NULL;
    for (size_t k = part->ghost_count; k-- > 0 && !self->arena->failed;) {
        peer *owner = &self->peers[owner_of(self, part->ghost_indices[k])];
        owner->link->places[--owner->wanted] = k;
    }
}

static imex_status out_of_memory(const linking *self)
{
    return self->arena->failed
               ? imex_fail(&self->worker->fault, IMEX_NO_MEMORY, "out of memory for the ghosts")
               : IMEX_OK;
}

static void add_mailboxes(const linking *self, const imex_partitions *all, const imex_part *part)
{
    for (size_t k = 0; k < self->count && !self->arena->failed; k++) {
        imex_link *in = self->peers[k].link;
        if (!in)
            continue;
        imex_link *out = add_link(&all->parts[k], false, in->count, self->arena);
        out->channel = in->channel =
            imex_mailbox_create(self->worker->pool, message_length(in->count, 2), self->arena);
        for (size_t j = 0; j < in->count && !self->arena->failed; j++)
            out->places[j] = part->ghost_indices[in->places[j]] - start_of(self, k);
    }
}

static imex_status link_threads(const linking *self, const imex_partitions *all)
{
    imex_status status = IMEX_OK;
    for (size_t k = 0; k < all->count; k++)
        self->peers[k].end = all->parts[k].offset + all->parts[k].size;
    for (size_t k = 0; k < all->count && !status; k++) {
        status = count_wanted(self, &all->parts[k], k);
        for (size_t owner = 0; owner < all->count; owner++)
            all->parts[owner].listeners += self->peers[owner].wanted > 0;
    }
    for (size_t k = 0; k < all->count && !status; k++)
        all->parts[k].outward =
            imex_arena_take(self->arena, all->parts[k].listeners, sizeof(imex_link));
    for (size_t k = 0; k < all->count && !status && !self->arena->failed; k++) {
        status = count_wanted(self, &all->parts[k], k);
        add_inward_links(self, &all->parts[k]);
        add_mailboxes(self, all, &all->parts[k]);
    }
    for (size_t k = 0; k < all->count; k++)
        all->parts[k].message =
            imex_arena_vectors(self->arena, 1, message_length(all->parts[k].longest_link, 2));
    return status ? status : out_of_memory(self);
}

static imex_channel *open_end(const linking *self, size_t rank, int tag, bool sends, size_t length)
{
    const imex_ranks *ranks = self->worker->space;
    imex_channel *end =
        self->arena->failed ? NULL : ranks->open(ranks, (int)rank, tag, sends, length);
    self->arena->failed |= !end;
    return end;
}

/* `asked` holds how many values each rank wants from this one. */
static void open_channels(const linking *self, imex_part *part, const imex_real *asked)
{
    add_inward_links(self, part);
    for (size_t k = 0; k < self->count; k++)
        part->listeners += asked[k] > 0;
    part->outward = imex_arena_take(self->arena, part->listeners, sizeof *part->outward);
    for (size_t k = 0; k < self->count && !self->arena->failed; k++) {
        peer *other = &self->peers[k];
        if (other->link) {
            other->link->channel =
                open_end(self, k, VALUES_TAG, false, message_length(other->link->count, 2));
            other->requests[0] = open_end(self, k, REQUEST_TAG, true, other->link->count);
        }
        if (asked[k] > 0) {
            imex_link *out = add_link(part, false, (size_t)asked[k], self->arena);
            out->channel = open_end(self, k, VALUES_TAG, true, message_length(out->count, 2));
            other->requests[1] = open_end(self, k, REQUEST_TAG, false, out->count);
        }
    }
    part->message = imex_arena_vectors(self->arena, 1, message_length(part->longest_link, 2));
}

/* Tells each owner which of its values are wanted. */
static void exchange_requests(const linking *self, const imex_part *part)
{
    for (size_t k = 0; k < self->count; k++) {
        const imex_link *in = self->peers[k].link;
        for (size_t j = 0; in && j < in->count; j++)
            part->message[j] = (imex_real)(part->ghost_indices[in->places[j]] - start_of(self, k));
        if (in)
            self->peers[k].requests[0]->send(self->peers[k].requests[0], part->message, in->count);
    }
    const imex_link *out = part->outward;
    for (const peer *other = self->peers; other < self->peers + self->count; other++) {
        if (!other->requests[1])
            continue;
        other->requests[1]->receive(other->requests[1], part->message, out->count);
        for (size_t j = 0; j < out->count && !self->worker->space->line->fault.status; j++)
            out->places[j] = (size_t)part->message[j];
        out++;
    }
}

static imex_status link_ranks(const linking *self, imex_part *part, imex_real *numbers)
{
    const imex_ranks *ranks = self->worker->space;
    for (size_t k = 0; k < self->count; k++)
        numbers[k] = (imex_real)part->size;
    ranks->transpose(ranks, numbers);
    for (size_t k = 0; k < self->count; k++)
        self->peers[k].end = start_of(self, k) + (size_t)numbers[k];
    imex_status status =
        imex_agree(&self->worker->fault, ranks, count_wanted(self, part, (size_t)ranks->rank));
    if (status)
        return status;
    for (size_t k = 0; k < self->count; k++)
        numbers[k] = (imex_real)self->peers[k].wanted;
    ranks->transpose(ranks, numbers);
    if (!ranks->line->fault.status)
        open_channels(self, part, numbers);
    status = imex_agree(&self->worker->fault, ranks, out_of_memory(self));
    if (!status)
        exchange_requests(self, part);
    for (size_t k = 0; k < 2 * self->count; k++)
        imex_channel_close(self->peers[k / 2].requests[k % 2]);
    return status;
}

imex_status imex_links_create(imex_partitions *all, imex_worker *worker, imex_arena *arena)
{
    const size_t count = worker->space ? (size_t)worker->space->count : all->count;
    const linking self = {worker, arena, imex_arena_take(arena, count, sizeof(peer)), count};
    imex_real *numbers = imex_arena_vectors(arena, 1, count);
    const imex_status status = imex_agree(&worker->fault, worker->space, out_of_memory(&self));
    if (status)
        return status;
    return worker->space ? link_ranks(&self, all->parts, numbers) : link_threads(&self, all);
}
