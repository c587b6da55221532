/* From the options of the collocation families to a rule and its sweeps. */
#include "methods/collocation.h"

#include "methods/nodes.h"
#include "methods/stabiliser.h"
#include "methods/sweep_growth.h"

#include <string.h>

/* Above it, the eigenvectors that split the Newton system are too ill-conditioned for doubles. */
enum { LAST_SOLVABLE_ORDER = 32 };

void collocation_warn_of_order(tableau *method, long order)
{
    if (order > LAST_SOLVABLE_ORDER)
        text_format(&method->warnings,
                    "above order %d Newton's iteration may fail in doubles, at any step size; use "
                    "a lower order, or quad\n",
                    LAST_SOLVABLE_ORDER);
}

static bool refuse_order(const request *wanted, long derivatives, failure *why)
{
    const char *name = wanted->family->name;
    const long below = wanted->order - wanted->order % derivatives, above = below + derivatives;
    text option = {0}, advice = {0};
    if (request_value(wanted, "derivatives"))
        text_format(&option, ":derivatives=%ld", derivatives);
    if (below > 0)
        text_format(&advice, "%s%ld%s", name, below, text_string(&option));
    if (above <= wanted->family->most_order)
        text_format(&advice, "%s%s%ld%s", below > 0 ? " or " : "", name, above,
                    text_string(&option));
    fail_input(why, "the order must be a multiple of the number of derivatives (%ld); try %s",
               derivatives, text_string(&advice));
    text_clear(&option);
    text_clear(&advice);
    return false;
}

bool collocation_derive_request(tableau *method, request *wanted, failure *why)
{
    long derivatives = 2;
    if (!request_count(&derivatives, wanted, "derivatives", 1, COLLOCATION_MOST_ORDER, why))
        return false;
    const char *list = request_value(wanted, "nodes");
    if (list && strcmp(list, "equispaced") == 0)
        list = NULL;
    if (list && !strpbrk(list, "0123456789"))
        return fail_input(why, "nodes must be " NODES_HELP ", not '%.40s'", list);
    const long count = list ? nodes_count(list) : wanted->order / derivatives;
    if (list && count * derivatives != wanted->order)
        return fail_input(why,
                          "the order must be nodes x derivatives, here %ld x %ld; write %s%ld, "
                          "or change nodes= or derivatives=",
                          count, derivatives, wanted->family->name, count * derivatives);
    if (wanted->order % derivatives != 0)
        return refuse_order(wanted, derivatives, why);

    fmpq_mat_t nodes;
    fmpq_mat_init(nodes, 1, count);
    nodes_equispaced(nodes);
    const bool ok = !list || nodes_read(nodes, wanted, list, why);
    slong counts[COLLOCATION_MOST_ORDER];
    for (slong j = 0; j < COLLOCATION_MOST_ORDER; j++)
        counts[j] = derivatives;
    if (ok)
        collocation_derive(method, nodes, counts);
    fmpq_mat_clear(nodes);
    return ok;
}

/* The predictor's order is the number of derivatives. Each sweep adds one, but for the last of
 * `pipelined` (Proposition 1 of Schütz, Seal and Zeifang) and all of `low` (their Remark 11). */
bool collocation_add_sweeps(tableau *method, request *wanted, long sweeps, sweep_variant variant,
                            failure *why)
{
    static const char *const stabilisers[] = {"paper", "tuned", "undamped", NULL};
    int kind = STABILISER_PAPER;
    long gain = sweeps;
    if (variant == VARIANT_LOW)
        gain = 0;
    else if (variant == VARIANT_PIPELINED && sweeps > 0)
        gain = sweeps - 1;
    const long reached = tableau_derivatives(method) + gain;
    method->shape = SHAPE_PREDICTOR_CORRECTOR;
    method->sweeps = sweeps;
    method->variant = variant;
    method->order = reached < method->order ? reached : method->order;
    if (!request_choice(&kind, wanted, "stabiliser", stabilisers, why) ||
        (kind != STABILISER_PAPER && !stabiliser_search(method, (stabiliser_kind)kind, why)))
        return false;
    const double z = sweeps_find_growth(method);
    if (z < 0)
        text_format(&method->warnings,
                    "it is unstable on y' = mu y at h mu = %.2g; use fewer nodes and more "
                    "derivatives, or hbrk\n",
                    z);
    return true;
}
