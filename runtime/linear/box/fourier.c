#include "linear/box/fourier.h"

#ifdef HAVE_FFTW

#include <fftw3.h>
#include <pthread.h>

static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER; /* FFTW's is not re-entrant */

/* FFTW has code for the primes up to 13. Beyond them the cost rises, until Rader's method takes
 * over. */
double imex_fourier_work(size_t period)
{
    double passes = 0;
    for (size_t prime = 2; period > 1; prime++)
        for (; period % prime == 0; period /= prime)
            passes += prime == 2    ? 1
                      : prime <= 13 ? 1.5 * log2((double)prime)
                                    : fmin((double)prime, 70);
    return 0.16 * passes;
}

/* Estimated, not measured: the same plan, and so the same bits, in every run. */
imex_fourier *imex_fourier_create(imex_fourier_shape shape, bool is_forward, imex_real *scratch)
{
    fftw_iodim axes[2][3];
    int counts[2] = {0, 0};
    size_t stride = shape.sides[0] * shape.sides[1] * shape.sides[2];
    const imex_fourier_buffers at = imex_fourier_lay_out(scratch, stride);
    for (int axis = 0; axis < 3; axis++) {
        const bool kind = shape.is_transformed[axis];
        stride /= shape.sides[axis];
        axes[kind][counts[kind]++] = (fftw_iodim){(int)shape.sides[axis], (int)stride, (int)stride};
    }
    pthread_mutex_lock(&planner);
    fftw_plan plan = fftw_plan_guru_dft(counts[true], axes[true], counts[false], axes[false],
                                        (fftw_complex *)at.in, (fftw_complex *)at.out,
                                        is_forward ? FFTW_FORWARD : FFTW_BACKWARD,
                                        FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    pthread_mutex_unlock(&planner);
    return (imex_fourier *)plan;
}

void imex_fourier_release(imex_fourier *self)
{
    if (!self)
        return;
    pthread_mutex_lock(&planner);
    fftw_destroy_plan((fftw_plan)self);
    pthread_mutex_unlock(&planner);
}

void imex_fourier_transform(imex_fourier *self, imex_fourier_buffers at)
{
    fftw_execute_dft((fftw_plan)self, (fftw_complex *)at.in, (fftw_complex *)at.out);
}

#else

double imex_fourier_work(size_t period)
{
    (void)period;
    return INFINITY;
}

// NOLINTNEXTLINE(readability-non-const-parameter): as with FFTW
imex_fourier *imex_fourier_create(imex_fourier_shape shape, bool is_forward, imex_real *scratch)
{
    (void)shape, (void)is_forward, (void)scratch;
    return NULL;
}

void imex_fourier_release(imex_fourier *self) { (void)self; }

void imex_fourier_transform(imex_fourier *self, imex_fourier_buffers at) { (void)self, (void)at; }

#endif
