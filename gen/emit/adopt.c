#include "emit/adopt.h"

#include "methods/collocation.h"
#include "methods/nodes.h"
#include "methods/parallel_glm.h"

#include <string.h>

enum { NODE_BITS = 192, FARTHEST_NODE = 1000 };

static int compare(const number *x, const number *y, const field *in)
{
    fmpq_poly_t difference;
    fmpq_poly_init(difference);
    fmpq_poly_sub(difference, x, y);
    const int sign = number_sign(difference, in);
    fmpq_poly_clear(difference);
    return sign;
}

static void warn_of_outer_nodes(tableau *method)
{
    const bool may_look_back = method->shape == SHAPE_PARALLEL_GLM;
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

/* The templates of the built-in families interpolate at rational nodes, in rising order. */
static bool adopt_nodes(tableau *method, failure *why)
{
    const matrix *nodes = tableau_block(method, "c", 0);
    for (slong j = 1; j < nodes->columns; j++)
        if (compare(&nodes->entries[j - 1], &nodes->entries[j], &method->field) >= 0)
            return fail_input(why,
                              "a kernel of this shape needs distinct nodes in rising order, and "
                              "c(%ld) is not above c(%ld)",
                              (long)j + 1, (long)j);
    if (matrix_largest(nodes, &method->field) > FARTHEST_NODE)
        return fail_input(why, "the nodes must lie between -%d and %d", FARTHEST_NODE,
                          FARTHEST_NODE);
    arb_t ball;
    fmpq_t near;
    arb_init(ball);
    fmpq_init(near);
    for (number *node = nodes->entries; node < nodes->entries + nodes->columns; node++) {
        if (number_is_rational(node))
            continue;
        number_enclose(ball, node, &method->field, NODE_BITS);
        arb_set_round(ball, ball, NODE_BITS);
        arf_get_fmpq(near, arb_midref(ball));
        fmpq_poly_set_fmpq(node, near);
    }
    arb_clear(ball);
    fmpq_clear(near);
    return true;
}

static bool has_row_at_zero(const tableau *method)
{
    const matrix *nodes = tableau_block(method, "c", 0);
    for (slong l = 0; l < nodes->columns; l++)
        for (slong d = 1; d <= tableau_derivatives(method) && fmpq_poly_is_zero(&nodes->entries[l]);
             d++)
            if (!matrix_is_zero(&(matrix){1, nodes->columns,
                                          matrix_entry(tableau_block(method, "B", d), l, 0)}))
                return true;
    return false;
}

static bool adopt_multiderivative(tableau *method, long stage_order, failure *why)
{
    const slong derivatives = tableau_derivatives(method);
    if (tableau_stages(method) * derivatives > COLLOCATION_MOST_ORDER)
        return fail_input(why, "a kernel takes at most %d nodes x derivatives",
                          COLLOCATION_MOST_ORDER);
    if (!adopt_nodes(method, why))
        return false;
    if (has_row_at_zero(method))
        return fail_input(why, "its stages are coupled and the one at c = 0 is implicit, which no "
                               "kernel can run; an explicit or diagonally implicit method can");
    slong counts[COLLOCATION_MOST_ORDER], data = 0;
    collocation_read_counts(counts, method);
    for (slong j = 0; j < tableau_stages(method); j++)
        data += counts[j];
    collocation_replace_embedded(method, counts);
    method->is_irregular = method->shape == SHAPE_MULTIDERIVATIVE && stage_order < data;
    if (method->is_irregular)
        text_add(&method->warnings, "it is no collocation method, so it takes only fixed steps, "
                                    "and Newton's iteration may fail where it is stiff\n");
    return true;
}

static bool is_lower_triangle(const matrix *a)
{
    for (slong k = 0; k < a->rows * a->columns; k++)
        if (k % a->columns > k / a->columns && !fmpq_poly_is_zero(&a->entries[k]))
            return false;
    return true;
}

/* Then its estimate is zero wherever f does not depend on y, as in Fehlberg's pair of order 7. */
static bool shares_quadrature(const tableau *method, tableau_part part)
{
    const block *embedded = tableau_find_part(method, "bhat", part);
    const matrix *nodes = &tableau_find_part(method, "c", part)->values;
    fmpq_poly_t gap;
    fmpq_poly_init(gap);
    for (slong i = 0; embedded && i < nodes->columns && fmpq_poly_is_zero(gap); i++)
        for (slong j = 0; j < nodes->columns; j++)
            if (fmpq_poly_equal(&nodes->entries[i], &nodes->entries[j])) {
                fmpq_poly_add(gap, gap, &tableau_find_part(method, "b", part)->values.entries[j]);
                fmpq_poly_sub(gap, gap, &embedded->values.entries[j]);
            }
    const bool is_shared = fmpq_poly_is_zero(gap);
    fmpq_poly_clear(gap);
    return is_shared;
}

static bool adopt_runge_kutta(tableau *method, long stage_order, failure *why)
{
    const matrix *f = &tableau_find_part(method, "A", PART_EXPLICIT)->values,
                 *g = &tableau_find_part(method, "A", PART_IMPLICIT)->values;
    if (!tableau_is_pair(method) && !is_lower_triangle(g)) {
        method->shape = SHAPE_MULTIDERIVATIVE;
        memcpy(tableau_find(method, "A", 0)->label, "B1", sizeof "B1");
        memcpy(tableau_find(method, "b", 0)->label, "b1", sizeof "b1");
        return adopt_multiderivative(method, stage_order, why);
    }
    if (!is_lower_triangle(f) || !is_lower_triangle(g))
        return fail_input(why,
                          "a pair needs explicit or diagonally implicit parts, but A_%s has "
                          "entries above its diagonal",
                          is_lower_triangle(f) ? "implicit" : "explicit");
    for (slong j = 0; j < f->rows && f != g; j++) {
        const number *nodes[] = {&tableau_find_part(method, "c", PART_EXPLICIT)->values.entries[j],
                                 &tableau_find_part(method, "c", PART_IMPLICIT)->values.entries[j]};
        if (!fmpq_poly_is_zero(matrix_entry(f, j, j)) &&
            (fmpq_poly_is_zero(matrix_entry(g, j, j)) || !fmpq_poly_equal(nodes[0], nodes[1])))
            return fail_input(why,
                              "stage %ld is implicit in the explicit part, which needs it to be so "
                              "in the other too, at the same node; are the parts swapped?",
                              (long)j + 1);
    }
    if (method->embedded_order > 0 &&
        (shares_quadrature(method, PART_EXPLICIT) || shares_quadrature(method, PART_IMPLICIT)))
        text_add(&method->warnings, "b and bhat are the same quadrature, so step control is blind "
                                    "where f depends on t alone\n");
    return true;
}

static bool adopt(tableau *method, failure *why)
{
    long stage_order = 0;
    if (method->shape == SHAPE_GENERAL_LINEAR)
        return fail_input(why, "a general linear method has a kernel only if it is parallel: a "
                               "pair with c, A_explicit = 0, A_implicit = lambda I and U = I");
    if (!method_verify(method, &stage_order, why))
        return false;
    warn_of_outer_nodes(method);
    if (method->shape == SHAPE_RUNGE_KUTTA)
        return adopt_runge_kutta(method, stage_order, why);
    if (method->shape == SHAPE_TWO_STEP)
        return fail_input(why, "two-step methods have no kernel");
    if (method->shape != SHAPE_PARALLEL_GLM)
        return adopt_multiderivative(method, stage_order, why);
    return tableau_stages(method) <= GLM_MOST_ORDER
               ? adopt_nodes(method, why)
               : fail_input(why, "a kernel takes at most %d parallel stages", GLM_MOST_ORDER);
}

bool method_adopt(tableau *method, failure *why)
{
    return !method->file.length || adopt(method, why) ||
           fail_within(why, text_string(&method->file));
}
