#include "newton/secant.h"

#include "team/ranks.h"

/* A secant that is this close to the span of the others would only amplify noise. */
#define INDEPENDENCE 1e-4

/* The weighted changes of the correction, orthonormal; and by how much the steps that caused
 * them differ from them. */
static imex_real *change_of(const imex_secants *secants, int k)
{
    return secants->storage + 2 * (size_t)k * secants->length;
}

static imex_real *surplus_of(const imex_secants *secants, int k)
{
    return change_of(secants, k) + secants->length;
}

static imex_real dot(const imex_secants *secants, const imex_real *x, const imex_real *y)
{
    return imex_across_sum(secants->space, vector_dot(x, y, secants->length));
}

void imex_secants_add(imex_secants *secants, const imex_real *step, const imex_real *before,
                      const imex_real *after)
{
    const size_t n = secants->length;
    if (secants->count == IMEX_SECANT_DEPTH)
        secants->count = 0;
    imex_real *change = change_of(secants, secants->count);
    imex_real *surplus = surplus_of(secants, secants->count);
    for (size_t i = 0; i < n; i++) {
        change[i] = (before[i] - after[i]) * secants->weights[i];
        surplus[i] = step[i] - (before[i] - after[i]);
    }
    const imex_real whole = dot(secants, change, change);
    for (int k = 0; k < secants->count; k++) {
        const imex_real overlap = dot(secants, change_of(secants, k), change);
        vector_add(change, -overlap, change_of(secants, k), n);
        vector_add(surplus, -overlap, surplus_of(secants, k), n);
    }
    const imex_real rest = secants->count ? dot(secants, change, change) : whole;
    if (!(rest > INDEPENDENCE * INDEPENDENCE * whole)) {
        secants->count = 0;
        return;
    }
    vector_scale(change, 1 / real_sqrt(rest), 2 * n);
    secants->count++;
}

void imex_secants_step(const imex_secants *secants, const imex_real *correction, imex_real *step)
{
    const size_t n = secants->length;
    imex_real overlaps[IMEX_SECANT_DEPTH];
    for (size_t i = 0; i < n && secants->count > 0; i++)
        step[i] = correction[i] * secants->weights[i];
    for (int k = 0; k < secants->count; k++)
        overlaps[k] = dot(secants, change_of(secants, k), step);
    imex_copy(step, correction, n);
    for (int k = 0; k < secants->count; k++)
        vector_add(step, overlaps[k], surplus_of(secants, k), n);
}
