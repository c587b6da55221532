/* Looks for one mistyped entry: each in turn is given the value that meets a failed condition, and
 * the table is examined again. */
#ifndef REPAIR_H
#define REPAIR_H

#include "order/examine.h"

enum { MOST_REPAIRS = 3 };

typedef struct repair {
    const block *block;
    slong index;
    text value;
    long order; /* after the change */
} repair;

typedef struct repairs {
    long score; /* that all of them reach */
    int count;
    repair found[MOST_REPAIRS];
} repairs;

/* The sum of the orders, by which readings and repairs are ranked. */
long findings_score(const findings *self);

/* Keeps the changes that score highest, and at least `best->score`. True if it finds the first or
 * a better one. `wanted` is an order that the table is said to have, or 0. */
bool repairs_search(repairs *best, sheet *table, const findings *before, long wanted);
void repairs_clear(repairs *self);

#endif
