/* What the search for a two-step method varies, and what it maximises. */
#ifndef MERIT_H
#define MERIT_H

#include "stability/two_parts.h"

enum { MOST_DESIGN_ORDER = 6, MOST_FREE = 128 };

/* The entries of `table` that are free; the order conditions give the others. */
typedef struct design_space {
    two_parts table;
    int order, count;
    struct {
        double *entry;
        double least, most;
    } free[MOST_FREE];
} design_space;

/* The table must have the zeros of equation 3.2, and as many stages as its order. */
void design_space_init(design_space *self, const two_parts *start, int order);

/* Sets the free entries and solves for the rest. False if the nodes are too close for that. */
bool design_space_set(design_space *self, const double *values);

/* About the mean stable share, less a penalty for large weights. It is continuous, and counts only
 * the steps that are stable together with all shorter ones. */
double design_merit(const two_parts *table);

#endif
