/* Complex Fourier transforms by FFTW. Its real ones make little use of vector instructions, so two
 * real vectors go through one of these, as its real and imaginary parts. */
#ifndef IMEX_FOURIER_H
#define IMEX_FOURIER_H

#include "base/arena.h"
#include "base/vector.h"

typedef struct imex_fourier imex_fourier;

/* An array by rows, which is transformed along some of its axes. */
typedef struct imex_fourier_shape {
    size_t sides[3];
    bool is_transformed[3];
} imex_fourier_shape;

/* Predicted nanoseconds for each real, there and back. Infinite without FFTW; nothing else may then
 * be called. */
double imex_fourier_work(size_t period);

/* NULL for want of memory, which imex_fourier_release accepts. `scratch` is as for a transform. */
imex_fourier *imex_fourier_create(imex_fourier_shape shape, bool is_forward, imex_real *scratch);
void imex_fourier_release(imex_fourier *self);

/* The input and the output within `scratch`, which has so many reals for each complex number, and a
 * few more. */
enum { IMEX_FOURIER_SCRATCH = 4, IMEX_FOURIER_MARGIN = 16 };

typedef struct imex_fourier_buffers {
    imex_real *in, *out;
} imex_fourier_buffers;

static inline imex_real *imex_align(imex_real *x)
{
    return x + (IMEX_CACHE_LINE - (uintptr_t)x % IMEX_CACHE_LINE) % IMEX_CACHE_LINE / sizeof *x;
}

/* A plan holds only for arrays that are aligned as its own were. */
static inline imex_fourier_buffers imex_fourier_lay_out(imex_real *scratch, size_t count)
{
    return (imex_fourier_buffers){imex_align(scratch), imex_align(imex_align(scratch) + 2 * count)};
}

void imex_fourier_transform(imex_fourier *self, imex_fourier_buffers at);

#endif
