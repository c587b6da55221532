#include "stability/stability.h"

#include "order/order.h"

#include <math.h>

enum { TRIALS = 3, BITS = 256, MOST_SWEPT_STAGES = 600 };

#define MOST_SECONDS 300.0
#define SAFETY 10           /* over the largest change in the trials */
#define MOST_ALLOWANCE 0.02 /* beyond it the digits decide nothing */

/* Moves each rounded entry to one end of its range. */
static void shake(sheet *table, const reading *how, flint_rand_t random)
{
    mag_t radius;
    fmpq_t change;
    mag_init(radius);
    fmpq_init(change);
    for (size_t k = 0; k < table->method->block_count; k++) {
        const block *each = table->method->blocks[k];
        for (slong index = 0; index < each->values.rows * each->values.columns; index++) {
            reading_radius(radius, how, table->method, each, index);
            mag_get_fmpq(change, radius);
            (n_randint(random, 2) ? fmpq_poly_add_fmpq : fmpq_poly_sub_fmpq)(
                &table->values[k][index].exact, &table->values[k][index].exact, change);
        }
    }
    mag_clear(radius);
    fmpq_clear(change);
}

/* False if it would take too long. `how` is NULL for the entries as they are. */
static bool find_polynomial(characteristic *p, const tableau *method, const reading *how,
                            flint_rand_t random)
{
    sheet table;
    scheme steps;
    sheet_init(&table, method, &(reading){0}, 0);
    if (how)
        shake(&table, how, random);
    stability_scheme_init(&steps, &table);
    const bool is_in_reach = characteristic_cost(&steps) <= MOST_SECONDS;
    if (is_in_reach)
        characteristic_init(p, &steps);
    scheme_clear(&steps);
    sheet_clear(&table);
    return is_in_reach;
}

/* Raises each coefficient of `noise` to the distance between those of x and y. */
static void note_change(arb_poly_t noise, const polynomial *x, const polynomial *y, const field *in)
{
    polynomial change = {0};
    matrix one;
    arb_poly_t sizes;
    matrix_init_identity(&one, 1);
    arb_poly_init(sizes);
    polynomial_set(&change, x);
    polynomial_add_product(&change, -1, y, &one, in);
    polynomial_enclose(sizes, &change, in, BITS);
    for (slong j = 0; j < sizes->length; j++) {
        arb_abs(sizes->coeffs + j, sizes->coeffs + j);
        arb_mul_ui(sizes->coeffs + j, sizes->coeffs + j, SAFETY, BITS);
        if (j >= noise->length || arb_gt(sizes->coeffs + j, noise->coeffs + j))
            arb_poly_set_coeff_arb(noise, j, sizes->coeffs + j);
    }
    matrix_clear(&change);
    matrix_clear(&one);
    arb_poly_clear(sizes);
}

/* A coefficient within its noise was meant to be zero. The others' noise is added to `total`. */
static void drop_noise(polynomial *p, arb_poly_t total, arb_poly_t noise, const field *in)
{
    arb_t size;
    arb_init(size);
    for (slong j = 0; j < noise->length; j++) {
        arb_zero(size);
        if (j < p->columns)
            number_enclose(size, &p->entries[j], in, BITS);
        arb_abs(size, size);
        if (arb_gt(size, noise->coeffs + j))
            continue;
        arb_zero(noise->coeffs + j);
        if (j < p->columns)
            fmpq_poly_zero(&p->entries[j]);
    }
    const matrix untrimmed = *p;
    *p = (polynomial){0};
    polynomial_take(p, untrimmed);
    arb_poly_add(total, total, noise, BITS);
    arb_clear(size);
}

/* The noise against the leading coefficient, at its worst along the imaginary axis. */
static double relative_noise(arb_poly_t total, const polynomial *leading, const field *in)
{
    arb_poly_t balls;
    acb_ptr z = _acb_vec_init(2), value = z + 1;
    arb_poly_init(balls);
    polynomial_enclose(balls, leading, in, BITS);
    arb_poly_truncate(total, balls->length);
    double worst = 0;
    for (int k = -20; k < 60; k++) {
        acb_set_d_d(z, 0, exp2(k / 2.0));
        arb_poly_evaluate_acb(value, balls, z, BITS);
        acb_abs(acb_realref(z), value, BITS);
        arb_poly_evaluate(acb_realref(value), total, acb_imagref(z), BITS);
        arb_div(acb_realref(value), acb_realref(value), acb_realref(z), BITS);
        worst = fmax(worst, arf_get_d(arb_midref(acb_realref(value)), ARF_RND_UP));
    }
    arb_poly_clear(balls);
    _acb_vec_clear(z, 2);
    return worst;
}

/* Rounding alone can lift |R| = 1 above 1, or R(infinity) off 0. Seeded trials show by how much. */
static void allow_for_rounding(stability *result, const tableau *method)
{
    characteristic *p = &result->polynomial, shaken[TRIALS] = {{0}};
    flint_rand_t random;
    arb_poly_t noise, total;
    flint_randinit(random);
    arb_poly_init(noise);
    arb_poly_init(total);
    for (int trial = 0; trial < TRIALS; trial++)
        find_polynomial(&shaken[trial], method, &result->reading, random);
    for (slong k = 0; k <= p->degree; k++) {
        arb_poly_zero(noise);
        for (int trial = 0; trial < TRIALS && shaken[trial].of_w; trial++)
            note_change(noise, &shaken[trial].of_w[k], &p->of_w[k], p->field);
        drop_noise(&p->of_w[k], total, noise, p->field);
    }
    const double worst = relative_noise(total, &p->of_w[p->degree], p->field);
    result->allowance = worst > 0 ? exp2(ceil(log2(fmin(worst, 1)))) : 0;
    for (int trial = 0; trial < TRIALS; trial++)
        characteristic_clear(&shaken[trial]);
    flint_randclear(random);
    arb_poly_clear(noise);
    arb_poly_clear(total);
}

/* p((1 + allowance) w, z), whose roots are in the unit disc where those of p are in the wider one.
 */
static void widen_circle(characteristic *p, double allowance)
{
    fmpq_poly_t radius;
    fmpq_t exact;
    fmpq_poly_init(radius);
    fmpq_init(exact);
    fmpq_one(exact);
    fmpq_div_2exp(exact, exact, (ulong)-ilogb(allowance));
    fmpq_add_si(exact, exact, 1);
    fmpq_poly_set_fmpq(radius, exact);
    for (slong first = 1; first <= p->degree; first++)
        for (slong k = first; k <= p->degree; k++)
            matrix_scale(&p->of_w[k], radius, p->field);
    fmpq_poly_clear(radius);
    fmpq_clear(exact);
}

static void decide(stability *result)
{
    characteristic simple;
    characteristic_init_copy(&simple, &result->polynomial);
    characteristic_simplify(&simple);
    result->vanishes_at_infinity = true;
    for (slong k = 0; k < simple.degree; k++)
        result->vanishes_at_infinity &= simple.of_w[k].columns < simple.of_w[simple.degree].columns;
    if (result->allowance > 0)
        widen_circle(&simple, result->allowance);
    result->sector = angle_find(&simple);
    result->a_stable = result->sector.is_right == ANSWER_YES && result->allowance > MOST_ALLOWANCE
                           ? ANSWER_UNKNOWN
                           : result->sector.is_right;
    result->l_stable = result->vanishes_at_infinity ? result->a_stable : ANSWER_NO;
    characteristic_clear(&simple);
}

bool stability_analyse(stability *result, const tableau *method, failure *why)
{
    *result = (stability){0};
    if ((method->sweeps + 1) * (tableau_stages(method) + 1) > MOST_SWEPT_STAGES ||
        !find_polynomial(&result->polynomial, method, NULL, NULL))
        return fail_input(why,
                          "%.100s is too large for an exact stability analysis; try a lower order "
                          "or fewer sweeps",
                          text_string(&method->short_name));
    verdict order = {0};
    failure ignored;
    if (method->file.length &&
        order_check(&order, method, &(order_request){.is_brief = true}, &ignored) &&
        (order.residual > 0 || order.near_order))
        result->reading = order.near_order ? order.near_reading : order.reading;
    verdict_clear(&order);
    if (result->reading.kind != READ_EXACTLY)
        allow_for_rounding(result, method);
    if (result->polynomial.degree == 1)
        characteristic_cancel(&result->polynomial);
    decide(result);
    return true;
}

void stability_clear(stability *result) { characteristic_clear(&result->polynomial); }
