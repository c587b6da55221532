/* Parallel ensemble IMEX Euler: Roberts, Sarshar and Sandu, "Parallel implicit-explicit general
 * linear methods", section 5. */
#include "methods/nodes.h"
#include "methods/parallel_glm.h"

/* C(i, k) = c_i^k / k! (equation 6). */
static void init_scaled_vandermonde(fmpq_mat_t vandermonde, const fmpq_mat_t nodes)
{
    const slong count = fmpq_mat_ncols(nodes);
    fmpq_t weight;
    fmpq_init(weight);
    fmpq_mat_init(vandermonde, count, count);
    for (slong i = 0; i < count; i++)
        for (slong k = 0; k < count; k++) {
            fmpq *entry = fmpq_mat_entry(vandermonde, i, k);
            rational_inverse_factorial(weight, k);
            fmpq_pow_si(entry, fmpq_mat_entry(nodes, 0, i), k);
            fmpq_mul(entry, entry, weight);
        }
    fmpq_clear(weight);
}

/* B = C F C^-1 and B-hat = C F (I - lambda K) C^-1, with F = phi_1(K) (equation 23b).
 * Since F K = E - I, the latter is C (F - lambda E + lambda I) C^-1. */
static void derive_matrices(tableau *method, const fmpq_mat_t nodes, const number *lambda)
{
    const slong count = fmpq_mat_ncols(nodes);
    fmpq_mat_t vandermonde;
    matrix phi1, implicit, identity;
    init_scaled_vandermonde(vandermonde, nodes);
    glm_init_factorials(&phi1, count, 1);
    for (slong i = 1; i < count; i++)
        fmpq_poly_zero(matrix_entry(&phi1, i, i - 1));
    matrix_init_identity(&identity, count);
    glm_init_factorials(&implicit, count, 0);
    matrix_subtract(&implicit, &identity, &implicit);
    matrix_scale(&implicit, lambda, &method->field);
    matrix_add(&implicit, &implicit, &phi1);
    glm_store(method, nodes, lambda, vandermonde, &phi1, &implicit, &identity);
    fmpq_mat_clear(vandermonde);
    matrix_clear(&phi1);
    matrix_clear(&implicit);
    matrix_clear(&identity);
}

static bool read_lambda(number *lambda, tableau *method, request *wanted, failure *why)
{
    const char *word = request_value(wanted, "lambda");
    fmpq_t value;
    fmpq_init(value);
    const bool ok = read_small_rational(value, word ? word : "1", "lambda", why);
    fmpq_poly_set_fmpq(lambda, value);
    if (ok && !fmpq_is_one(value)) {
        text exact = {0};
        rational_write(&exact, value);
        request_note(wanted, "lambda", text_string(&exact));
        text_clear(&exact);
    }
    /* The eigenvalues are those of the theta method (section 5.1). */
    fmpq_mul_2exp(value, value, 1);
    if (fmpq_cmp_si(value, 1) < 0)
        text_add(&method->warnings, "with lambda below 1/2 it is unstable on stiff problems; "
                                    "lambda=1 is L-stable\n");
    fmpq_clear(value);
    return ok;
}

static bool derive(tableau *method, request *wanted, failure *why)
{
    fmpq_mat_t nodes;
    fmpq_poly_t lambda;
    fmpq_poly_init(lambda);
    const bool ok = glm_read_nodes(nodes, wanted, why) &&
                    read_lambda(lambda, method, wanted, why) &&
                    glm_read_ending(method, wanted, nodes, ENDING_UPDATE, why);
    if (ok)
        derive_matrices(method, nodes, lambda);
    fmpq_poly_clear(lambda);
    fmpq_mat_clear(nodes);
    return ok;
}

const family ensemble_family = {
    .name = "ensemble",
    .summary = "parallel ensemble IMEX Euler; needs no time derivatives",
    .most_order = GLM_MOST_ORDER,
    .options = {{"nodes", GLM_NODES_HELP},
                {"lambda", "1, or any rational"},
                {"ending", "update or stage"}},
    .derive = derive,
};
