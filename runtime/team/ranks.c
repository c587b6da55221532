#include "team/ranks.h"

void imex_ranks_largest(const imex_ranks *ranks, imex_real *values, int count)
{
    for (int k = 0; k < count && ranks; k++)
        values[k] =
            values[k] == values[k] ? values[k] : INFINITY; // NOLINT(misc-redundant-expression)
    if (ranks)
        ranks->reduce(ranks, values, count, IMEX_LARGEST);
}

imex_status imex_agree_on_first(imex_fault *fault, const imex_ranks *ranks, imex_status status,
                                long turn)
{
    if (!ranks)
        return status;
    imex_real votes[] = {status ? -(imex_real)(turn * ranks->count + ranks->rank) : -INFINITY,
                         !status};
    ranks->reduce(ranks, votes, 2, IMEX_LARGEST);
    if (!real_is_finite(votes[0]))
        return IMEX_OK;
    const int root = (int)((long)-votes[0] % ranks->count);
    fault->status = status;
    ranks->broadcast(ranks, fault, sizeof *fault, root);
    return votes[1] > 0 ? imex_fail(fault, fault->status, "rank %d: %.290s", root, fault->message)
                        : fault->status;
}
