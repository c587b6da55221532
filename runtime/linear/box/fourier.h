/* The modes of an axis from FFTW's real transform over their period. */
#ifndef IMEX_FOURIER_H
#define IMEX_FOURIER_H

#include "linear/box/modes.h"

/* As imex_modes_work; infinite without FFTW, and nothing else may then be called. */
double imex_fourier_work(const imex_axis *axis, size_t period);

/* NULL for want of memory; imex_fourier_release accepts that. */
struct imex_fourier *imex_fourier_create(const imex_modes *modes, imex_arena *arena);
void imex_fourier_release(struct imex_fourier *self);

void imex_fourier_transform(const imex_modes *modes, imex_direction way, imex_real *to,
                            const imex_real *from, imex_blocks blocks, imex_real *scratch);

#endif
