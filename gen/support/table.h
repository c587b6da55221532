/* A hash table from byte strings to numbers. `table t = {0}` is empty. */
#ifndef TABLE_H
#define TABLE_H

#include <stddef.h>

typedef struct table {
    struct table_entry *entries;
    size_t count, capacity;
} table;

/* The number, or -1. */
int table_find(const table *self, const void *key, size_t length);

/* Copies the key if it is new. */
void table_set(table *self, const void *key, size_t length, int value);
void table_clear(table *self);

#endif
