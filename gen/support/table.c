#include "support/table.h"

#include "support/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct table_entry {
    char *key;
    size_t length;
    int value;
} entry;

static entry *place_of(const table *self, const void *key, size_t length)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325); /* FNV-1a */
    for (size_t k = 0; k < length; k++)
        hash = (hash ^ ((const unsigned char *)key)[k]) * UINT64_C(0x100000001b3);
    for (size_t place = (size_t)(hash ^ hash >> 32);; place++) {
        entry *found = &self->entries[place & (self->capacity - 1)];
        if (!found->key || (found->length == length && memcmp(found->key, key, length) == 0))
            return found;
    }
}

int table_find(const table *self, const void *key, size_t length)
{
    const entry *found = self->capacity ? place_of(self, key, length) : NULL;
    return found && found->key ? found->value : -1;
}

static void grow(table *self)
{
    const table old = *self;
    self->capacity = old.capacity ? 2 * old.capacity : 64;
    self->entries = memory_zeroed(self->capacity, sizeof(entry));
    for (size_t k = 0; k < old.capacity; k++)
        if (old.entries[k].key)
            *place_of(self, old.entries[k].key, old.entries[k].length) = old.entries[k];
    free(old.entries);
}

void table_set(table *self, const void *key, size_t length, int value)
{
    if (2 * self->count >= self->capacity)
        grow(self);
    entry *found = place_of(self, key, length);
    if (!found->key) {
        *found = (entry){memory_string(key, length), length, value};
        self->count++;
    }
    found->value = value;
}

void table_clear(table *self)
{
    for (size_t k = 0; k < self->capacity; k++)
        free(self->entries[k].key);
    free(self->entries);
    *self = (table){0};
}
