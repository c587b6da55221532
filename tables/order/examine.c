#include "order/examine.h"

#include "order/polynomials.h"

#include <math.h>

enum { MOST_TREES = 4000000 };

static group group_of(const scheme *method, slong row)
{
    return row < method->stages                    ? OF_STAGES
           : row < method->stages + method->inputs ? OF_STEP
                                                   : OF_EMBEDDED;
}

static bool is_open(const findings *found, group rows, long order)
{
    return order <= found->of[rows].possible + 1;
}

static void weigh_polynomial(findings *found, const scheme *method, int colour, long degree,
                             test_basis basis)
{
    scalar *residuals = scalars_create(method->rows, method->in);
    polynomial_residuals(residuals, method, colour, degree, basis);
    const bool repeats_step = method->has_ghosts && colour == EXPLICIT_COLOUR;
    for (slong row = 0; row < (repeats_step ? method->stages : method->rows); row++) {
        const group rows = group_of(method, row);
        if (is_open(found, rows, degree + (basis == BASIS_LEGENDRE)))
            findings_weigh(
                found, rows,
                (condition){.order = degree, .row = row, .colour = colour, .tree = NO_TREE},
                &residuals[row], basis == BASIS_POWERS ? INFINITY : 1, basis == BASIS_POWERS,
                method->in);
    }
    scalars_free(residuals, method->rows, method->in);
}

/* No formula with this many weights is exact beyond it. */
static long highest_degree(const scheme *method)
{
    return 2 * (method->stages * method->derivatives + method->inputs) + 1;
}

static void examine_polynomials(findings *found, const scheme *method, forest_kind kind)
{
    const bool is_rounded = found->reading->kind >= READ_AS_ROUNDED;
    long degree = 0;
    for (; degree <= highest_degree(method) &&
           (is_open(found, OF_STEP, degree) || is_open(found, OF_EMBEDDED, degree) || degree == 1);
         degree++) {
        for (int k = 0; k < kind.colours * (1 + (is_rounded && degree > 1)); k++)
            weigh_polynomial(found, method, kind.first_colour + k % kind.colours, degree,
                             k < kind.colours ? BASIS_POWERS : BASIS_LEGENDRE);
        for (int rows = 0; rows < GROUPS; rows++)
            findings_close_order(found, (group)rows, degree, rows == OF_STAGES);
    }
    for (int rows = OF_STEP; rows < GROUPS; rows++)
        found->of[rows].possible = FLINT_MIN(found->of[rows].possible, degree - 1);
    found->quadrature =
        FLINT_MAX(0, FLINT_MIN(found->of[OF_STEP].possible, found->of[OF_STEP].doubted - 1));
}

static bool are_apart(const scalar *x, const scalar *y, arithmetic *in)
{
    scalar *difference = scalars_create(1, in);
    scalar_set(difference, x, in);
    scalar_add(difference, -1, y, in);
    const bool apart = !scalar_may_be_zero(difference, in);
    scalars_free(difference, 1, in);
    return apart;
}

static bool shares_nodes(const scheme *method, forest_kind kind)
{
    for (slong i = 0; i < method->stages && kind.colours > 1; i++)
        if (are_apart(&method->nodes[0][i], &method->nodes[1][i], method->in))
            return false;
    return true;
}

/* Stages that are exact for as many degrees as there are derivatives at distinct nodes are those of
 * a collocation method, whose order is its quadrature's. */
static bool collocates(const scheme *method, forest_kind kind, long stage_order)
{
    long data = 0;
    for (slong j = 0; j < method->stages; j++) {
        int count = 0;
        for (slong k = 0; k < method->starts[method->stages + 1]; k++)
            count = method->terms[k].source == j ? FLINT_MAX(count, method->terms[k].derivative)
                                                 : count;
        data += count;
        for (slong other = 0; other < j; other++)
            if (!are_apart(&method->nodes[kind.first_colour][j],
                           &method->nodes[kind.first_colour][other], method->in))
                return false;
    }
    return method->inputs == 1 && kind.colours == 1 && stage_order >= data;
}

/* With stage order q, the polynomials settle the orders up to q + 1. */
static void conclude_from_polynomials(findings *found, const scheme *method, forest_kind kind)
{
    finding *stages = &found->of[OF_STAGES];
    if (!shares_nodes(method, kind))
        stages->sure = 0;
    for (int rows = OF_STEP; rows < GROUPS; rows++) {
        finding *own = &found->of[rows];
        const long exact = FLINT_MAX(0, FLINT_MIN(own->possible, own->doubted - 1));
        own->sure = rows == OF_STEP && collocates(method, kind, stages->sure)
                        ? exact
                        : FLINT_MIN(exact, stages->sure + 1);
    }
}

static bool weigh_tree(findings *found, series *expansion, condition which, scalar *residual)
{
    const scheme *method = expansion->method;
    const group rows = group_of(method, which.row);
    const finding *own = &found->of[rows];
    if (which.order > own->possible + 1 ||
        (which.order > own->possible && own->miss_count == MOST_MISSES))
        return false;
    series_residual(residual, expansion, which.tree, which.row);
    findings_weigh(found, rows, which, residual,
                   1 / fmpz_get_d(&expansion->trees.trees[which.tree].density), true, method->in);
    return true;
}

/* A tree's miss says more than a polynomial's, so it takes its place. */
static void reopen(finding *own, long order)
{
    if (own->possible + 1 == order && own->miss_count > 0 && own->misses[0].which.tree == NO_TREE &&
        order > 1)
        own->miss_count = 0;
}

/* Whether trees of this order are on the way to a higher order that the digits can decide. */
static bool could_rise(const finding *own, long order)
{
    const long highest = FLINT_MIN(own->possible, own->doubted - 1);
    return own->sure < highest && order <= highest;
}

/* False if the work ran out. */
static bool examine_order(findings *found, series *expansion, double limit, bool is_of_sweeps)
{
    const scheme *method = expansion->method;
    const forest *trees = &expansion->trees;
    const slong first_row = method->has_meanings || is_of_sweeps ? method->stages : 0;
    scalar *residual = scalars_create(1, method->in);
    int index = trees->starts[trees->order];
    for (bool goes_on = true; index < trees->count && goes_on; index++) {
        if (method->in->work > limit || expansion->stored > MOST_STORED)
            break;
        condition which = {trees->order, 0,           trees->trees[index].colour,
                           index,        trees->kind, expansion->anchor,
                           is_of_sweeps};
        goes_on = trees->trees[index].is_time;
        for (which.row = first_row; which.row < method->rows && !trees->trees[index].is_time;
             which.row++)
            if (which.row <= method->stages || which.row == method->stages + method->inputs)
                goes_on |= weigh_tree(found, expansion, which, residual);
    }
    scalars_free(residual, 1, method->in);
    return index == trees->count;
}

void examine_trees(findings *found, series *expansion, long most, double work, bool is_of_sweeps)
{
    const scheme *method = expansion->method;
    const double began = method->in->work;
    double needed_work = 0;
    bool is_whole = true;
    for (long order = 1; order <= most && is_whole && expansion->trees.count < MOST_TREES &&
                         (is_open(found, OF_STEP, order) || is_open(found, OF_EMBEDDED, order));
         order++) {
        const findings before = *found;
        const bool is_needed =
            could_rise(&found->of[OF_STEP], order) || could_rise(&found->of[OF_EMBEDDED], order);
        series_grow(expansion);
        for (int rows = OF_STEP; rows < GROUPS; rows++)
            reopen(&found->of[rows], order);
        const double limit = began + (is_needed ? work : needed_work + BRIEF_WORK);
        is_whole = examine_order(found, expansion, limit, is_of_sweeps);
        needed_work = is_needed ? method->in->work - began : needed_work;
        for (int rows = 0; rows < GROUPS; rows++) {
            if (found->of[rows].miss_count == 0 && before.of[rows].miss_count > 0)
                found->of[rows] = before.of[rows];
            if (is_whole && (rows != OF_STAGES || !method->has_meanings))
                findings_close_order(found, (group)rows, order,
                                     !expansion->trees.kind.has_chains_only);
        }
        if (is_whole && !expansion->trees.kind.has_chains_only &&
            order <= found->of[OF_STEP].sure) {
            found->tree_order = order;
            found->tree_count =
                expansion->trees.count -
                (expansion->trees.kind.has_time ? expansion->trees.kind.colours : 0);
        }
    }
}

static void examine_constants(findings *found, const series *expansion)
{
    const scheme *method = expansion->method;
    scalar *residual = scalars_create(1, method->in);
    for (slong row = 0; row < method->rows; row++) {
        start_constant_residual(residual, expansion, row);
        findings_weigh(found, OF_STEP,
                       (condition){.row = row, .tree = NO_TREE, .anchor = expansion->anchor},
                       residual, 1, true, method->in);
    }
    findings_close_order(found, OF_STEP, 0, true);
    scalars_free(residual, 1, method->in);
}

/* Given nodes that are not the stages' times leave order 1 where f depends on t. */
static void limit_by_nodes(findings *found)
{
    finding *step = &found->of[OF_STEP];
    if (found->of[OF_STAGES].possible < 1 && step->possible > 1)
        *step = (finding){.sure = FLINT_MIN(step->sure, 1),
                          .possible = 1,
                          .doubted = step->doubted,
                          .residual = step->residual,
                          .tolerance = step->tolerance};
}

static bool examine_general(findings *found, const scheme *method, forest_kind kind, double work)
{
    const findings blank = *found;
    bool has_anchor = false;
    for (int fixed = ANCHOR_FIRST_INPUT; fixed <= ANCHOR_LAST_STAGE; fixed++) {
        findings tried = blank;
        series expansion;
        if (series_init(&expansion, method, kind, (anchor)fixed)) {
            examine_constants(&tried, &expansion);
            examine_trees(&tried, &expansion, UNBOUNDED, work, false);
            if (method->has_nodes)
                limit_by_nodes(&tried);
            const long gain = tried.of[OF_STEP].sure - found->of[OF_STEP].sure;
            if (!has_anchor || gain > 0 ||
                (gain == 0 && tried.of[OF_STAGES].sure > found->of[OF_STAGES].sure))
                *found = tried;
            has_anchor = true;
        }
        series_clear(&expansion);
    }
    return has_anchor;
}

static void examine_with_meanings(findings *found, const scheme *method, forest_kind kind,
                                  tableau_shape shape, double work)
{
    examine_polynomials(found, method, kind);
    conclude_from_polynomials(found, method, kind);
    finding *step = &found->of[OF_STEP], *embedded = &found->of[OF_EMBEDDED];
    const bool is_settled = !could_rise(step, 1) && !could_rise(embedded, 1);
    const bool lacks_digits = found->of[OF_STAGES].doubted <= found->of[OF_STAGES].possible;
    if (shape == SHAPE_PARALLEL_GLM)
        step->sure = found->of[OF_STAGES].sure = found->quadrature;
    if (shape == SHAPE_PARALLEL_GLM ||
        (is_settled && (shape != SHAPE_RUNGE_KUTTA || step->sure > 8)))
        return;
    series expansion;
    kind.has_time = found->of[OF_STAGES].possible < 1 && method->inputs == 1;
    if (series_init(&expansion, method, kind, ANCHOR_FIRST_INPUT))
        examine_trees(found, &expansion, UNBOUNDED, is_settled || lacks_digits ? BRIEF_WORK : work,
                      false);
    if (method->inputs > 1)
        limit_by_nodes(found);
    series_clear(&expansion);
}

forest_kind examine_forest_kind(const scheme *method, int colour)
{
    if (colour == EITHER_COLOUR && method->colours > 1)
        return (forest_kind){.first_colour = EXPLICIT_COLOUR, .colours = COLOURS};
    return (forest_kind){.first_colour = colour == EITHER_COLOUR ? IMPLICIT_COLOUR : colour,
                         .colours = 1};
}

bool examine_table(findings *found, sheet *table, int colour, double work)
{
    scheme method;
    scheme_init(&method, table);
    findings_init(found, &table->reading);
    if (!scheme_has_embedded(&method))
        found->of[OF_EMBEDDED].possible = NOT_ASKED;
    if (method.has_meanings)
        examine_with_meanings(found, &method, examine_forest_kind(&method, colour),
                              table->method->shape, work);
    const bool ok = method.has_meanings ||
                    examine_general(found, &method, examine_forest_kind(&method, colour), work);
    if (!scheme_has_embedded(&method))
        found->of[OF_EMBEDDED] = (finding){.sure = -1, .possible = -1, .doubted = UNBOUNDED};
    scheme_clear(&method);
    return ok;
}

bool examine_condition(scalar *residual, sheet *table, const condition *which)
{
    scheme method;
    series expansion;
    scheme_init(&method, table);
    bool ok = true;
    if (which->tree == NO_TREE && method.has_meanings) {
        scalar *residuals = scalars_create(method.rows, method.in);
        polynomial_residuals(residuals, &method, which->colour, which->order, BASIS_POWERS);
        scalar_set(residual, &residuals[which->row], method.in);
        scalars_free(residuals, method.rows, method.in);
    } else {
        ok = series_init(&expansion, &method, which->kind, which->anchor);
        while (ok && expansion.trees.order < which->order)
            series_grow(&expansion);
        table->in.work += expansion.trees.count;
        if (ok && which->tree == NO_TREE)
            start_constant_residual(residual, &expansion, which->row);
        else if (ok)
            series_residual(residual, &expansion, which->tree, which->row);
        series_clear(&expansion);
    }
    scheme_clear(&method);
    return ok;
}
