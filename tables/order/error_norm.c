/* The size of the first misses of a method whose order is known. */
#include "order/examine.h"

#include "order/polynomials.h"

#include <math.h>

enum { NORM_BITS = 128 };

static double norm_of_trees(const scheme *method, forest_kind kind, anchor fixed, long order,
                            double work)
{
    series expansion;
    bool is_in_reach = series_init(&expansion, method, kind, fixed);
    const double each = (double)method->count / kind.colours +
                        (double)(method->stages * method->derivatives * (method->derivatives + 1));
    while (is_in_reach && expansion.trees.order < order) {
        series_grow(&expansion);
        is_in_reach =
            expansion.trees.order == order ||
            (expansion.trees.count * each < work &&
             (double)expansion.trees.count * (double)(method->stages * (method->derivatives + 1)) <
                 MOST_STORED);
    }
    scalar *residual = scalars_create(1, method->in);
    double norm = is_in_reach ? 0 : NAN;
    for (int index = is_in_reach ? expansion.trees.starts[order] : expansion.trees.count;
         index < expansion.trees.count; index++) {
        if (expansion.trees.trees[index].is_time)
            continue;
        series_residual(residual, &expansion, index, method->stages);
        norm = hypot(norm, scalar_approximate(residual, method->in) /
                               expansion.trees.trees[index].symmetry);
        series_forget(&expansion, index);
    }
    scalars_free(residual, 1, method->in);
    series_clear(&expansion);
    return norm;
}

/* Of all outputs and both parts, for y = t^order / order!. */
static double norm_of_polynomial(const scheme *method, long order)
{
    scalar *residuals = scalars_create(method->rows, method->in);
    double norm = 0;
    for (int colour = 0; colour < COLOURS; colour++) {
        polynomial_residuals(residuals, method, colour, order, BASIS_POWERS);
        for (slong row = method->stages; row < method->rows; row++)
            norm = hypot(norm,
                         scalar_approximate(&residuals[row], method->in) / tgamma((double)order));
    }
    scalars_free(residuals, method->rows, method->in);
    return norm;
}

double examine_error_norm(const tableau *method, const findings *found)
{
    const finding *step = &found->of[OF_STEP];
    const bool has_sweeps = method->shape == SHAPE_PREDICTOR_CORRECTOR,
               is_parallel = method->shape == SHAPE_PARALLEL_GLM;
    if (step->sure != step->possible || (has_sweeps && examine_drifts(method)))
        return NAN;
    sheet table;
    scheme steps;
    sheet_init(&table, method, &(reading){0}, is_parallel ? 8 * NORM_BITS : NORM_BITS);
    if (has_sweeps)
        scheme_init_sweeps(&steps, &table, examine_useful_sweeps(method, step->sure), true);
    else
        scheme_init(&steps, &table);
    const double norm =
        is_parallel
            ? norm_of_polynomial(&steps, step->sure + 1)
            : norm_of_trees(
                  &steps,
                  examine_forest_kind(&steps, method->shape == SHAPE_TWO_STEP ? IMPLICIT_COLOUR
                                                                              : EITHER_COLOUR),
                  step->misses[0].which.anchor, step->sure + 1,
                  found->tree_order == step->sure && !has_sweeps ? NEEDED_WORK : SPARE_WORK);
    scheme_clear(&steps);
    sheet_clear(&table);
    return norm;
}
