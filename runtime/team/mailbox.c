#include "team/pool.h"

#include "base/vector.h"

#include <stdalign.h>

/* The sender and the receiver each write a cache line of their own. */
typedef struct mailbox { // NOLINT(clang-analyzer-optin.performance.Padding)
    imex_channel channel;
    imex_pool *pool;
    size_t length;
    imex_real *slots;
    alignas(IMEX_CACHE_LINE) atomic_size_t sent;
    alignas(IMEX_CACHE_LINE) atomic_size_t received;
} mailbox;

static bool has_room(void *data)
{
    mailbox *self = data;
    return atomic_load(&self->sent) - atomic_load(&self->received) < IMEX_CHANNEL_DEPTH;
}

static bool has_mail(void *data)
{
    mailbox *self = data;
    return atomic_load(&self->sent) != atomic_load(&self->received);
}

static imex_real *slot_of(const mailbox *self, const atomic_size_t *counter)
{
    return self->slots + atomic_load(counter) % IMEX_CHANNEL_DEPTH * self->length;
}

static void send(imex_channel *channel, const imex_real *message, size_t length)
{
    mailbox *self = (mailbox *)channel;
    imex_pool_wait(self->pool, has_room, self);
    imex_copy(slot_of(self, &self->sent), message, length);
    atomic_fetch_add(&self->sent, 1);
    imex_pool_notify(self->pool);
}

static void receive(imex_channel *channel, imex_real *message, size_t length)
{
    mailbox *self = (mailbox *)channel;
    imex_pool_wait(self->pool, has_mail, self);
    imex_copy(message, slot_of(self, &self->received), length);
    atomic_fetch_add(&self->received, 1);
    imex_pool_notify(self->pool);
}

imex_channel *imex_mailbox_create(imex_pool *pool, size_t length, imex_arena *arena)
{
    mailbox *self = imex_arena_take(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    self->channel = (imex_channel){send, receive, NULL};
    self->pool = pool;
    self->length = length;
    self->slots = imex_arena_vectors(arena, IMEX_CHANNEL_DEPTH, length);
    return &self->channel;
}
