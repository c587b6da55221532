#ifndef CACHE_PRUNE_H
#define CACHE_PRUNE_H

/* Removes the entries that have long been unused or exceed the cache's size, and the scratch
 * folders of runs that were killed. Whatever else is in the folder stays. */
void cache_prune(const char *folder);

#endif
