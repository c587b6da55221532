/* All of a solver's memory: taken piece by piece, checked once, released at once. */
#ifndef IMEX_ARENA_H
#define IMEX_ARENA_H

#include "imex.h"

#include <stdbool.h>

enum { IMEX_CACHE_LINE = 64 };

typedef struct imex_arena {
    struct imex_arena_block *blocks;
    char *spare; /* a shared block, whose first `room` bytes are free */
    size_t room;
    bool failed;
} imex_arena;

/* Zeroed memory on cache lines of its own. After one failure every call returns NULL. */
void *imex_arena_take(imex_arena *arena, size_t count, size_t item_size);
imex_real *imex_arena_vectors(imex_arena *arena, size_t count, size_t length);
void imex_arena_release(imex_arena *arena);

#endif
