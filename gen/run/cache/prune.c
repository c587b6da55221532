#include "run/cache/prune.h"

#include "run/cache/hash.h"
#include "run/cache/store.h"
#include "run/scratch.h"
#include "support/memory.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    DAY = 24 * 60 * 60, /* no compiler is still at work after one */
    LONGEST_UNUSED = 30 * DAY,
    MOST_BYTES = 256 << 20
};

typedef struct entry {
    text path;
    time_t used;
    off_t size;
} entry;

typedef struct entry_list {
    entry *items;
    size_t count;
} entry_list;

static bool is_entry_name(const char *name)
{
    return strspn(name, "0123456789abcdef") == HASH_DIGITS &&
           strcmp(name + HASH_DIGITS, CACHE_ENDING) == 0;
}

static void list_or_remove(entry_list *entries, const char *folder, const char *name)
{
    text path = {0};
    struct stat status;
    text_format(&path, "%s/%s", folder, name);
    const bool is_own = lstat(path.bytes, &status) == 0 && status.st_uid == geteuid();
    if (is_own && S_ISREG(status.st_mode) && is_entry_name(name)) {
        entries->items = memory_grow(entries->items, entries->count, sizeof *entries->items);
        entries->items[entries->count++] = (entry){path, status.st_mtime, status.st_size};
        return;
    }
    if (is_own && S_ISDIR(status.st_mode) && scratch_is_name(name) &&
        difftime(time(NULL), status.st_mtime) > DAY)
        scratch_remove(path.bytes);
    text_clear(&path);
}

static int latest_first(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    return (a->used < b->used) - (a->used > b->used);
}

void cache_prune(const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    entry_list entries = {0};
    for (const struct dirent *each; (each = readdir(listing));)
        list_or_remove(&entries, folder, each->d_name);
    closedir(listing);
    if (entries.count)
        qsort(entries.items, entries.count, sizeof *entries.items, latest_first);
    off_t total = 0;
    for (size_t k = 0; k < entries.count; k++) {
        entry *each = &entries.items[k];
        total += each->size;
        if (total > MOST_BYTES || difftime(time(NULL), each->used) > LONGEST_UNUSED)
            unlink(each->path.bytes);
        text_clear(&each->path);
    }
    free(entries.items);
}
