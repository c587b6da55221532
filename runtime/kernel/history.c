/* Values and integrals of the polynomial through a step's slopes. It is taken in Newton's form, so
 * the large weights of an extrapolation meet only small differences. */
#include "base/vector.h"

enum { BLOCK = 32 };

typedef imex_real block[BLOCK];

/* Coefficients 0 .. degree, rising. */
static imex_real horner(const imex_real *coefficients, size_t degree, imex_real x)
{
    imex_real value = coefficients[degree];
    while (degree-- > 0)
        value = value * x + coefficients[degree];
    return value;
}

static void find_weights(imex_real *weights, const imex_history *history,
                         const imex_history_terms *terms)
{
    const size_t s = (size_t)history->count;
    for (size_t row = 0; row < (size_t)terms->count; row++) {
        const imex_real x = terms->ratio * terms->points[row];
        for (size_t k = 0, place = 0; k < s; place += ++k)
            *weights++ = terms->of_integral * x * horner(history->integrals + place, k, x) +
                         terms->of_value * horner(history->basis + place, k, x);
    }
}

IMEX_SPECIALISED void take_differences(block *restrict d, const imex_history *history,
                                       const imex_real *slopes, size_t n, size_t count)
{
    const size_t s = (size_t)history->count;
    const imex_real *gap = history->inverse_gaps;
    for (size_t k = 0; k < s; k++)
        imex_copy(d[k], slopes + (s - 1 - k) * n, count);
    for (size_t level = 1; level < s; level++)
        for (size_t k = s; k-- > level; gap++)
            for (size_t i = 0; i < count; i++)
                d[k][i] = (d[k][i] - d[k - 1][i]) * *gap;
}

IMEX_DISPATCHED static void add_blocks(const imex_history *history, const imex_real *slopes,
                                       const imex_real *weights, const imex_history_terms *terms,
                                       size_t n, size_t length)
{
    const size_t s = (size_t)history->count;
    block d[IMEX_MOST_HISTORY], sum;
    for (size_t first = 0; first < length; first += BLOCK) {
        const size_t count = length - first < BLOCK ? length - first : BLOCK;
        take_differences(d, history, slopes + first, n, count);
        for (size_t row = 0; row < (size_t)terms->count; row++) {
            imex_real *own = terms->sums + row * n + first;
            for (size_t i = 0; i < count; i++)
                sum[i] = weights[row * s + s - 1] * d[s - 1][i];
            for (size_t k = s - 1; k-- > 0;)
                vector_add(sum, weights[row * s + k], d[k], count);
            for (size_t i = 0; i < count; i++)
                own[i] = terms->replaces ? sum[i] : own[i] + sum[i];
        }
    }
}

void imex_history_add(const imex_history *history, const imex_real *slopes, size_t size,
                      size_t length, const imex_history_terms *terms)
{
    imex_real weights[IMEX_MOST_HISTORY * IMEX_MOST_HISTORY];
    find_weights(weights, history, terms);
    add_blocks(history, slopes, weights, terms, size, length);
}
