/* Values and integrals of the polynomial through a step's slopes. It is taken in Newton's form, so
 * the large weights of an extrapolation meet only small differences. */
#include "base/vector.h"

enum { QUARTETS = 4, BLOCK = 4 * QUARTETS }; /* sums that stay in registers */

typedef struct block {
    vector_quartet at[QUARTETS];
} block;

#define EACH_QUARTET _Pragma("GCC unroll 4") for (size_t q = 0; q < QUARTETS; q++)

/* Coefficients 0 .. degree, rising. */
static imex_real horner(const imex_real *coefficients, size_t degree, imex_real x)
{
    imex_real value = coefficients[degree];
    while (degree-- > 0)
        value = value * x + coefficients[degree];
    return value;
}

void imex_history_weigh(const imex_history *history, imex_real x, imex_real of_integral,
                        imex_real of_value, imex_real *weights)
{
    for (size_t k = 0, place = 0; k < (size_t)history->count; place += ++k)
        weights[k] += of_integral * x * horner(history->integrals + place, k, x) +
                      of_value * horner(history->basis + place, k, x);
}

IMEX_SPECIALISED block load(const imex_real *from, size_t count)
{
    block x = {{{0}}};
    if (count < BLOCK)
        memcpy(&x, from, count * sizeof *from);
    else
        EACH_QUARTET x.at[q] = ((const vector_quartet *)from)[q];
    return x;
}

IMEX_SPECIALISED void take_differences(block *restrict d, const imex_history_pass *pass,
                                       bool is_whole, size_t first, size_t count)
{
    const size_t s = (size_t)pass->history->count;
    const imex_real *gap = pass->history->inverse_gaps;
    for (size_t k = 0, place = first + (s - 1) * pass->size; k < s; k++, place -= pass->size) {
        d[k] = load(pass->part + place, count);
        if (!is_whole)
            continue;
        const block rest = load(pass->rest + place, count);
        EACH_QUARTET d[k].at[q] += pass->scale * rest.at[q];
    }
    for (size_t level = 1; level < s; level++)
        for (size_t k = s; k-- > level; gap++)
            EACH_QUARTET d[k].at[q] = (d[k].at[q] - d[k - 1].at[q]) * *gap;
}

/* The small terms come first. */
IMEX_SPECIALISED void add_sum(const imex_history_sum *sum, const block *of_whole,
                              const block *of_part, size_t s, size_t first, size_t count)
{
    block total = {{{0}}}, other = {{{0}}};
    for (size_t k = s; sum->of_whole && k-- > 0;)
        EACH_QUARTET total.at[q] += sum->of_whole[k] * of_whole[k].at[q];
    for (size_t k = s; sum->of_part && k-- > 0;)
        EACH_QUARTET other.at[q] += sum->of_part[k] * of_part[k].at[q];
    const block from = sum->from ? load(sum->from + first, count) : (block){{{0}}};
    EACH_QUARTET total.at[q] = from.at[q] + (total.at[q] + other.at[q]);
    if (count < BLOCK)
        memcpy(sum->to + first, &total, count * sizeof *sum->to);
    else
        EACH_QUARTET((vector_quartet *)(sum->to + first))[q] = total.at[q];
}

IMEX_SPECIALISED void add_block(const imex_history_pass *pass, size_t first, size_t count)
{
    _Alignas(64) block of_whole[IMEX_MOST_HISTORY], of_part[IMEX_MOST_HISTORY];
    take_differences(of_part, pass, false, first, count);
    if (pass->rest)
        take_differences(of_whole, pass, true, first, count);
    for (int row = 0; row < pass->count; row++)
        add_sum(&pass->sums[row], of_whole, of_part, (size_t)pass->history->count, first, count);
}

IMEX_DISPATCHED static void add_blocks(const imex_history_pass *pass, size_t first, size_t end)
{
    for (; first + BLOCK <= end; first += BLOCK)
        add_block(pass, first, BLOCK);
    if (first < end)
        add_block(pass, first, end - first);
}

void imex_history_add(const imex_history_pass *pass, size_t first, size_t end)
{
    add_blocks(pass, first, end);
}
