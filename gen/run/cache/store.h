/* The cache's folder and its entries. What is in it is run, so nobody else may be able to write it.
 * An entry is a library followed by its own hash. */
#ifndef CACHE_STORE_H
#define CACHE_STORE_H

#include "support/text.h"

#define CACHE_ENDING ".so"

/* Creates it if necessary. The failure says why there is none, and what would work. */
bool cache_find_folder(text *folder, failure *why);

/* True if the entry is the user's own and whole. It then counts as used today. */
bool cache_check_entry(const char *entry);

/* Moves a library there from the same file system, so runs that race each see a whole one. If that
 * fails, the next run compiles again. */
void cache_keep(const char *entry, const char *library);

#endif
