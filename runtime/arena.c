#include "arena.h"

#include <stdint.h>
#include <stdlib.h>

struct imex_arena_block {
    struct imex_arena_block *next;
};

/* Saturates, so that an overflow becomes a failed allocation. */
static size_t product(size_t a, size_t b) { return b != 0 && a > SIZE_MAX / b ? SIZE_MAX : a * b; }

void *imex_arena_take(imex_arena *arena, size_t count, size_t item_size)
{
    const size_t bytes = product(count, item_size);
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
}
