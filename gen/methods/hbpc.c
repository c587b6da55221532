/* Schütz, Seal and Zeifang, "Parallel-in-time high-order multiderivative IMEX solvers",
 * Algorithms 1 and 2. */
#include "methods/collocation.h"
#include "methods/stabiliser.h"

static bool derive(tableau *method, request *wanted, failure *why)
{
    long sweeps = wanted->order - 1;
    int variant = VARIANT_STAR;
    if (!request_count(&sweeps, wanted, "sweeps", 0, MOST_SWEEPS, why) ||
        !request_choice(&variant, wanted, "variant", sweep_variant_names, why) ||
        !collocation_derive_request(method, wanted, why))
        return false;
    return collocation_add_sweeps(method, wanted, sweeps, (sweep_variant)variant, why);
}

const family hbpc_family = {
    .name = "hbpc",
    .summary = "Hermite-Birkhoff predictor-corrector, pipelined over threads",
    .most_order = COLLOCATION_MOST_ORDER,
    .options = {{"derivatives", DERIVATIVES_HELP},
                {"nodes", NODES_HELP},
                {"sweeps", "order - 1, or 0 to 10000"},
                {"variant", "star, pipelined, serial or low"},
                {"stabiliser", STABILISER_HELP}},
    .derive = derive,
};
