#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>

struct imex_arena_block {
    struct imex_arena_block *next;
};

/* Small pieces share blocks, or set-up would be half of a short run. Kept apart, they let
 * AddressSanitizer see an overrun. */
#ifdef __SANITIZE_ADDRESS__
static const size_t least_own_block = 0;
#else
static const size_t least_own_block = 2048;
#endif
enum { SHARED_BLOCK = 8192 };

/* Saturates, so that an overflow becomes a failed allocation. */
static size_t product(size_t a, size_t b) { return b != 0 && a > SIZE_MAX / b ? SIZE_MAX : a * b; }

static char *add_block(imex_arena *arena, size_t bytes)
{
    const size_t padding = 3 * (size_t)IMEX_CACHE_LINE; /* link, alignment, last line */
    struct imex_arena_block *block = NULL;
    if (!arena->failed && bytes < PTRDIFF_MAX - padding)
        block = calloc(1, bytes + padding);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    char *start = (char *)(block + 1);
    return start + (IMEX_CACHE_LINE - (uintptr_t)start % IMEX_CACHE_LINE);
}

void *imex_arena_take(imex_arena *arena, size_t count, size_t item_size)
{
    const size_t bytes = product(count, item_size);
    if (arena->failed || bytes >= least_own_block)
        return add_block(arena, bytes);
    const size_t lines = (bytes + IMEX_CACHE_LINE - (bytes > 0)) / IMEX_CACHE_LINE;
    if (lines * IMEX_CACHE_LINE > arena->room) {
        arena->spare = add_block(arena, SHARED_BLOCK);
        arena->room = arena->spare ? SHARED_BLOCK : 0;
    }
    if (arena->failed)
        return NULL;
    arena->room -= lines * IMEX_CACHE_LINE;
    return arena->spare + arena->room;
}

imex_real *imex_arena_vectors(imex_arena *arena, size_t count, size_t length)
{
    return imex_arena_take(arena, product(count, length), sizeof(imex_real));
}

void imex_arena_release(imex_arena *arena)
{
    while (arena->blocks) {
        struct imex_arena_block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    arena->room = 0;
}
