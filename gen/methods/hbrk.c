/* Schütz, Seal and Zeifang, "Parallel-in-time high-order multiderivative IMEX solvers",
 * Definition 1 and Example 1. */
#include "methods/collocation.h"

/* Above it, the eigenvectors that split the Newton system are too ill-conditioned for doubles. */
enum { LAST_SOLVABLE_ORDER = 32 };

static bool derive(tableau *method, request *wanted, failure *why)
{
    if (wanted->order > LAST_SOLVABLE_ORDER)
        text_format(&method->warnings,
                    "above order %d Newton's iteration may fail in doubles, at any step size; use "
                    "a lower order\n",
                    LAST_SOLVABLE_ORDER);
    return collocation_derive_request(method, wanted, why);
}

const family hbrk_family = {
    .name = "hbrk",
    .summary = "Hermite-Birkhoff collocation, fully coupled",
    .most_order = COLLOCATION_MOST_ORDER,
    .options = {{"derivatives", DERIVATIVES_HELP}, {"nodes", NODES_HELP}},
    .derive = derive,
};
