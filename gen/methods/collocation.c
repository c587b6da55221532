#include "methods/collocation.h"

#include "methods/nodes.h"

#include <string.h>

/* The sum of |b1| above which rounding in the weights costs three digits. */
enum { LARGE_WEIGHTS = 1000 };

/* The polynomial whose derivative of order k is 1 at `node`, and whose other interpolation data
 * vanish: rest(x) (x - node)^k / k! times the Taylor polynomial of 1 / rest there, where `rest` is
 * the node polynomial without that node. Gives one for each k. */
static void basis_polynomials(fmpq_poly_struct *basis, const fmpq_poly_t all_nodes,
                              const fmpq_t node, slong derivatives)
{
    fmpq_poly_t rest, series;
    fmpq_poly_init(rest);
    fmpq_poly_init(series);
    nodes_expand_rest(rest, series, all_nodes, node, derivatives);
    for (slong k = 0; k < derivatives; k++) {
        fmpq_poly_mul(&basis[k], rest, series);
        fmpq_poly_shift_left(series, series, 1);
        fmpq_poly_truncate(series, derivatives);
        fmpq_poly_scalar_div_si(series, series, k + 1);
    }
    fmpq_poly_clear(rest);
    fmpq_poly_clear(series);
}

/* Integrates a polynomial in x - origin from 0 to the node of each row of `stages`, and to 1. */
static void fill_column(const matrix *stages, const matrix *weights, slong j, fmpq_poly_t integrand,
                        const fmpq_mat_t nodes)
{
    const fmpq *origin = fmpq_mat_entry(nodes, 0, j);
    fmpq_t x, at_zero, value;
    fmpq_init(x);
    fmpq_init(at_zero);
    fmpq_init(value);
    fmpq_poly_integral(integrand, integrand);
    fmpq_neg(x, origin);
    fmpq_poly_evaluate_fmpq(at_zero, integrand, x);
    for (slong l = 0; l <= stages->rows; l++) {
        if (l < stages->rows)
            fmpq_set(x, fmpq_mat_entry(nodes, 0, l));
        else
            fmpq_one(x);
        fmpq_sub(x, x, origin);
        fmpq_poly_evaluate_fmpq(value, integrand, x);
        fmpq_sub(value, value, at_zero);
        fmpq_poly_set_fmpq(
            l < stages->rows ? matrix_entry(stages, l, j) : matrix_entry(weights, 0, j), value);
    }
    fmpq_clear(x);
    fmpq_clear(at_zero);
    fmpq_clear(value);
}

/* The rule gains an order for each power of x that the node polynomial is orthogonal to. */
static long quadrature_order(const fmpq_poly_t all_nodes)
{
    fmpq_poly_t integral;
    fmpq_t value, one;
    fmpq_poly_init(integral);
    fmpq_init(value);
    fmpq_init(one);
    fmpq_one(one);
    slong gain = -1;
    do {
        fmpq_poly_shift_left(integral, all_nodes, ++gain);
        fmpq_poly_integral(integral, integral);
        fmpq_poly_evaluate_fmpq(value, integral, one);
    } while (fmpq_is_zero(value));
    fmpq_poly_clear(integral);
    fmpq_clear(value);
    fmpq_clear(one);
    return fmpq_poly_degree(all_nodes) + gain;
}

static void warn(tableau *method, const fmpq_mat_t nodes)
{
    const slong count = fmpq_mat_ncols(nodes);
    nodes_warn_if_outside(method);
    fmpq_t weight;
    fmpq_init(weight);
    double total = 0;
    for (slong j = 0; j < count; j++) {
        fmpq_poly_get_coeff_fmpq(weight, matrix_entry(tableau_block(method, "b", 1), 0, j), 0);
        fmpq_abs(weight, weight);
        total += fmpq_get_d(weight);
    }
    fmpq_clear(weight);
    if (total > LARGE_WEIGHTS)
        text_format(&method->warnings,
                    "the weights' magnitudes add up to %.1e and magnify rounding "
                    "as much; use fewer nodes and more derivatives\n",
                    total);
}

/* B_d(l, j) is the integral from 0 to c_l of the basis polynomial for derivative d - 1 at c_j
 * (Schütz, Seal and Zeifang, section 2). Returns the order of the final weights. */
static long fill_rule(const tableau *method, const char *stages, const char *weights,
                      const fmpq_mat_t nodes, const slong *counts)
{
    const matrix none = {0};
    fmpq_poly_t all_nodes;
    matrix basis;
    fmpq_poly_init(all_nodes);
    matrix_init(&basis, 1, tableau_derivatives(method));
    nodes_polynomial(all_nodes, nodes, counts);
    for (slong j = 0; j < fmpq_mat_ncols(nodes); j++) {
        if (counts[j] > 0)
            basis_polynomials(basis.entries, all_nodes, fmpq_mat_entry(nodes, 0, j), counts[j]);
        for (slong d = 1; d <= counts[j]; d++)
            fill_column(stages ? tableau_block(method, stages, d) : &none,
                        tableau_block(method, weights, d), j, &basis.entries[d - 1], nodes);
    }
    const long order = quadrature_order(all_nodes);
    fmpq_poly_clear(all_nodes);
    matrix_clear(&basis);
    return order;
}

/* The rule with one derivative fewer at the first node where that lowers the order; at some it
 * would by symmetry be the same rule. */
static void fill_embedded(const tableau *method, const fmpq_mat_t nodes, const slong *counts)
{
    slong fewer[COLLOCATION_MOST_ORDER], chosen = -1;
    fmpq_poly_t all_nodes;
    fmpq_poly_init(all_nodes);
    do {
        memcpy(fewer, counts, (size_t)fmpq_mat_ncols(nodes) * sizeof *fewer);
        fewer[++chosen]--;
        if (fewer[chosen] >= 0)
            nodes_polynomial(all_nodes, nodes, fewer);
    } while (fewer[chosen] < 0 || (quadrature_order(all_nodes) > fmpq_poly_degree(all_nodes) &&
                                   chosen + 1 < fmpq_mat_ncols(nodes)));
    fmpq_poly_clear(all_nodes);
    fill_rule(method, NULL, "bhat", nodes, fewer);
}

void collocation_derive(tableau *method, const fmpq_mat_t nodes, const slong *counts)
{
    const slong count = fmpq_mat_ncols(nodes), derivatives = counts[count - 1];
    nodes_store(method, nodes);
    for (slong d = 1; d <= derivatives; d++)
        tableau_add_matrix(method, "B", d, count, count);
    for (slong d = 0; d < 2 * derivatives; d++)
        tableau_add_vector(method, d < derivatives ? "b" : "bhat", d % derivatives + 1, count);
    method->shape = SHAPE_MULTIDERIVATIVE;
    method->order = fill_rule(method, "B", "b", nodes, counts);
    fill_embedded(method, nodes, counts);
    warn(method, nodes);
}

void collocation_read_counts(slong *counts, const tableau *method)
{
    const slong stages = tableau_stages(method), derivatives = tableau_derivatives(method);
    for (slong j = 0; j < stages; j++) {
        counts[j] = fmpq_poly_is_zero(&tableau_block(method, "c", 0)->entries[j]) ? 0 : derivatives;
        for (slong d = counts[j] + 1; d <= derivatives; d++)
            for (slong l = 0; l <= stages; l++)
                if (!fmpq_poly_is_zero(matrix_entry(
                        tableau_block(method, l < stages ? "B" : "b", d), l % stages, j)))
                    counts[j] = d;
    }
}

void collocation_replace_embedded(tableau *method, const slong *counts)
{
    fmpq_mat_t nodes;
    nodes_init_from(nodes, method);
    for (slong d = 1; d <= tableau_derivatives(method); d++) {
        const block *given = tableau_find(method, "bhat", d);
        for (slong j = 0; given && j < given->values.columns; j++)
            fmpq_poly_zero(&given->values.entries[j]);
        if (!given)
            tableau_add_vector(method, "bhat", d, fmpq_mat_ncols(nodes));
    }
    fill_embedded(method, nodes, counts);
    fmpq_mat_clear(nodes);
}
