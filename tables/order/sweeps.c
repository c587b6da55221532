/* The order of a whole predictor-corrector. */
#include "order/examine.h"

/* Later sweeps change nothing up to the next order. */
long examine_useful_sweeps(const tableau *method, long order)
{
    return FLINT_MIN(method->sweeps, order + 1);
}

bool examine_drifts(const tableau *method)
{
    return method->sweeps > 0 &&
           (method->variant == VARIANT_PIPELINED || method->variant == VARIANT_LOW);
}

/* A sweep sees the error of the one before only through h f, so it gains an order. One that
 * continues from itself loses that again, over 1/h steps. */
static long guaranteed_order(const tableau *method, long rule_order)
{
    const long predictor = tableau_derivatives(method);
    if (method->sweeps == 0)
        return predictor;
    const long gain = method->variant == VARIANT_LOW
                          ? 0
                          : method->sweeps - (method->variant == VARIANT_PIPELINED);
    return FLINT_MIN(predictor + gain, rule_order);
}

static void run_trees(findings *found, const scheme *steps, forest_kind kind, long most)
{
    series expansion;
    series_init(&expansion, steps, kind, ANCHOR_FIRST_INPUT);
    examine_trees(found, &expansion, most, SPARE_WORK, true);
    series_clear(&expansion);
}

/* Every variant takes its first step from one value, and the trees test that step. For `star` and
 * `serial` its error is the leading one; the other two are limited by their predictors' drift.
 * Where the trees become too many the guarantee takes over, and chains show that it is sharp. */
void examine_sweeps(findings *found, sheet *table)
{
    const tableau *method = table->method;
    finding *step = &found->of[OF_STEP];
    const long guaranteed = guaranteed_order(method, step->sure);
    const finding embedded = found->of[OF_EMBEDDED];
    found->of[OF_EMBEDDED].possible = NOT_ASKED;
    if (method->sweeps == 0 || (examine_drifts(method) && guaranteed < step->sure))
        *step = (finding){.possible = guaranteed,
                          .doubted = UNBOUNDED,
                          .residual = step->residual,
                          .tolerance = step->tolerance};
    step->sure = found->tree_order = found->tree_count = 0;

    scheme steps;
    forest_kind kind = {EXPLICIT_COLOUR, COLOURS, found->of[OF_STAGES].possible < 1, false};
    scheme_init_sweeps(&steps, table, examine_useful_sweeps(method, step->possible), true);
    run_trees(found, &steps, kind, step->possible);
    kind = (forest_kind){EXPLICIT_COLOUR, COLOURS, false, true};
    if (step->sure < step->possible && guaranteed < step->possible)
        run_trees(found, &steps, kind, guaranteed + 1);
    step->sure = FLINT_MAX(step->sure, FLINT_MIN(guaranteed, FLINT_MAX(step->possible, 0)));
    found->of[OF_EMBEDDED] = embedded;
    scheme_clear(&steps);
}
