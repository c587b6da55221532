/* What `imextab stability` measures and draws of a method's regions. */
#ifndef REGIONS_H
#define REGIONS_H

#include "stability/figure.h"
#include "stability/stability.h"
#include "stability/two_parts.h"

enum { MOST_SECTORS = 3 };

typedef struct constrained {
    double degrees;
    double area, real_extent;
} constrained;

typedef struct regions {
    double real_extent; /* of the whole method, or of a pair's explicit part */
    int count;          /* 0 unless it is a pair whose implicit part has a stable sector */
    constrained sectors[MOST_SECTORS];
    bool has_shares; /* of a two-step method on two partitions */
    double shares[KAPPAS];
} regions;

/* `drawing` may be NULL. */
void regions_measure(regions *result, figure *drawing, const tableau *method,
                     const stability *found);

bool method_is_imex(const tableau *method);

#endif
