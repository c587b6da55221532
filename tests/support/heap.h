/* Counts what the runtime takes, and refuses it on request. A program that uses this is linked with
 * the functions in heap.c wrapped. */
#ifndef HEAP_H
#define HEAP_H

#include <stdatomic.h>

typedef enum resource {
    BLOCKS, /* from calloc, KLU's too */
    PIECES, /* of an arena, which may share a block */
    THREADS,
    RESOURCES
} resource;

extern struct heap {
    atomic_long taken[RESOURCES], refused[RESOURCES]; /* the second counts from 1 */
    atomic_long live_blocks, bytes;
} heap;

void heap_reset(void);

#endif
