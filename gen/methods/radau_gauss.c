/* The Butcher tables of Radau IIA and Gauss. Up to three stages one square root holds all nodes.
 * Beyond, their field has a degree of up to (s - 1)!, so each entry is a ball: a decimal that is
 * proved to be correctly rounded. */
#include "methods/collocation.h"
#include "methods/legendre.h"
#include "support/memory.h"

#include <string.h>

enum { MOST_EXACT_STAGES = 3, SPARE_DIGITS = 36 };

/* Entry j of c, then of the rows of A, then of b. */
static block *block_of_row(const tableau *method, slong row, slong *index)
{
    const slong s = tableau_stages(method);
    *index = row > 0 && row <= s ? (row - 1) * s : 0;
    return tableau_find(method, row == 0 ? "c" : row <= s ? "A" : "b", 0);
}

/* Each factor of w is linear or the one quadratic, whose zeros add up to -p_1 / p_2. */
static void find_exact_nodes(tableau *method, const fmpq_poly_t w)
{
    number *nodes = tableau_block(method, "c", 0)->entries, *next = nodes;
    fmpz_poly_t whole;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(whole);
    fmpz_poly_factor_init(factors);
    fmpq_poly_get_numerator(whole, w);
    fmpz_poly_factor(factors, whole);
    for (const fmpz_poly_struct *p = factors->p; p < factors->p + factors->num; p++) {
        const slong degree = fmpz_poly_degree(p);
        fmpq_poly_set_fmpz(next, p->coeffs + degree - 1);
        fmpq_poly_scalar_div_fmpz(next, next, p->coeffs + degree);
        fmpq_poly_neg(next, next);
        if (degree == 2) {
            field_set_root(&method->field, p, 0);
            number_set_lambda(next + 1, &method->field);
            fmpq_poly_sub(next, next, next + 1);
        }
        next += degree;
    }
    for (number *last = nodes + 1; last < next; last++)
        for (number *x = last; x > nodes && number_compare(x - 1, x, &method->field) > 0; x--)
            fmpq_poly_swap(x - 1, x);
    fmpz_poly_clear(whole);
    fmpz_poly_factor_clear(factors);
}

/* The integral from 0 to x of a polynomial whose coefficients are a row. */
static void integrate(number *integral, const matrix *p, const number *x, const field *in)
{
    fmpq_poly_t term;
    fmpq_poly_init(term);
    for (slong k = p->columns; k > 0; k--) {
        fmpq_poly_scalar_div_si(term, &p->entries[k - 1], k);
        fmpq_poly_add(integral, integral, term);
        number_multiply(integral, integral, x, in);
    }
    fmpq_poly_clear(term);
}

/* As for the balls: a_ij is the integral from 0 to c_i of w(x) / ((x - c_j) w'(c_j)). */
static void fill_exact_column(const tableau *method, const fmpq_poly_t w, slong j)
{
    const slong s = tableau_stages(method);
    const number *nodes = tableau_block(method, "c", 0)->entries;
    const field *in = &method->field;
    matrix basis;
    fmpq_poly_t x;
    matrix_init(&basis, 1, s);
    fmpq_poly_init(x);
    for (slong k = 0; k < s; k++) {
        fmpq_poly_shift_right(x, w, k + 1);
        fmpq_poly_compose(x, x, &nodes[j]);
        fmpq_poly_rem(&basis.entries[k], x, in->minimal);
    }
    fmpq_poly_derivative(x, w);
    fmpq_poly_compose(x, x, &nodes[j]);
    fmpq_poly_rem(x, x, in->minimal);
    number_invert(x, x, in);
    matrix_scale(&basis, x, in);
    for (slong i = 0; i < s; i++)
        integrate(matrix_entry(tableau_block(method, "A", 0), i, j), &basis, &nodes[i], in);
    fmpq_poly_one(x);
    integrate(&tableau_block(method, "b", 0)->entries[j], &basis, x, in);
    matrix_clear(&basis);
    fmpq_poly_clear(x);
}

static void fill_exactly(tableau *method)
{
    fmpq_poly_t w;
    fmpq_poly_init(w);
    legendre_polynomial(w, method->order);
    find_exact_nodes(method, w);
    for (slong j = 0; j < tableau_stages(method); j++)
        fill_exact_column(method, w, j);
    fmpq_poly_clear(w);
}

/* False if the ends of the ball round to different decimals. */
static bool round_entry(block *each, slong index, const arb_t ball, slong digits)
{
    text ends[2] = {0};
    arf_t end;
    fmpq_t value;
    arf_init(end);
    fmpq_init(value);
    for (int k = 0; k < 2; k++) {
        (k ? arb_get_ubound_arf : arb_get_lbound_arf)(end, ball, ARF_PREC_EXACT);
        arf_get_fmpq(value, end);
        rational_write_decimal(&ends[k], value, digits);
    }
    const bool is_decided = strcmp(ends[0].bytes, ends[1].bytes) == 0;
    rational_read(value, ends[0].bytes);
    fmpq_poly_set_fmpq(&each->values.entries[index], value);
    int place = 1 - (int)digits; /* no entry is above 1 in magnitude */
    for (fmpq_abs(value, value); !fmpq_is_zero(value) && fmpq_cmp_si(value, 1) < 0; place--)
        rational_scale_by_ten(value, 1);
    each->spellings[index] = (spelling){(int)digits, place};
    text_clear(&ends[0]);
    text_clear(&ends[1]);
    arf_clear(end);
    fmpq_clear(value);
    return is_decided;
}

static bool try_to_round(const tableau *method, slong digits, slong precision)
{
    legendre_rule rule;
    legendre_rule_init(&rule, method->order, 0, precision);
    bool is_decided = true;
    for (slong row = 0, first = 0; row < rule.stages + 2; row++) {
        block *each = block_of_row(method, row, &first);
        for (slong j = 0; j < rule.stages; j++)
            is_decided &=
                round_entry(each, first + j,
                            row ? arb_mat_entry(rule.weights, row - 1, j) : rule.nodes + j, digits);
    }
    legendre_rule_clear(&rule);
    return is_decided;
}

/* The conditions of a high order, and the stability function, cancel about a digit for each. */
static void fill_with_decimals(tableau *method)
{
    const slong digits =
        method->wanted_digits ? method->wanted_digits : SPARE_DIGITS + method->order;
    for (size_t k = 0; k < method->block_count; k++) {
        const matrix *values = &method->blocks[k]->values;
        method->blocks[k]->spellings =
            memory_zeroed((size_t)(values->rows * values->columns), sizeof(spelling));
    }
    slong precision = LEGENDRE_FIRST_BITS + 4 * digits;
    while (!try_to_round(method, digits, precision) && precision < LEGENDRE_LAST_BITS)
        precision *= 2;
}

static bool refuse_parity(const request *wanted, bool is_radau, failure *why)
{
    const char *name = wanted->family->name;
    text advice = {0};
    if (wanted->order > 1)
        text_format(&advice, "%s%ld, ", name, wanted->order - 1);
    if (wanted->order < COLLOCATION_MOST_ORDER)
        text_format(&advice, "%s%ld, ", name, wanted->order + 1);
    fail_input(why, "the order must be %s; try %sor %s%ld",
               is_radau ? "odd, 2s - 1 for s stages" : "even, 2s for s stages",
               text_string(&advice), is_radau ? "gauss" : "radau", wanted->order);
    text_clear(&advice);
    return false;
}

static bool derive(tableau *method, request *wanted, failure *why)
{
    const bool is_radau = wanted->family == &radau_family;
    if (wanted->order % 2 != is_radau)
        return refuse_parity(wanted, is_radau, why);
    const slong s = legendre_stages(wanted->order);
    method->shape = SHAPE_RUNGE_KUTTA;
    method->order = wanted->order;
    method->is_legendre = true;
    tableau_add_vector(method, "c", 0, s);
    tableau_add_matrix(method, "A", 0, s, s);
    tableau_add_vector(method, "b", 0, s);
    (s <= MOST_EXACT_STAGES ? fill_exactly : fill_with_decimals)(method);
    collocation_warn_of_order(method, wanted->order);
    return true;
}

const family radau_family = {
    .name = "radau",
    .summary = "Radau IIA collocation of f alone; odd orders, L-stable",
    .most_order = COLLOCATION_MOST_ORDER,
    .derive = derive,
};

const family gauss_family = {
    .name = "gauss",
    .summary = "Gauss collocation of f alone; even orders, symplectic",
    .most_order = COLLOCATION_MOST_ORDER,
    .derive = derive,
};
