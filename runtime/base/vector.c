/* Maxima of long vectors. A compiler may not reorder them, so they are taken in lanes here. */
#include "base/vector.h"

enum { LANES = 16 };

/* 0 x is NaN if x is not finite. */
IMEX_SPECIALISED imex_real largest_of(const imex_real *x, const imex_real *weights, size_t n)
{
    imex_real largest[LANES] = {0}, flaws[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= n; i += LANES) {
#pragma GCC unroll 1
        for (size_t lane = 0; lane < LANES; lane++) {
            largest[lane] = real_max(real_abs(x[i + lane]) * weights[i + lane], largest[lane]);
            flaws[lane] += 0 * x[i + lane];
        }
    }
    for (size_t lane = 1; lane < LANES && i > 0; lane++) {
        largest[0] = real_max(largest[lane], largest[0]);
        flaws[0] += flaws[lane];
    }
    for (; i < n; i++) {
        largest[0] = real_max(real_abs(x[i]) * weights[i], largest[0]);
        flaws[0] += 0 * x[i];
    }
    return largest[0] + flaws[0];
}

IMEX_DISPATCHED static imex_real dispatch(const imex_real *x, const imex_real *weights, size_t n)
{
    return largest_of(x, weights, n);
}

imex_real imex_vector_weighted_largest(const imex_real *x, const imex_real *weights, size_t n)
{
    return dispatch(x, weights, n);
}
