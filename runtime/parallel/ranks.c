#include "parallel/ranks.h"

#include <stdio.h>

void imex_ranks_largest(const imex_ranks *ranks, imex_real *values, int count)
{
    for (int k = 0; k < count && ranks; k++)
        values[k] =
            values[k] == values[k] ? values[k] : INFINITY; // NOLINT(misc-redundant-expression)
    if (ranks)
        ranks->reduce(ranks, values, count, IMEX_LARGEST);
}

imex_status imex_agree_on_first(imex_worker *worker, const imex_ranks *ranks, imex_status status,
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
    struct {
        imex_status status;
        char message[IMEX_MESSAGE_SIZE];
    } cause = {.status = status};
    memcpy(cause.message, worker->message, sizeof cause.message);
    ranks->broadcast(ranks, &cause, sizeof cause, root);
    if (votes[1] > 0)
        return imex_fail(worker, cause.status, "rank %d: %.290s", root, cause.message);
    return imex_fail(worker, cause.status, "%s", cause.message);
}

imex_status imex_agree_everywhere(imex_worker *worker, const imex_setup *setup, imex_status status)
{
    return imex_agree(worker, setup->options.ranks,
                      imex_agree(worker, setup->problem.ranks, status));
}

imex_status imex_require_same_run(imex_worker *worker, imex_real t0, imex_real t1)
{
    enum { FACTS = 11 };
    const imex_setup *setup = worker->setup;
    const imex_options *options = &setup->options;
    imex_real facts[2 * FACTS] = {t0,
                                  t1,
                                  (imex_real)options->steps,
                                  options->step_size,
                                  options->rtol,
                                  options->first_step_size,
                                  options->min_step_size,
                                  options->max_step_size,
                                  (imex_real)options->max_steps,
                                  options->newton_tolerance,
                                  setup->method->order};
    if (!setup->problem.ranks && !options->ranks)
        return IMEX_OK;
    for (int k = 0; k < FACTS; k++)
        facts[FACTS + k] = -facts[k];
    imex_ranks_largest(setup->problem.ranks, facts, 2 * FACTS);
    imex_ranks_largest(options->ranks, facts, 2 * FACTS);
    for (int k = 0; k < FACTS; k++)
        if (facts[k] != -facts[FACTS + k])
            return imex_fail(
                worker, IMEX_BAD_ARGUMENT,
                "the ranks differ in the method, the interval, the steps or the tolerance");
    return IMEX_OK;
}
