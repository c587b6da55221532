/* The modes of an axis with ends, by a Fourier transform of its lines and their mirror images.
 * FFTW's own sine and cosine transforms have only half of the mirrors, and no vector instructions.
 */
#ifndef IMEX_MIRRORS_H
#define IMEX_MIRRORS_H

#include "linear/box/modes.h"

/* As imex_modes_work. */
double imex_mirrors_work(const imex_axis *axis, size_t period);

/* Makes the phases and the plans; false for want of memory. */
bool imex_mirrors_init(imex_modes *modes, imex_arena *arena);

void imex_mirrors_transform(const imex_modes *modes, imex_direction way, imex_real *to,
                            const imex_real *from, imex_blocks blocks, imex_real *scratch);

#endif
