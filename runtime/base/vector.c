/* Maxima and tests of long vectors. A compiler may not reorder them, so they are taken in lanes
 * here. */
#include "base/vector.h"

enum { LANES = 16 };

typedef enum weighing { UNWEIGHTED, WEIGHTED } weighing;

/* 0 x is NaN if x is not finite. A loop over the lanes that stays one is vectorised as it stands.
 */
IMEX_SPECIALISED imex_real largest_of(const imex_real *x, const imex_real *weights, size_t n,
                                      weighing how)
{
    imex_real largest[LANES] = {0}, flaws[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= n; i += LANES) {
#pragma GCC unroll 4
        for (size_t lane = 0; lane < LANES; lane++) {
            largest[lane] =
                real_max(real_abs(x[i + lane]) * (how ? weights[i + lane] : 1), largest[lane]);
            flaws[lane] += how ? 0 * x[i + lane] : 0;
        }
    }
    for (size_t lane = 1; lane < LANES && i > 0; lane++) {
        largest[0] = real_max(largest[lane], largest[0]);
        flaws[0] += flaws[lane];
    }
    for (; i < n; i++) {
        largest[0] = real_max(real_abs(x[i]) * (how ? weights[i] : 1), largest[0]);
        flaws[0] += how ? 0 * x[i] : 0;
    }
    return largest[0] + flaws[0];
}

IMEX_DISPATCHED static imex_real find_largest(const imex_real *x, const imex_real *weights,
                                              size_t n)
{
    return weights ? largest_of(x, weights, n, WEIGHTED) : largest_of(x, NULL, n, UNWEIGHTED);
}

imex_real imex_vector_largest(const imex_real *x, const imex_real *weights, size_t n)
{
    return find_largest(x, weights, n);
}

IMEX_DISPATCHED static bool has_finite_sum(const imex_real *x, size_t n)
{
    vector_quartet sums[LANES / 4] = {{0}};
    imex_real total = 0;
    size_t i = 0;
    for (; i + LANES <= n; i += LANES)
#pragma GCC unroll 4
        for (size_t q = 0; q < LANES / 4; q++)
            sums[q] += ((const vector_quartet *)(x + i))[q];
    for (; i < n; i++)
        total += x[i];
    const vector_quartet all = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    return real_is_finite(total + (all[0] + all[1]) + (all[2] + all[3]));
}

bool imex_vector_has_finite_sum(const imex_real *x, size_t n) { return has_finite_sum(x, n); }
