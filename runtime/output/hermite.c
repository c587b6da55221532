/* The basis polynomial for Taylor coefficient k at a knot is rest(x) d^k s(d), with d the distance
 * from the knot, `rest` the other knots' node polynomial and s its reciprocal's Taylor series, cut
 * off so that the degree stays right. */
#include "output/hermite.h"

#include "vector.h"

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

void imex_hermite_add(imex_real *y, imex_real *doubt, imex_real factor, const imex_knot *knots,
                      int count, imex_real x, size_t n)
{
    const imex_real last_term = all_but_one(knots, count, x);
    if (doubt)
        vector_zero(doubt, n);
    for (int j = 0; j < count; j++) {
        const imex_knot *knot = &knots[j];
        const imex_real distance = x - knot->x;
        imex_real s[IMEX_MOST_KNOTS], scale = 1, power = reciprocal_series(s, knots, count, j, x);
        for (int k = 0; k < knot->count; k++, power *= distance) {
            imex_real cut = 0;
            for (int r = knot->count - 1 - k; r >= 0; r--)
                cut = cut * distance + s[r];
            if (y)
                vector_add(y, factor * scale * power * cut, knot->data + (size_t)k * n, n);
            if (doubt) /* the leading coefficient, times its Newton polynomial */
                vector_add(doubt, scale * s[knot->count - 1 - k] * last_term,
                           knot->data + (size_t)k * n, n);
            scale *= knot->holds_derivatives ? knot->step / (k + 1) : knot->step;
        }
    }
}
