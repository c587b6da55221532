/* The elimination where LAPACK will not do: in quad, which it lacks, and on narrow bands, for each
 * column of which it calls a BLAS that may start threads. */
#include "linear/lu.h"

#include "base/vector.h"

void imex_lu_invert(imex_real *inverse, const imex_real *value, size_t parts)
{
    if (parts == 1) {
        inverse[0] = 1 / value[0];
        return;
    }
    const imex_real size = real_abs(value[0]) + real_abs(value[1]); /* avoids overflow */
    const imex_real re = value[0] / size, im = value[1] / size;
    const imex_real scale = 1 / (size * (re * re + im * im));
    inverse[0] = re * scale;
    inverse[1] = -im * scale;
}

IMEX_SPECIALISED imex_real size_of(const imex_real *entry, size_t parts)
{
    return parts == 2 ? real_abs(entry[0]) + real_abs(entry[1]) : real_abs(entry[0]);
}

/* y -= factor x, for `count` entries. */
IMEX_SPECIALISED void reduce(imex_real *restrict y, const imex_real *factor,
                             const imex_real *restrict x, size_t count, size_t parts)
{
    const imex_real re = factor[0], im = factor[parts - 1], minus_im = -im;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < count * parts; i += parts) {
        y[i] -= parts == 2 ? x[i] * re + x[i + 1] * minus_im : x[i] * re;
        if (parts == 2)
            y[i + 1] -= x[i + 1] * re + x[i] * im;
    }
}

IMEX_SPECIALISED bool eliminate(imex_lu *lu, size_t parts)
{
    const size_t n = lu->n, across = (lu->leading - lu->is_banded) * parts; /* along a row */
    for (size_t j = 0, last_column = 0; j < n; j++) {
        const size_t below = j + lu->lower < n ? lu->lower : n - 1 - j;
        imex_real *pivot = imex_lu_entry(lu, j, j), inverse[2] = {0};
        size_t best = 0;
        for (size_t i = 1; i <= below; i++)
            best =
                size_of(pivot + i * parts, parts) > size_of(pivot + best * parts, parts) ? i : best;
        if (size_of(pivot + best * parts, parts) == 0)
            return false;
        lu->pivots[j] = (int)(j + best) + 1;
        if (j + best + lu->upper > last_column)
            last_column = j + best + lu->upper < n ? j + best + lu->upper : n - 1;
        for (size_t k = lu->is_banded ? j : 0; k <= last_column && best > 0; k++)
            imex_lu_swap(imex_lu_entry(lu, j, k), 0, best, parts);

        imex_lu_invert(inverse, pivot, parts);
        for (size_t i = 1; i <= below; i++)
            imex_lu_multiply(pivot + i * parts, inverse, parts);
        for (imex_real *top = pivot + across;
             below > 0 && top <= pivot + (last_column - j) * across; top += across)
            if (size_of(top, parts) != 0)
                reduce(top + parts, top, pivot + parts, below, parts);
    }
    return true;
}

IMEX_DISPATCHED static bool eliminate_either(imex_lu *lu)
{
    return lu->parts == 2 ? eliminate(lu, 2) : eliminate(lu, 1);
}

imex_status imex_lu_eliminate_plainly(imex_lu *lu)
{
    return eliminate_either(lu) ? IMEX_OK : IMEX_SINGULAR;
}
