#include "emit/adopt.h"

#include "emit/verify.h"
#include "methods/collocation.h"
#include "methods/history.h"
#include "methods/nodes.h"
#include "methods/parallel_glm.h"
#include "methods/stabiliser.h"
#include "methods/two_step.h"

#include <string.h>

/* The templates of the built-in families interpolate at rational nodes, in rising order. */
static bool adopt_nodes(tableau *method, failure *why)
{
    const matrix *nodes = tableau_block(method, "c", 0);
    for (slong j = 1; j < nodes->columns; j++)
        if (number_compare(&nodes->entries[j - 1], &nodes->entries[j], &method->field) >= 0)
            return fail_input(why,
                              "a kernel of this shape needs distinct nodes in rising order, and "
                              "c(%ld) is not above c(%ld)",
                              (long)j + 1, (long)j);
    if (!nodes_require_near(matrix_largest(nodes, &method->field), why))
        return false;
    matrix_make_rational(nodes, &method->field);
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

/* The runtime solves with one factor 1 - a theta h J for each root of the stabiliser. */
static bool adopt_stabiliser(tableau *method, failure *why)
{
    if (!tableau_find(method, "stabiliser", 0))
        return true;
    matrix_make_rational(tableau_block(method, "stabiliser", 0), &method->field);
    matrix_make_rational(tableau_block(method, "theta", 0), &method->field);
    stabiliser term;
    stabiliser_init(&term, method);
    const bool fits = fmpq_sgn(term.theta) > 0 &&
                      fmpq_poly_degree(term.at_stage) == tableau_derivatives(method) &&
                      fmpq_poly_is_squarefree(term.at_stage);
    stabiliser_clear(&term);
    if (fits)
        stabiliser_warn_of_damping(method);
    return fits || fail_input(why, "a kernel needs theta above 0, and a stabiliser whose last "
                                   "entry is not 0 and whose polynomial has no repeated root");
}

static bool adopt_multiderivative(tableau *method, long stage_order, failure *why)
{
    const slong derivatives = tableau_derivatives(method);
    if (tableau_stages(method) * derivatives > COLLOCATION_MOST_ORDER)
        return fail_input(why, "a kernel takes at most %d nodes x derivatives",
                          COLLOCATION_MOST_ORDER);
    if (!adopt_nodes(method, why) || !adopt_stabiliser(method, why))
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

static bool has_own_embedding(const tableau *method, tableau_part part)
{
    const block *embedded = tableau_find_part(method, "bhat", part);
    const matrix *weights = &tableau_find_part(method, "b", part)->values;
    for (slong j = 0; embedded && j < weights->columns; j++)
        if (!fmpq_poly_equal(&weights->entries[j], &embedded->values.entries[j]))
            return true;
    return false;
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
        !(has_own_embedding(method, PART_EXPLICIT) && has_own_embedding(method, PART_IMPLICIT))) {
        method->embedded_order = 0;
        text_add(&method->warnings,
                 "a bhat is missing or equals its b, so it takes only fixed steps\n");
    }
    if (method->embedded_order > 0 &&
        (shares_quadrature(method, PART_EXPLICIT) || shares_quadrature(method, PART_IMPLICIT)))
        text_add(&method->warnings, "b and bhat are the same quadrature, so step control is blind "
                                    "where f depends on t alone\n");
    return true;
}

/* For a parallel GLM or a two-step method. */
static void warn_of_step_control(tableau *method)
{
    const char *obstacle = history_obstacle(method);
    if (obstacle)
        text_format(&method->warnings, "%s, so it takes only fixed steps\n", obstacle);
    else if (method->order > tableau_stages(method))
        text_format(&method->warnings,
                    "a change of step keeps only order %ld, its number of stages\n",
                    (long)tableau_stages(method));
}

static bool adopt_parallel_glm(tableau *method, failure *why)
{
    if (tableau_stages(method) > GLM_MOST_ORDER)
        return fail_input(why, "a kernel takes at most %d parallel stages", GLM_MOST_ORDER);
    if (!adopt_nodes(method, why))
        return false;
    warn_of_step_control(method);
    return true;
}

static bool adopt_two_step(tableau *method, failure *why)
{
    const matrix *a = tableau_block(method, "A", 0),
                 *of_ghosts = &tableau_find_part(method, "A", PART_GHOST)->values;
    const number *diagonal = NULL;
    bool fits = is_lower_triangle(a) && is_lower_triangle(of_ghosts);
    for (slong j = 0; j < a->rows; j++) {
        const number *entry = matrix_entry(a, j, j);
        diagonal = diagonal || fmpq_poly_is_zero(entry) ? diagonal : entry;
        fits &= fmpq_poly_is_zero(matrix_entry(of_ghosts, j, j)) &&
                (fmpq_poly_is_zero(entry) || fmpq_poly_equal(entry, diagonal));
    }
    if (!nodes_require_near(matrix_largest(tableau_block(method, "c", 0), &method->field), why))
        return false;
    warn_of_step_control(method);
    return fits ? two_step_is_zero_stable(method, why)
                : fail_input(why, "a two-step kernel needs an explicit table for the ghosts, and a "
                                  "lower triangle A with one value on its diagonal");
}

static bool adopt(tableau *method, precision reals, failure *why)
{
    long stage_order = 0;
    if (method->shape == SHAPE_GENERAL_LINEAR)
        return fail_input(why, "a general linear method has a kernel only if it is parallel: a "
                               "pair with c, A_explicit = 0, A_implicit = lambda I and U = I");
    if (!method_verify(method, &stage_order, reals, why))
        return false;
    nodes_warn_if_outside(method);
    if (method->shape == SHAPE_RUNGE_KUTTA)
        return adopt_runge_kutta(method, stage_order, why);
    if (method->shape == SHAPE_TWO_STEP && method->order > stage_order + 1) {
        method->order =
            stage_order + 1; /* the start gives exact stages, which a higher order cannot use */
        text_format(&method->warnings, "with its low stage order it is sure only of order %ld\n",
                    method->order);
    }
    if (method->shape == SHAPE_TWO_STEP)
        return adopt_two_step(method, why);
    return method->shape == SHAPE_PARALLEL_GLM ? adopt_parallel_glm(method, why)
                                               : adopt_multiderivative(method, stage_order, why);
}

bool method_adopt(tableau *method, precision reals, failure *why)
{
    return !method->file.length || adopt(method, reals, why) ||
           fail_within(why, text_string(&method->file));
}
