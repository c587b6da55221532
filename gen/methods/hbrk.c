/* Schütz, Seal and Zeifang, "Parallel-in-time high-order multiderivative IMEX solvers",
 * Definition 1 and Example 1. */
#include "methods/collocation.h"

static bool derive(tableau *method, request *wanted, failure *why)
{
    collocation_warn_of_order(method, wanted->order);
    return collocation_derive_request(method, wanted, why);
}

const family hbrk_family = {
    .name = "hbrk",
    .summary = "Hermite-Birkhoff collocation, fully coupled",
    .most_order = COLLOCATION_MOST_ORDER,
    .options = {{"derivatives", DERIVATIVES_HELP}, {"nodes", NODES_HELP}},
    .derive = derive,
};
