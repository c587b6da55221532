/* Keeps ranks in step: whatever decides the next call must be the same on all. Each function takes
 * NULL for no ranks. */
#ifndef IMEX_RANKS_H
#define IMEX_RANKS_H

#include "base/fault.h"
#include "base/vector.h"
#include "team/exchange.h"

/* Between meetings of all ranks or partitions, which a failure has to wait for. */
enum { IMEX_STEPS_APART = 128 };

/* A NaN counts as infinite. */
void imex_ranks_largest(const imex_ranks *ranks, imex_real *values, int count);

static inline imex_real imex_across_max(const imex_ranks *ranks, imex_real x)
{
    if (ranks)
        imex_ranks_largest(ranks, &x, 1);
    return x;
}

static inline imex_real imex_across_sum(const imex_ranks *ranks, imex_real x)
{
    if (ranks)
        ranks->reduce(ranks, &x, 1, IMEX_TOTAL);
    return x;
}

/* Gives every rank the same status and message: that of the failure with the lowest `turn`,
 * unless the transport itself has failed. */
imex_status imex_agree_on_first(imex_fault *fault, const imex_ranks *ranks, imex_status status,
                                long turn);

/* A failure that ends the run comes before one that a shorter step may mend. */
static inline imex_status imex_agree(imex_fault *fault, const imex_ranks *ranks, imex_status status)
{
    return ranks ? imex_agree_on_first(fault, ranks, status, imex_is_recoverable(status)) : status;
}

#endif
