#include "methods/nodes.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

enum { FARTHEST_NODE = 1000 };

static fmpq *node(const fmpq_mat_t nodes, slong j) { return fmpq_mat_entry(nodes, 0, j); }

void nodes_equispaced(fmpq_mat_t nodes)
{
    const slong count = fmpq_mat_ncols(nodes);
    for (slong j = 0; j + 1 < count; j++)
        fmpq_set_si(node(nodes, j), j, (ulong)(count - 1));
    fmpq_one(node(nodes, count - 1));
}

slong nodes_count(const char *list)
{
    slong count = 1;
    for (; *list; list++)
        count += *list == ':';
    return count;
}

bool read_small_rational(fmpq_t value, const char *word, const char *what, failure *why)
{
    if (!rational_read(value, word))
        return fail_input(why, "%s '%.40s' is not a rational number; write it like 1/3 or 0.25",
                          what, word);
    fmpz_t bound;
    fmpz_init_set_ui(bound, 10);
    fmpz_pow_ui(bound, bound, MOST_NODE_DIGITS);
    const bool small =
        fmpz_cmpabs(fmpq_numref(value), bound) <= 0 && fmpz_cmp(fmpq_denref(value), bound) <= 0;
    fmpz_clear(bound);
    return small || fail_input(why, "%s '%.40s' needs over %d digits; round it", what, word,
                               MOST_NODE_DIGITS);
}

/* Moves node j down to its place among the earlier ones. */
static bool sort_in(fmpq_mat_t nodes, slong j, const char *word, failure *why)
{
    for (; j > 0 && fmpq_cmp(node(nodes, j - 1), node(nodes, j)) > 0; j--)
        fmpq_swap(node(nodes, j - 1), node(nodes, j));
    if (j > 0 && fmpq_equal(node(nodes, j - 1), node(nodes, j)))
        return fail_input(why, "the node %.40s is given twice; the nodes must be distinct", word);
    return true;
}

static void note(request *wanted, const fmpq_mat_t nodes)
{
    text list = {0};
    for (slong j = 0; j < fmpq_mat_ncols(nodes); j++) {
        text_add(&list, j ? ":" : "");
        rational_write(&list, node(nodes, j));
    }
    request_note(wanted, "nodes", text_string(&list));
    text_clear(&list);
}

bool nodes_read(fmpq_mat_t nodes, request *wanted, const char *list, failure *why)
{
    fmpq_mat_t usual;
    fmpq_mat_init_set(usual, nodes);
    bool ok = true;
    for (slong j = 0; j < fmpq_mat_ncols(nodes) && ok; j++) {
        char *word = memory_string(list, strcspn(list, ":"));
        ok = read_small_rational(node(nodes, j), word, "the node", why) &&
             sort_in(nodes, j, word, why);
        list += strlen(word) + 1;
        free(word);
    }
    if (ok && !fmpq_mat_equal(nodes, usual))
        note(wanted, nodes);
    fmpq_mat_clear(usual);
    return ok;
}

void nodes_polynomial(fmpq_poly_t product, const fmpq_mat_t nodes, const slong *counts)
{
    fmpq_poly_t factor;
    fmpq_poly_init(factor);
    fmpq_poly_one(product);
    for (slong j = 0; j < fmpq_mat_ncols(nodes); j++) {
        fmpq_poly_set_fmpq(factor, node(nodes, j));
        fmpq_poly_neg(factor, factor);
        fmpq_poly_set_coeff_si(factor, 1, 1);
        fmpq_poly_pow(factor, factor, counts ? (ulong)counts[j] : 1);
        fmpq_poly_mul(product, product, factor);
    }
    fmpq_poly_clear(factor);
}

void nodes_expand_rest(fmpq_poly_t rest, fmpq_poly_t reciprocal, const fmpq_poly_t all,
                       const fmpq_t node, slong multiplicity)
{
    fmpq_poly_set_fmpq(reciprocal, node);
    fmpq_poly_set_coeff_si(reciprocal, 1, 1);
    fmpq_poly_compose(rest, all, reciprocal);
    fmpq_poly_shift_right(rest, rest, multiplicity);
    fmpq_poly_inv_series(reciprocal, rest, multiplicity);
}

slong nodes_find(const fmpq_mat_t nodes, slong value)
{
    for (slong j = 0; j < fmpq_mat_ncols(nodes); j++)
        if (fmpq_cmp_si(node(nodes, j), value) == 0)
            return j;
    return -1;
}

void nodes_store(tableau *method, const fmpq_mat_t nodes)
{
    const slong count = fmpq_mat_ncols(nodes);
    const matrix *c = tableau_add_vector(method, "c", 0, count);
    for (slong j = 0; j < count; j++)
        fmpq_poly_set_fmpq(matrix_entry(c, 0, j), node(nodes, j));
}

void nodes_init_from(fmpq_mat_t nodes, const tableau *method)
{
    const matrix *c = tableau_block(method, "c", 0);
    fmpq_mat_init(nodes, 1, c->columns);
    for (slong j = 0; j < c->columns; j++)
        fmpq_poly_get_coeff_fmpq(node(nodes, j), matrix_entry(c, 0, j), 0);
}

void nodes_warn_if_outside(tableau *method)
{
    const bool may_look_back =
        method->shape == SHAPE_PARALLEL_GLM || method->shape == SHAPE_TWO_STEP;
    bool is_outside = false;
    for (size_t k = 0; k < method->block_count; k++)
        for (slong j = 0;
             method->blocks[k]->label[0] == 'c' && j < method->blocks[k]->values.columns; j++) {
            const double node =
                number_approximate(&method->blocks[k]->values.entries[j], &method->field);
            is_outside |= node > 1 + 1e-7 || (node < -1e-7 && !may_look_back);
        }
    if (is_outside)
        text_add(&method->warnings,
                 "a node lies outside [0, 1], so f will be called before t0 or after t1\n");
}

bool nodes_require_near(double farthest, failure *why)
{
    return farthest <= FARTHEST_NODE ||
           fail_input(why, "the nodes must lie between -%d and %d", FARTHEST_NODE, FARTHEST_NODE);
}
