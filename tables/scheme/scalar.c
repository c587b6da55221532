#include "scheme/scalar.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

_Static_assert(sizeof(scalar) == sizeof(arb_struct), "scalars are handed to Arb as its own arrays");

scalar *scalars_create(slong count, const arithmetic *in)
{
    scalar *all = memory_resize(NULL, (size_t)count, sizeof *all);
    for (slong k = 0; k < count; k++)
        if (in->bits)
            arb_init(&all[k].ball);
        else
            fmpq_poly_init(&all[k].exact);
    return all;
}

void scalars_free(scalar *all, slong count, const arithmetic *in)
{
    for (slong k = 0; k < count && all; k++)
        if (in->bits)
            arb_clear(&all[k].ball);
        else
            fmpq_poly_clear(&all[k].exact);
    free(all);
}

void scalar_set(scalar *x, const scalar *value, const arithmetic *in)
{
    if (in->bits)
        arb_set(&x->ball, &value->ball);
    else
        fmpq_poly_set(&x->exact, &value->exact);
}

void scalar_set_whole(scalar *x, slong value, const arithmetic *in)
{
    if (in->bits)
        arb_set_si(&x->ball, value);
    else
        fmpq_poly_set_si(&x->exact, value);
}

void scalar_set_number(scalar *x, const number *value, const arithmetic *in)
{
    if (!in->bits) {
        fmpq_poly_set(&x->exact, value);
        return;
    }
    number_enclose(&x->ball, value, in->field, in->bits);
    arb_set_round(&x->ball, &x->ball, in->bits);
}

/* Rough, but it grows with the numbers, and is the same on every run. */
static void count_work(arithmetic *in, const scalar *result, slong operations)
{
    const double words =
        in->bits ? (double)in->bits / FLINT_BITS
                 : (double)(fmpz_size(result->exact.den) + 1) * (double)(result->exact.length + 1);
    in->work +=
        (double)operations * (in->bits ? 1 + words * words / 32 : 2 * words + words * words / 32);
}

void scalar_add(scalar *x, int sign, const scalar *y, arithmetic *in)
{
    if (in->bits)
        (sign > 0 ? arb_add : arb_sub)(&x->ball, &x->ball, &y->ball, in->bits);
    else
        (sign > 0 ? fmpq_poly_add : fmpq_poly_sub)(&x->exact, &x->exact, &y->exact);
}

void scalar_multiply(scalar *product, const scalar *x, const scalar *y, arithmetic *in)
{
    if (in->bits)
        arb_mul(&product->ball, &x->ball, &y->ball, in->bits);
    else
        number_multiply(&product->exact, &x->exact, &y->exact, in->field);
    count_work(in, product, 2);
}

void scalar_add_product(scalar *sum, int sign, const scalar *x, const scalar *y, arithmetic *in)
{
    if (scalar_is_zero(x, in) || scalar_is_zero(y, in))
        return;
    if (in->bits) {
        (sign > 0 ? arb_addmul : arb_submul)(&sum->ball, &x->ball, &y->ball, in->bits);
    } else {
        scalar product;
        fmpq_poly_init(&product.exact);
        number_multiply(&product.exact, &x->exact, &y->exact, in->field);
        scalar_add(sum, sign, &product, in);
        fmpq_poly_clear(&product.exact);
    }
    count_work(in, sum, 2);
}

void scalar_invert(scalar *inverse, const scalar *x, arithmetic *in)
{
    if (in->bits)
        arb_inv(&inverse->ball, &x->ball, in->bits);
    else
        number_invert(&inverse->exact, &x->exact, in->field);
}

void scalar_scale(scalar *x, slong numerator, slong denominator, arithmetic *in)
{
    if (in->bits) {
        arb_mul_si(&x->ball, &x->ball, numerator, in->bits);
        arb_div_si(&x->ball, &x->ball, denominator, in->bits);
    } else {
        fmpq_poly_scalar_mul_si(&x->exact, &x->exact, numerator);
        fmpq_poly_scalar_div_si(&x->exact, &x->exact, denominator);
    }
}

void scalar_multiply_whole(scalar *x, const fmpz_t factor, arithmetic *in)
{
    if (in->bits)
        arb_mul_fmpz(&x->ball, &x->ball, factor, in->bits);
    else
        fmpq_poly_scalar_mul_fmpz(&x->exact, &x->exact, factor);
}

/* One common denominator and one cancellation, instead of one for each term. */
static void dot_rationals(number *sum, const scalar *x, const scalar *y, slong count)
{
    fmpq_t total;
    fmpz_t below, common, above;
    fmpq_init(total);
    fmpz_init(below);
    fmpz_init(common);
    fmpz_init(above);
    for (slong k = 0; k < count; k++) {
        if (x[k].exact.length == 0 || y[k].exact.length == 0)
            continue;
        fmpz_mul(above, x[k].exact.coeffs, y[k].exact.coeffs);
        fmpz_mul(below, x[k].exact.den, y[k].exact.den);
        fmpz_gcd(common, below, fmpq_denref(total));
        fmpz_divexact(below, below, common);
        fmpz_divexact(common, fmpq_denref(total), common);
        fmpz_fmma(fmpq_numref(total), fmpq_numref(total), below, above, common);
        fmpz_mul(fmpq_denref(total), fmpq_denref(total), below);
    }
    fmpq_canonicalise(total);
    fmpq_poly_set_fmpq(sum, total);
    fmpq_clear(total);
    fmpz_clear(below);
    fmpz_clear(common);
    fmpz_clear(above);
}

void scalar_dot(scalar *sum, const scalar *x, const scalar *y, slong count, arithmetic *in)
{
    if (in->bits) {
        arb_dot(&sum->ball, NULL, 0, &x->ball, 1, &y->ball, 1, count, in->bits);
    } else if (field_is_rational(in->field)) {
        dot_rationals(&sum->exact, x, y, count);
    } else {
        fmpq_poly_t product;
        fmpq_poly_init(product);
        fmpq_poly_zero(&sum->exact);
        for (slong k = 0; k < count; k++) {
            fmpq_poly_mul(product, &x[k].exact, &y[k].exact);
            fmpq_poly_add(&sum->exact, &sum->exact, product);
        }
        fmpq_poly_rem(&sum->exact, &sum->exact, in->field->minimal);
        fmpq_poly_clear(product);
    }
    count_work(in, sum, count);
}

bool scalar_is_zero(const scalar *x, const arithmetic *in)
{
    return in->bits ? arb_is_zero(&x->ball) : fmpq_poly_is_zero(&x->exact);
}

bool scalar_may_be_zero(const scalar *x, const arithmetic *in)
{
    return in->bits ? arb_contains_zero(&x->ball) : fmpq_poly_is_zero(&x->exact);
}

double scalar_approximate(const scalar *x, const arithmetic *in)
{
    return in->bits ? arf_get_d(arb_midref(&x->ball), ARF_RND_NEAR)
                    : number_approximate(&x->exact, in->field);
}

/* Exact numbers need only a pivot that is not zero, which keeps a triangle cheap. */
static slong choose_pivot(const scalar *matrix, slong n, slong column, const arithmetic *in)
{
    slong best = -1;
    for (slong i = column; i < n && (in->bits || best < 0); i++) {
        const scalar *entry = &matrix[i * n + column];
        if (!scalar_may_be_zero(entry, in) &&
            (best < 0 ||
             arf_cmpabs(arb_midref(&entry->ball), arb_midref(&matrix[best * n + column].ball)) > 0))
            best = i;
    }
    return best;
}

static void swap_rows(scalar *rows, slong columns, slong a, slong b)
{
    for (slong j = 0; j < columns; j++) {
        const scalar kept = rows[a * columns + j];
        rows[a * columns + j] = rows[b * columns + j];
        rows[b * columns + j] = kept;
    }
}

/* Divides the pivot's row by it, and takes that row from all others. */
static void eliminate(scalar *rows, slong columns, slong first, const scalar *matrix, slong n,
                      slong k, arithmetic *in)
{
    for (slong j = first; j < columns; j++) {
        scalar *top = &rows[k * columns + j];
        if (scalar_is_zero(top, in))
            continue;
        scalar_multiply(top, top, &matrix[k * n + k], in);
        for (slong i = 0; i < n; i++)
            if (i != k)
                scalar_add_product(&rows[i * columns + j], -1, &matrix[i * n + k], top, in);
    }
}

bool scalars_solve(scalar *matrix, scalar *sides, slong n, slong columns, scalar *determinant,
                   arithmetic *in)
{
    if (determinant)
        scalar_set_whole(determinant, 1, in);
    for (slong k = 0; k < n; k++) {
        const slong row = choose_pivot(matrix, n, k, in);
        if (row < 0)
            return false;
        swap_rows(matrix, n, row, k);
        swap_rows(sides, columns, row, k);
        scalar *pivot = &matrix[k * n + k];
        if (determinant) {
            scalar_multiply(determinant, determinant, pivot, in);
            scalar_scale(determinant, row == k ? 1 : -1, 1, in);
        }
        scalar_invert(pivot, pivot, in);
        eliminate(sides, columns, 0, matrix, n, k, in);
        eliminate(matrix, n, k + 1, matrix, n, k, in);
    }
    return true;
}
