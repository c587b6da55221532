/* Parallel IMEX DIMSIMs: Roberts, Sarshar and Sandu, "Parallel implicit-explicit general linear
 * methods", section 4. The summary after their equation 22 has B and B-hat swapped. */
#include "methods/dimsim_angle.h"
#include "methods/nodes.h"
#include "methods/parallel_glm.h"

/* The roots, counted upward, that their Table 1 uses. */
static const long paper_roots[] = {0, 1, 1, 2, 2, 3, 4, 4, 5, 5, 6};

enum { LAST_PAPER_ORDER = 10 };

/* lambda^(s+1-m) L^(m)((s + 1) / lambda), a polynomial in lambda, for the Laguerre polynomial L
 * of degree s + 1. */
static void scaled_laguerre(fmpq_poly_t result, slong s, slong m)
{
    fmpq_t coefficient;
    fmpz_t factor;
    fmpq_init(coefficient);
    fmpz_init(factor);
    fmpq_poly_zero(result);
    for (slong i = m; i <= s + 1; i++) { /* the term binomial(s+1, i) (-x)^i / i! of L */
        rational_inverse_factorial(coefficient, i - m);
        fmpz_bin_uiui(factor, (ulong)s + 1, (ulong)i);
        fmpq_mul_fmpz(coefficient, coefficient, factor);
        fmpz_set_si(factor, s + 1);
        fmpz_pow_ui(factor, factor, (ulong)(i - m));
        fmpq_mul_fmpz(coefficient, coefficient, factor);
        fmpq_mul_si(coefficient, coefficient, i % 2 ? -1 : 1);
        fmpq_poly_set_coeff_fmpq(result, s + 1 - i, coefficient);
    }
    fmpq_clear(coefficient);
    fmpz_clear(factor);
}

/* Equation 22a. Schur proved that L' is irreducible. */
static void init_minimal_polynomial(fmpz_poly_t minimal, slong s)
{
    fmpq_poly_t condition;
    fmpq_poly_init(condition);
    fmpz_poly_init(minimal);
    scaled_laguerre(condition, s, 1);
    fmpq_poly_get_numerator(minimal, condition);
    fmpz_poly_primitive_part(minimal, minimal);
    fmpq_poly_clear(condition);
}

/* V-bar has one nonzero row (equation 22b). */
static void init_v_bar(matrix *v, slong s, const field *in)
{
    matrix_init(v, s, s);
    for (slong i = 1; i <= s; i++) {
        number *entry = matrix_entry(v, 0, i - 1);
        scaled_laguerre(entry, s, s - i + 2);
        fmpq_poly_scalar_mul_si(entry, entry, (s % 2 ? 1 : -1) * (s - i + 2));
        fmpq_poly_scalar_div_si(entry, entry, s + 1);
        fmpq_poly_rem(entry, entry, in->minimal);
    }
}

/* T(i, k) = P^(s-k)(c_i), with P the node polynomial over s! (Theorem 4.1). */
static void init_basis(fmpq_mat_t basis, const fmpq_mat_t nodes)
{
    const slong s = fmpq_mat_ncols(nodes);
    fmpq_poly_t derivative;
    fmpq_poly_init(derivative);
    fmpq_mat_init(basis, s, s);
    nodes_polynomial(derivative, nodes, NULL); /* the factor 1 / s! cancels in T X T^-1 */
    for (slong k = s - 1; k >= 0; k--) {
        fmpq_poly_derivative(derivative, derivative);
        for (slong i = 0; i < s; i++)
            fmpq_poly_evaluate_fmpq(fmpq_mat_entry(basis, i, k), derivative,
                                    fmpq_mat_entry(nodes, 0, i));
    }
    fmpq_poly_clear(derivative);
}

/* In the basis T, B = E-hat - V-bar K^T and B-hat = B + lambda (V-bar - E) (equation 21b). */
static void derive_matrices(tableau *method, const fmpq_mat_t nodes)
{
    const slong s = fmpq_mat_ncols(nodes);
    fmpq_poly_t lambda;
    fmpq_mat_t basis;
    matrix v, explicit, implicit;
    fmpq_poly_init(lambda);
    number_set_lambda(lambda, &method->field);
    init_basis(basis, nodes);
    init_v_bar(&v, s, &method->field);
    glm_init_factorials(&explicit, s, 1);
    for (slong j = 0; j + 1 < s; j++)
        fmpq_poly_sub(&explicit.entries[j], &explicit.entries[j], &v.entries[j + 1]);
    glm_init_factorials(&implicit, s, 0);
    matrix_subtract(&implicit, &v, &implicit);
    matrix_scale(&implicit, lambda, &method->field);
    matrix_add(&implicit, &implicit, &explicit);
    glm_store(method, nodes, lambda, basis, &explicit, &implicit, &v);
    matrix_clear(&v);
    matrix_clear(&explicit);
    matrix_clear(&implicit);
    fmpq_mat_clear(basis);
    fmpq_poly_clear(lambda);
}

static void warn_if_not_a_stable(tableau *method, const fmpz_poly_t minimal, long root, long widest)
{
    const double shortfall = dimsim_shortfall(minimal, root);
    if (shortfall == 0)
        return;
    widest = widest ? widest : dimsim_widest_root(minimal);
    text_format(&method->warnings,
                "root %ld is not A-stable: its stability angle is about %.2g "
                "degrees short of 90; ",
                root, shortfall);
    if (widest == root)
        text_add(&method->warnings, "no other root does better\n");
    else
        text_format(&method->warnings, "root=%ld has the widest\n", widest);
}

static bool derive(tableau *method, request *wanted, failure *why)
{
    const slong s = wanted->order;
    fmpq_mat_t nodes;
    fmpz_poly_t minimal;
    init_minimal_polynomial(minimal, s);
    bool ok = glm_read_nodes(nodes, wanted, why);
    const long widest = ok && s > LAST_PAPER_ORDER ? dimsim_widest_root(minimal) : 0;
    long root = s > LAST_PAPER_ORDER ? widest : paper_roots[s];
    ok = ok && request_count(&root, wanted, "root", 1, s, why) &&
         glm_read_ending(method, wanted, nodes, ENDING_STAGE, why);
    if (ok) {
        field_set_root(&method->field, minimal, root - 1);
        derive_matrices(method, nodes);
        warn_if_not_a_stable(method, minimal, root, widest);
    }
    fmpz_poly_clear(minimal);
    fmpq_mat_clear(nodes);
    return ok;
}

const family dimsim_family = {
    .name = "dimsim",
    .summary = "parallel IMEX DIMSIM; needs no time derivatives",
    .most_order = GLM_MOST_ORDER,
    .options = {{"nodes", GLM_NODES_HELP},
                {"root", "the paper's, or above order 10 the most stable; or 1 to the order"},
                {"ending", "stage or update"}},
    .derive = derive,
};
