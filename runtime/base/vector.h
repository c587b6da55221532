/* Loops over plain arrays. Sums are taken in a fixed order, so they are reproducible. */
#ifndef IMEX_VECTOR_H
#define IMEX_VECTOR_H

#include "base/real.h"
#include "imex_kernel.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define IMEX_SPECIALISED IMEX_FUSED

/* Four right-hand sides. Left to itself, GCC vectorises across the rows and spends its time
 * shuffling. */
typedef imex_real vector_quartet
    __attribute__((vector_size(4 * sizeof(imex_real)), aligned(sizeof(imex_real)), may_alias));

static inline void vector_zero(imex_real *x, size_t n) { memset(x, 0, n * sizeof *x); }

static inline void vector_scale(imex_real *x, imex_real factor, size_t n)
{
    for (size_t i = 0; i < n; i++)
        x[i] *= factor;
}

/* y += factor x */
static inline void vector_add(imex_real *restrict y, imex_real factor, const imex_real *restrict x,
                              size_t n)
{
    for (size_t i = 0; i < n; i++)
        y[i] += factor * x[i];
}

/* z = y + factor x */
static inline void vector_combine(imex_real *restrict z, const imex_real *restrict y,
                                  imex_real factor, const imex_real *restrict x, size_t n)
{
    for (size_t i = 0; i < n; i++)
        z[i] = y[i] + factor * x[i];
}

static inline imex_real vector_dot(const imex_real *x, const imex_real *y, size_t n)
{
    imex_real lanes[4] = {0}; /* four chains hide the latency of the additions */
    size_t i = 0;
    for (; i + 4 <= n; i += 4)
        for (size_t lane = 0; lane < 4; lane++)
            lanes[lane] += x[i + lane] * y[i + lane];
    for (; i < n; i++)
        lanes[0] += x[i] * y[i];
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

enum { VECTOR_LONG = 48 }; /* from here on, a call to code with wider instructions pays */

/* The largest |x| weight, and NaN if an x is not finite. Without weights, NaNs are passed over. */
imex_real imex_vector_largest(const imex_real *x, const imex_real *weights, size_t n);
bool imex_vector_has_finite_sum(const imex_real *x, size_t n);

static inline imex_real vector_largest(const imex_real *x, size_t n)
{
    if (n >= VECTOR_LONG)
        return imex_vector_largest(x, NULL, n);
    imex_real largest = 0;
    for (size_t i = 0; i < n; i++)
        largest = real_max(real_abs(x[i]), largest);
    return largest;
}

/* The index of the first NaN or infinity, or n. A sum that overflows only ends the shortcut. */
static inline size_t vector_find_not_finite(const imex_real *x, size_t n)
{
    size_t i = n >= VECTOR_LONG && imex_vector_has_finite_sum(x, n) ? n : 0;
    while (i < n && real_is_finite(x[i]))
        i++;
    return i;
}

static inline bool vector_is_finite(const imex_real *x, size_t n)
{
    return vector_find_not_finite(x, n) == n;
}

/* A fixed, patternless factor in [0.5, 1.5) for component i, so that no stencil cancels a test
 * vector built from it. */
static inline imex_real vector_dither(size_t i)
{
    uint64_t bits = ((uint64_t)i + 1) * UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 32)) * UINT64_C(0xbf58476d1ce4e5b9);
    return 0.5 + (imex_real)(bits >> 48) / 65536;
}

#endif
