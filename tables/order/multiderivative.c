/* Multiderivative Runge-Kutta methods of high stage order, and their predictor-correctors. */
#include "order/conditions.h"

#include <math.h>

typedef struct rule {
    const judge *judge;
    slong stages, derivatives;
    slong most;    /* no rule on these nodes integrates a higher degree exactly */
    matrix powers; /* row j holds the powers of c_j; the last row those of 1 */
} rule;

static void init_powers(rule *self)
{
    const tableau *method = self->judge->method;
    matrix_init(&self->powers, self->stages + 1, self->most + 2);
    for (slong j = 0; j <= self->stages; j++) {
        number *row = matrix_entry(&self->powers, j, 0);
        for (slong k = 0; k < self->powers.columns; k++)
            if (k == 0 || j == self->stages)
                fmpq_poly_one(&row[k]);
            else
                number_multiply(&row[k], &row[k - 1],
                                matrix_entry(tableau_block(method, "c", 0), 0, j), &method->field);
    }
}

/* How far row l misses y(c_l) for y = t^k: the sum of B_d(l, j) y^(d)(c_j), less c_l^k.
 * Row `stages` is the final weights, and the next the embedded ones. */
static void defect(number *sum, const rule *self, slong l, slong k)
{
    const tableau *method = self->judge->method;
    const bool is_final = l >= self->stages;
    const char *stem = l > self->stages ? "bhat" : is_final ? "b" : "B";
    fmpq_poly_t term;
    fmpz_t falling; /* k (k - 1) ... (k - d + 1) */
    fmpq_poly_init(term);
    fmpz_init_set_ui(falling, 1);
    fmpq_poly_neg(sum, matrix_entry(&self->powers, is_final ? self->stages : l, k));
    for (slong d = 1; d <= self->derivatives && d <= k; d++) {
        const number *row = matrix_entry(tableau_block(method, stem, d), is_final ? 0 : l, 0);
        fmpz_mul_si(falling, falling, k - d + 1);
        for (slong j = 0; j < self->stages; j++) {
            number_multiply(term, &row[j], matrix_entry(&self->powers, j, k - d), &method->field);
            fmpq_poly_scalar_mul_fmpz(term, term, falling);
            fmpq_poly_add(sum, sum, term);
        }
    }
    fmpq_poly_clear(term);
    fmpz_clear(falling);
}

/* The highest degree up to which rows first .. last are exact. */
static long exact_degree(verdict *found, const rule *self, slong first, slong last, double *miss)
{
    fmpq_poly_t residual;
    fmpq_poly_init(residual);
    long degree = 0;
    for (bool ok = true; ok && degree <= self->most; degree += ok) {
        double largest = 0;
        for (slong l = first; l <= last && ok; l++) {
            defect(residual, self, l, degree + 1);
            ok = judge_accepts(self->judge, residual, miss);
            largest = fmax(largest, *miss);
        }
        if (ok)
            found->residual = fmax(found->residual, largest);
    }
    fmpq_poly_clear(residual);
    return degree < self->most ? degree : self->most;
}

/* Follows the error of each sweep, as a power of h, through the variant's dependencies. */
static long order_after_sweeps(const tableau *method, long predictor_order)
{
    /* A predictor that restarts from a corrected value carries only one step's error. */
    const bool restarts = method->variant == VARIANT_STAR || method->variant == VARIANT_SERIAL;
    long error = predictor_order + restarts;
    for (long k = 1; k <= method->sweeps; k++) {
        /* A sweep sees the one before through h f. If it continues from itself, that adds up
         * over 1/h steps. */
        const bool accumulates = k == method->sweeps || method->variant == VARIANT_LOW;
        error += accumulates ? 0 : 1;
    }
    return method->sweeps == 0 ? predictor_order : error;
}

void check_multiderivative(verdict *found, const judge *self)
{
    const tableau *method = self->method;
    rule table = {self, tableau_stages(method), tableau_derivatives(method), 0, {0}};
    table.most = table.stages * (table.derivatives + 1);
    init_powers(&table);
    double miss = 0;
    if (tableau_block(method, "bhat", 1))
        found->embedded_order =
            exact_degree(found, &table, table.stages + 1, table.stages + 1, &miss);
    const long stage_degree = exact_degree(found, &table, 0, table.stages - 1, &miss);
    found->order = found->quadrature_order =
        exact_degree(found, &table, table.stages, table.stages, &miss);
    found->stage_order = stage_degree < found->order ? stage_degree : found->order;
    matrix_clear(&table.powers);

    /* Stage order nodes x derivatives means collocation, whose order is its quadrature's. */
    const bool collocates = stage_degree >= table.stages * table.derivatives;
    if (!collocates && stage_degree + 1 < found->order)
        found->order = stage_degree + 1;
    const long swept = method->shape == SHAPE_PREDICTOR_CORRECTOR
                           ? order_after_sweeps(method, table.derivatives)
                           : found->order;
    if (swept < found->order)
        text_format(&found->limit, "%ld sweep%s of variant %s after a predictor of order %ld",
                    method->sweeps, method->sweeps == 1 ? "" : "s",
                    sweep_variant_names[method->variant], (long)table.derivatives);
    else if (found->order < found->quadrature_order)
        text_add(&found->limit, "the stage order");
    else
        text_format(&found->limit, "the quadrature, which misses y = t^%ld by %.3g",
                    found->order + 1, miss);
    found->order = swept < found->order ? swept : found->order;
}
