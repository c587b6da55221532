#include "methods/splitting.h"

#include "exact/rounding.h"
#include "methods/nodes.h"

/* Only an exact tie stays undecided at the last precision, and then either neighbour is nearest. */
enum { FIRST_PRECISION = 256, LAST_PRECISION = 1 << 15, NUDGE = 1024 };

typedef struct problem {
    const fmpq_mat_struct *nodes; /* NULL if they are irrational */
    arb_srcptr balls;             /* of such nodes, which are simple and not 0 */
    slong derivatives;
    bool wants_modes;
    fmpq_poly_t node_polynomial;
    fmpz_poly_t characteristic;
} problem;

/* The sum of w^(k)(0) a^k, without the zero roots that a node at 0 brings. */
static void characteristic_polynomial(fmpz_poly_t result, const fmpq_poly_t node_polynomial)
{
    fmpz_t factorial;
    fmpz_init(factorial);
    fmpq_poly_get_numerator(result, node_polynomial);
    slong zeros = 0;
    while (fmpz_is_zero(result->coeffs + zeros))
        zeros++;
    for (slong k = zeros; k < fmpz_poly_length(result); k++) {
        fmpz_fac_ui(factorial, (ulong)k);
        fmpz_mul(result->coeffs + k, result->coeffs + k, factorial);
    }
    fmpz_poly_shift_right(result, result, zeros);
    fmpz_poly_primitive_part(result, result);
    fmpz_clear(factorial);
}

/* Real roots upward; then each complex one, by rising imaginary part, before its conjugate. */
static void find_roots(acb_ptr roots, const fmpz_poly_t polynomial, slong precision)
{
    const slong degree = fmpz_poly_degree(polynomial);
    arb_fmpz_poly_complex_roots(roots, polynomial, 0, precision);
    slong real = 0;
    while (real < degree && acb_is_real(roots + real))
        real++;
    for (slong i = real; i < degree; i += 2)
        for (slong j = i; j > real && arb_gt(acb_imagref(roots + j - 2), acb_imagref(roots + j));
             j -= 2) {
            acb_swap(roots + j - 2, roots + j);
            acb_swap(roots + j - 1, roots + j + 1);
        }
}

/* Fills column q with the Taylor coefficients of the monic u at the nodes. */
static void fill_eigenvector(acb_mat_t vectors, slong q, const acb_t shift, const problem *given,
                             slong precision)
{
    const fmpq_poly_struct *w = given->node_polynomial;
    const slong derivatives = given->derivatives,
                count = given->nodes ? fmpq_mat_ncols(given->nodes) : fmpq_poly_degree(w);
    acb_poly_t u, derivative;
    acb_t scratch;
    acb_poly_init(u);
    acb_poly_init(derivative);
    acb_init(scratch);
    acb_poly_set_fmpq_poly(u, w, precision);
    for (slong k = fmpq_poly_degree(w); k > 0; k--) { /* u = w + a u', from the top */
        acb_mul_si(scratch, u->coeffs + k, k, precision);
        acb_addmul(u->coeffs + k - 1, scratch, shift, precision);
    }
    for (slong k = 0; k < derivatives; k++) {
        for (slong j = 0, row = k; j < count; j++) {
            if (given->nodes)
                acb_set_fmpq(scratch, fmpq_mat_entry(given->nodes, 0, j), precision);
            else
                acb_set_arb(scratch, given->balls + j);
            if (acb_is_zero(scratch))
                continue;
            acb_poly_evaluate(acb_mat_entry(vectors, row, q), u, scratch, precision);
            row += derivatives;
        }
        acb_set_si(scratch, k + 1);
        acb_poly_derivative(derivative, u, precision);
        acb_poly_scalar_div(u, derivative, scratch, precision);
    }
    acb_poly_clear(u);
    acb_poly_clear(derivative);
    acb_clear(scratch);
}

static void keep_mode(splitting *self, slong kept, const acb_mat_t vectors, const acb_mat_t inverse,
                      slong q)
{
    const bool is_real = acb_is_real(acb_mat_entry(self->shifts, 0, kept));
    for (slong i = 0; i < acb_mat_nrows(vectors); i++) {
        acb_mul_2exp_si(acb_mat_entry(self->from_modes, i, kept), acb_mat_entry(vectors, i, q),
                        is_real ? 0 : 1);
        acb_set(acb_mat_entry(self->to_modes, kept, i), acb_mat_entry(inverse, q, i));
        if (is_real)
            arb_zero(acb_imagref(acb_mat_entry(self->to_modes, kept, i)));
    }
}

static bool is_decided(const acb_mat_t balls, slong bits)
{
    mpfr_t rounded;
    mpfr_init2(rounded, bits);
    bool decided = true;
    for (slong i = 0; i < acb_mat_nrows(balls); i++)
        for (slong j = 0; j < acb_mat_ncols(balls) && decided; j++)
            decided = round_ball(rounded, acb_realref(acb_mat_entry(balls, i, j))) &&
                      round_ball(rounded, acb_imagref(acb_mat_entry(balls, i, j)));
    mpfr_clear(rounded);
    return decided;
}

static bool attempt(splitting *self, const problem *given, slong bits, slong precision)
{
    const slong degree = fmpz_poly_degree(given->characteristic);
    const slong size = given->wants_modes ? degree : 0;
    acb_ptr roots = _acb_vec_init(degree + 1);
    acb_mat_t vectors, inverse;
    acb_mat_init(vectors, size, size);
    acb_mat_init(inverse, size, size);
    find_roots(roots, given->characteristic, precision);
    for (slong q = 0; q < size; q++)
        fill_eigenvector(vectors, q, roots + q, given, precision);
    const bool inverted = acb_mat_inv(inverse, vectors, precision);

    self->count = 0;
    for (slong q = 0; q < degree; q++)
        self->count += !arb_is_negative(acb_imagref(roots + q));
    acb_mat_init(self->shifts, 1, self->count);
    acb_mat_init(self->to_modes, self->count, size);
    acb_mat_init(self->from_modes, size, self->count);
    for (slong q = 0, kept = 0; q < degree; q += acb_is_real(roots + q) ? 1 : 2, kept++) {
        acb_set(acb_mat_entry(self->shifts, 0, kept), roots + q);
        keep_mode(self, kept, vectors, inverse, q);
    }
    _acb_vec_clear(roots, degree + 1);
    acb_mat_clear(vectors);
    acb_mat_clear(inverse);
    return inverted && is_decided(self->shifts, bits) && is_decided(self->to_modes, bits) &&
           is_decided(self->from_modes, bits);
}

static void decide(splitting *self, const problem *given, slong bits)
{
    for (slong precision = FIRST_PRECISION;
         !attempt(self, given, bits, precision) && precision < LAST_PRECISION; precision *= 2)
        splitting_clear(self);
}

/* A repeated root has too few eigenvectors. Newton needs only a nearby matrix, so the outermost
 * node is then moved a little farther out. */
static void nudge(fmpq_mat_t nodes)
{
    fmpq *last = fmpq_mat_entry(nodes, 0, fmpq_mat_ncols(nodes) - 1);
    fmpq *outermost = fmpq_sgn(last) > 0 ? last : fmpq_mat_entry(nodes, 0, 0);
    fmpz_mul_ui(fmpq_numref(outermost), fmpq_numref(outermost), NUDGE + 1);
    fmpz_mul_ui(fmpq_denref(outermost), fmpq_denref(outermost), NUDGE);
    fmpq_canonicalise(outermost);
}

static void split(splitting *self, fmpq_mat_t nodes, const slong *counts, slong bits)
{
    problem given = {
        .nodes = nodes, .derivatives = counts[fmpq_mat_ncols(nodes) - 1], .wants_modes = true};
    fmpq_poly_init(given.node_polynomial);
    fmpz_poly_init(given.characteristic);
    for (;; nudge(nodes)) {
        nodes_polynomial(given.node_polynomial, nodes, counts);
        characteristic_polynomial(given.characteristic, given.node_polynomial);
        if (fmpz_poly_is_squarefree(given.characteristic))
            break;
    }
    decide(self, &given, bits);
    fmpq_poly_clear(given.node_polynomial);
    fmpz_poly_clear(given.characteristic);
}

void splitting_init(splitting *self, const fmpq_mat_t nodes, const slong *counts, slong bits)
{
    fmpq_mat_t movable;
    fmpq_mat_init_set(movable, nodes);
    split(self, movable, counts, bits);
    fmpq_mat_clear(movable);
}

bool splitting_init_at(splitting *self, const fmpq_poly_t w, arb_srcptr nodes, slong bits,
                       slong precision)
{
    problem given = {.balls = nodes, .derivatives = 1, .wants_modes = true};
    fmpq_poly_init(given.node_polynomial);
    fmpz_poly_init(given.characteristic);
    fmpq_poly_make_monic(given.node_polynomial, w);
    characteristic_polynomial(given.characteristic, w);
    const bool is_rounded = attempt(self, &given, bits, precision);
    fmpq_poly_clear(given.node_polynomial);
    fmpz_poly_clear(given.characteristic);
    return is_rounded;
}

void splitting_init_factors(splitting *self, const fmpq_poly_t product, slong bits)
{
    problem given = {0};
    fmpz_poly_init(given.characteristic);
    fmpq_poly_get_numerator(given.characteristic, product);
    fmpz_poly_reverse(given.characteristic, given.characteristic, fmpq_poly_length(product));
    decide(self, &given, bits);
    fmpz_poly_clear(given.characteristic);
}

void splitting_clear(splitting *self)
{
    acb_mat_clear(self->shifts);
    acb_mat_clear(self->to_modes);
    acb_mat_clear(self->from_modes);
}
