/* Which entries that a use of an array can reach are the state's own, and which boundary statement
 * gives each of the others. */
#ifndef REGIONS_H
#define REGIONS_H

#include "model/model.h"

/* Holds any index. */
#define EVERYWHERE ((interval){-4 * MOST_INDEX, 4 * MOST_INDEX})

typedef struct box {
    interval sides[MOST_DIMENSIONS];
} box;

typedef struct region {
    const statement *boundary; /* NULL for the state's own entries */
    box entries;
} region;

typedef struct regions {
    region *items;
    size_t count;
} regions;

void regions_add(regions *self, region added);

typedef struct cover_fault {
    const statement *overlapping; /* gives what an earlier boundary gives too; if NULL, then: */
    int dimension;                /* this index */
    long index;                   /* reaches this value, which no boundary gives */
} cover_fault;

/* Appends regions that hold each entry of `reached` exactly once; after a fault, those found so
 * far. With `may_wrap`, a periodic index never leaves the state. */
bool regions_cover(regions *cover, cover_fault *fault, const model_state *state,
                   const regions *boundaries, box reached, bool may_wrap);

#endif
