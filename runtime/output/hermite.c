/* The basis polynomial for Taylor coefficient k at a knot is rest(x) d^k s(d), with d the distance
 * from the knot, `rest` the other knots' node polynomial and s its reciprocal's Taylor series, cut
 * off so that the degree stays right. */
#include "output/dense.h"

#include "base/vector.h"

/* Fills s, and returns rest(x). */
static imex_real reciprocal_series(imex_real *s, const imex_knot *knots, int count, int own,
                                   imex_real x)
{
    imex_real rest = 1;
    vector_zero(s, (size_t)knots[own].count);
    s[0] = 1;
    for (int j = 0; j < count; j++) {
        const imex_real inverse = j == own ? 0 : 1 / (knots[own].x - knots[j].x);
        for (int repeat = 0; repeat < knots[j].count && j != own; repeat++) {
            rest *= x - knots[j].x;
            for (int k = 0; k < knots[own].count; k++)
                s[k] = (s[k] - (k > 0 ? s[k - 1] : 0)) * inverse;
        }
    }
    return rest;
}

/* The node polynomial of all data but the last one of the first knot. */
static imex_real all_but_one(const imex_knot *knots, int count, imex_real x)
{
    imex_real product = 1;
    for (int j = 0; j < count; j++)
        for (int repeat = j == 0; repeat < knots[j].count; repeat++)
            product *= x - knots[j].x;
    return product;
}

/* From the factor that makes datum k a Taylor coefficient in x, to that of the next. */
static imex_real scale_ratio(const imex_knot *knot, int k)
{
    return knot->holds_derivatives ? knot->step / (k + 1) : knot->step;
}

void imex_hermite_add(imex_real *y, imex_real factor, const imex_knot *knots, int count,
                      imex_real x, size_t n)
{
    for (int j = 0; j < count; j++) {
        const imex_knot *knot = &knots[j];
        const imex_real distance = x - knot->x;
        imex_real s[IMEX_MOST_KNOTS], scale = 1, power = reciprocal_series(s, knots, count, j, x);
        for (int k = 0; k < knot->count; k++, power *= distance) {
            imex_real cut = 0;
            for (int r = knot->count - 1 - k; r >= 0; r--)
                cut = cut * distance + s[r];
            vector_add(y, factor * scale * power * cut, knot->data + (size_t)k * n, n);
            scale *= scale_ratio(knot, k);
        }
    }
}

/* The leading coefficient, times its Newton polynomial. */
void imex_hermite_last_term(imex_real *term, const imex_knot *knots, int count, imex_real x,
                            size_t n)
{
    const imex_real newton = all_but_one(knots, count, x);
    vector_zero(term, n);
    for (int j = 0; j < count; j++) {
        const imex_knot *knot = &knots[j];
        imex_real s[IMEX_MOST_KNOTS], scale = 1;
        reciprocal_series(s, knots, count, j, x);
        for (int k = 0; k < knot->count; k++) {
            vector_add(term, scale * s[knot->count - 1 - k] * newton, knot->data + (size_t)k * n,
                       n);
            scale *= scale_ratio(knot, k);
        }
    }
}
