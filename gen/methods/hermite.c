/* Dittmann, "High-order multiderivative IMEX schemes", Algorithm 2: the serial predictor-corrector
 * on the nodes 0 and 1. */
#include "methods/collocation.h"
#include "methods/nodes.h"
#include "methods/stabiliser.h"

static bool derive(tableau *method, request *wanted, failure *why)
{
    const long order = wanted->order;
    if (order == 1)
        return fail_input(why, "the order must be even; try hermite2");
    if (order % 2 != 0)
        return fail_input(why, "the order must be even; try hermite%ld or hermite%ld", order - 1,
                          order + 1);
    long sweeps = order / 2;
    if (!request_count(&sweeps, wanted, "sweeps", 0, MOST_SWEEPS, why))
        return false;
    fmpq_mat_t nodes;
    fmpq_mat_init(nodes, 1, 2);
    nodes_equispaced(nodes);
    collocation_derive(method, nodes, (const slong[]){order / 2, order / 2});
    fmpq_mat_clear(nodes);
    return collocation_add_sweeps(method, wanted, sweeps, VARIANT_SERIAL, why);
}

const family hermite_family = {
    .name = "hermite",
    .summary = "two-point Hermite IMEX, even orders",
    .most_order = COLLOCATION_MOST_ORDER,
    .options = {{"sweeps", "order / 2, or 0 to 10000"}, {"stabiliser", STABILISER_HELP}},
    .derive = derive,
};
