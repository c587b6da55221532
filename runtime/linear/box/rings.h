/* The modes of all periodic axes at once, by a Fourier transform. */
#ifndef IMEX_RINGS_H
#define IMEX_RINGS_H

#include "linear/box/fourier.h"

typedef struct imex_rings {
    imex_fourier_shape batch; /* so many pairs of slabs */
    size_t slabs;
    imex_fourier *plan;
} imex_rings;

/* As imex_fourier_work, for a box whose first axis is not transformed. */
double imex_rings_work(imex_fourier_shape box);

/* Reals, for a box with slabs of this size. */
size_t imex_rings_scratch(size_t slab);

/* False for want of memory. The plan is the caller's to release. */
bool imex_rings_init(imex_rings *self, imex_fourier_shape box, imex_real *scratch);

/* Not in place. */
void imex_rings_transform(const imex_rings *self, bool is_back, imex_real *to,
                          const imex_real *from, imex_real *scratch);

#endif
