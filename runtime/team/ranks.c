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
    imex_line *line = ranks->line;
    if (line->fault.status) {
        status = imex_fail_as(fault, &line->fault);
        turn = -1;
    }
    imex_real votes[] = {status ? -(imex_real)((turn + 1) * ranks->count + ranks->rank) : -INFINITY,
                         !status};
    ranks->reduce(ranks, votes, 2, IMEX_LARGEST);
    fault->status = status;
    const bool has_failed = !line->is_cut && real_is_finite(votes[0]);
    const int root = has_failed ? (int)((long)-votes[0] % ranks->count) : 0;
    if (has_failed)
        ranks->broadcast(ranks, fault, sizeof *fault, root);
    if (line->is_cut)
        return imex_fail_as(fault, &line->fault);
    if (has_failed && votes[1] > 0)
        imex_fail(fault, fault->status, "rank %d: %.290s", root, fault->message);
    if (fault->status == IMEX_MPI_FAILED)
        *line = (imex_line){*fault, true};
    return fault->status;
}
