/* Allocation for the command-line tools, which end with a message when memory runs out. */
#ifndef MEMORY_H
#define MEMORY_H

#include <stddef.h>

void *memory_zeroed(size_t count, size_t item_size);
void *memory_resize(void *block, size_t count, size_t item_size);
/* Makes room for item `count` of an array that has only ever grown through this. */
void *memory_grow(void *block, size_t count, size_t item_size);
char *memory_string(const char *source, size_t length);

#endif
