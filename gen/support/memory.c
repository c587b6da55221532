#include "support/memory.h"

#include "support/failure.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *block)
{
    if (!block) {
        (void)fputs("out of memory\n", stderr);
        exit(EXIT_FAILED);
    }
    return block;
}

void *memory_zeroed(size_t count, size_t item_size)
{
    return checked(calloc(count ? count : 1, item_size));
}

void *memory_resize(void *block, size_t count, size_t item_size)
{
    const bool overflows = count > SIZE_MAX / item_size;
    return checked(overflows ? NULL : realloc(block, (count ? count : 1) * item_size));
}

void *memory_grow(void *block, size_t count, size_t item_size)
{
    const bool is_full = (count & (count - 1)) == 0; /* the capacity is a power of two */
    return is_full ? memory_resize(block, count ? 2 * count : 1, item_size) : block;
}

char *memory_string(const char *source, size_t length)
{
    return memcpy(memory_zeroed(length + 1, 1), source, length);
}
