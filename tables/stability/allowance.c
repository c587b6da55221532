#include "stability/allowance.h"

#include "random.h"

#include <math.h>
#include <stdint.h>

enum { TRIALS = 3, BITS = 256 };

#define SAFETY 10 /* over the largest change in the trials */

/* Moves each rounded entry to one end of its range. */
static void shake(sheet *table, const reading *how, uint64_t *seed)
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
            (random_share(seed) >= 0.5 ? fmpq_poly_add_fmpq : fmpq_poly_sub_fmpq)(
                &table->values[k][index].exact, &table->values[k][index].exact, change);
        }
    }
    mag_clear(radius);
    fmpq_clear(change);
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

double allowance_measure(characteristic *p, const tableau *method, const reading *how)
{
    characteristic shaken[TRIALS] = {{0}};
    uint64_t seed = 1;
    arb_poly_t noise, total;
    arb_poly_init(noise);
    arb_poly_init(total);
    for (int trial = 0; trial < TRIALS; trial++) {
        sheet table;
        sheet_init(&table, method, &(reading){0}, 0);
        shake(&table, how, &seed);
        characteristic_init_sheet(&shaken[trial], &table);
        sheet_clear(&table);
    }
    for (slong k = 0; k <= p->degree; k++) {
        arb_poly_zero(noise);
        for (int trial = 0; trial < TRIALS && shaken[trial].of_w; trial++)
            note_change(noise, &shaken[trial].of_w[k], &p->of_w[k], p->field);
        drop_noise(&p->of_w[k], total, noise, p->field);
    }
    const double worst = relative_noise(total, &p->of_w[p->degree], p->field);
    for (int trial = 0; trial < TRIALS; trial++)
        characteristic_clear(&shaken[trial]);
    arb_poly_clear(noise);
    arb_poly_clear(total);
    return worst > 0 ? exp2(ceil(log2(fmin(worst, 1)))) : 0;
}
