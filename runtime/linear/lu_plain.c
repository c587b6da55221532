/* The elimination in quad, which LAPACK lacks. */
#include "linear/lu.h"

#include "base/real.h"

static imex_real size_of(const imex_lu *lu, size_t i, size_t j)
{
    const imex_real *entry = imex_lu_entry(lu, i, j);
    return real_abs(entry[0]) + (lu->parts == 2 ? real_abs(entry[1]) : 0);
}

static void swap(imex_real *a, imex_real *b, size_t parts)
{
    for (size_t k = 0; k < parts; k++) {
        const imex_real kept = a[k];
        a[k] = b[k];
        b[k] = kept;
    }
}

/* y = keep y + factor x, for `count` entries; x may be y. */
static void update(imex_real *y, bool keep, const imex_real *factor, const imex_real *x,
                   size_t count, size_t parts)
{
    for (size_t i = 0; i < count * parts; i += parts) {
        const imex_real re = factor[0] * x[i] - (parts == 2 ? factor[1] * x[i + 1] : 0);
        if (parts == 2)
            y[i + 1] = (keep ? y[i + 1] : 0) + (factor[0] * x[i + 1] + factor[1] * x[i]);
        y[i] = keep ? y[i] + re : re;
    }
}

bool imex_lu_eliminate(imex_lu *lu)
{
    const size_t n = lu->n, parts = lu->parts;
    for (size_t j = 0, last_column = 0; j < n; j++) {
        const size_t below = j + lu->lower < n ? lu->lower : n - 1 - j;
        size_t best = j;
        for (size_t i = j + 1; i <= j + below; i++)
            best = size_of(lu, i, j) > size_of(lu, best, j) ? i : best;
        if (size_of(lu, best, j) == 0)
            return false;
        lu->pivots[j] = (int)best + 1;
        if (best + lu->upper > last_column)
            last_column = best + lu->upper < n ? best + lu->upper : n - 1;
        for (size_t k = lu->is_banded ? j : 0; k <= last_column; k++)
            swap(imex_lu_entry(lu, j, k), imex_lu_entry(lu, best, k), parts);

        imex_real *multipliers = imex_lu_entry(lu, j, j) + parts, inverse[2] = {0};
        imex_lu_invert(inverse, imex_lu_entry(lu, j, j), parts);
        update(multipliers, false, inverse, multipliers, below, parts);
        for (size_t k = j + 1; k <= last_column; k++) {
            imex_real *top = imex_lu_entry(lu, j, k);
            if (size_of(lu, j, k) != 0)
                update(top + parts, true, (imex_real[]){-top[0], -top[parts - 1]}, multipliers,
                       below, parts);
        }
    }
    return true;
}
