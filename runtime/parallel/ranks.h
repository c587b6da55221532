/* Keeps ranks in step: whatever decides the next call must be the same on all. Each function takes
 * NULL for no ranks. */
#ifndef IMEX_RANKS_H
#define IMEX_RANKS_H

#include "parallel/exchange.h"
#include "vector.h"
#include "worker.h"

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

/* Of a vector that may be distributed as the state is. */
static inline imex_real imex_largest(const imex_worker *worker, const imex_real *x, size_t n)
{
    return imex_across_max(worker->space, vector_largest(x, n));
}

/* Gives every rank the same status and message: that of the failure with the lowest `turn`. */
imex_status imex_agree_on_first(imex_worker *worker, const imex_ranks *ranks, imex_status status,
                                long turn);

/* A failure that ends the run comes before one that a shorter step may mend. */
static inline imex_status imex_agree(imex_worker *worker, const imex_ranks *ranks,
                                     imex_status status)
{
    return ranks ? imex_agree_on_first(worker, ranks, status, imex_is_recoverable(status)) : status;
}

/* Over problem.ranks and then options.ranks. */
imex_status imex_agree_everywhere(imex_worker *worker, const imex_setup *setup, imex_status status);

/* Fails unless all ranks were given the same times and steps, without which they would hang. */
imex_status imex_require_same_run(imex_worker *worker, imex_real t0, imex_real t1);

#endif
