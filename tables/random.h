/* Seeded random numbers. FLINT's own differ between its versions. */
#ifndef RANDOM_H
#define RANDOM_H

#include <stdint.h>

/* Uniform in [0, 1), from the congruential generator of Knuth's MMIX. */
static inline double random_share(uint64_t *seed)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(*seed >> 11) * 0x1p-53;
}

#endif
