#include "support/heap.h"

#include "base/arena.h"

#include <errno.h>
#include <pthread.h>

struct heap heap;

void heap_reset(void)
{
    for (int kind = 0; kind < RESOURCES; kind++)
        heap.taken[kind] = heap.refused[kind] = 0;
    heap.live_blocks = heap.bytes = 0;
}

static bool refuses(resource kind) { return ++heap.taken[kind] == heap.refused[kind]; }

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
void *__real_calloc(size_t count, size_t size);
void __real_free(void *block);
void *__real_imex_arena_take(imex_arena *arena, size_t count, size_t size);
imex_real *__real_imex_arena_vectors(imex_arena *arena, size_t count, size_t length);
int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

void *__wrap_calloc(size_t count, size_t size)
{
    if (refuses(BLOCKS))
        return NULL;
    heap.live_blocks++;
    heap.bytes += (long)(count * size);
    return __real_calloc(count, size);
}

void __wrap_free(void *block)
{
    heap.live_blocks -= block != NULL;
    __real_free(block);
}

void *__wrap_imex_arena_take(imex_arena *arena, size_t count, size_t size)
{
    arena->failed |= refuses(PIECES);
    return __real_imex_arena_take(arena, count, size);
}

imex_real *__wrap_imex_arena_vectors(imex_arena *arena, size_t count, size_t length)
{
    arena->failed |= refuses(PIECES);
    return __real_imex_arena_vectors(arena, count, length);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*body)(void *), void *data)
{
    return refuses(THREADS) ? EAGAIN : __real_pthread_create(thread, attributes, body, data);
}
// NOLINTEND(bugprone-reserved-identifier)

/* KLU allocates through these two, and finds them here before it finds its own. */
void *SuiteSparse_malloc(size_t count, size_t size)
{
    return __wrap_calloc(count ? count : 1, size);
}

void *SuiteSparse_free(void *block)
{
    __wrap_free(block);
    return NULL;
}
