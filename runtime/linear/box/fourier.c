/* FFTW's own sine and cosine transforms have no vector instructions, and only half of the mirrors.
 * So a line is padded with zeros to its period, and each mode is a turned Fourier coefficient. */
#include "linear/box/fourier.h"

#ifdef HAVE_FFTW

#include <fftw3.h>
#include <pthread.h>

typedef struct imex_fourier {
    fftw_plan plans[2];
    imex_real *cosines, *sines; /* of each mode's phase */
} fourier;

typedef struct buffers {
    imex_real *line, *spectrum;
} buffers;

static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER; /* FFTW's is not re-entrant */

/* FFTW has code for the primes up to 13. Beyond them the cost rises, until Rader's method takes
 * over. */
double imex_fourier_work(const imex_axis *axis, size_t period)
{
    double passes = 0;
    for (size_t prime = 2, rest = period; rest > 1; prime++)
        for (; rest % prime == 0; rest /= prime)
            passes += prime == 2    ? 1
                      : prime <= 13 ? 1.5 * log2((double)prime)
                                    : fmin((double)prime, 70);
    return (60 + 0.28 * passes * (double)period) / axis->side + (axis->is_periodic ? 0.3 : 1);
}

/* A plan holds only for arrays that are aligned as its own were. */
static imex_real *align(imex_real *x)
{
    return x + (IMEX_CACHE_LINE - (uintptr_t)x % IMEX_CACHE_LINE) % IMEX_CACHE_LINE / sizeof *x;
}

static buffers lay_out(imex_real *scratch, size_t period)
{
    return (buffers){align(scratch), align(align(scratch) + period)};
}

/* Estimated, not measured: the same plan, and so the same bits, in every run. */
fourier *imex_fourier_create(const imex_modes *modes, imex_arena *arena)
{
    const size_t m = (size_t)modes->axis.side;
    fourier *self = imex_arena_take(arena, 1, sizeof *self);
    imex_real *phases = imex_arena_vectors(arena, 2, m),
              *scratch = imex_arena_vectors(arena, IMEX_MODES_SCRATCH, m);
    if (!self || !phases || !scratch)
        return NULL;
    *self = (fourier){.cosines = phases, .sines = phases + m};
    for (size_t k = 0; k < m; k++) {
        self->cosines[k] = imex_modes_cosine(modes, imex_mode_of(modes, k).phase);
        self->sines[k] = imex_modes_cosine(modes, imex_mode_of(modes, k).phase + 3 * modes->period);
    }
    const buffers at = lay_out(scratch, modes->period);
    pthread_mutex_lock(&planner);
    self->plans[IMEX_TO_MODES] =
        fftw_plan_dft_r2c_1d((int)modes->period, at.line, (fftw_complex *)at.spectrum,
                             FFTW_ESTIMATE | FFTW_PRESERVE_INPUT);
    self->plans[IMEX_FROM_MODES] = fftw_plan_dft_c2r_1d(
        (int)modes->period, (fftw_complex *)at.spectrum, at.line, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner);
    if (self->plans[IMEX_TO_MODES] && self->plans[IMEX_FROM_MODES])
        return self;
    imex_fourier_release(self);
    return NULL;
}

void imex_fourier_release(fourier *self)
{
    pthread_mutex_lock(&planner);
    for (int way = 0; way < 2 && self; way++)
        if (self->plans[way])
            fftw_destroy_plan(self->plans[way]);
    pthread_mutex_unlock(&planner);
}

/* On a ring the modes are the coefficients themselves, but for signs that cancel. */
IMEX_SPECIALISED void analyse(const imex_modes *modes, imex_real *restrict to,
                              const imex_real *restrict from, size_t stride, buffers at)
{
    const fourier *self = modes->fourier;
    const size_t m = (size_t)modes->axis.side, first = imex_mode_of(modes, 0).wave,
                 step = 2 * (imex_mode_of(modes, 1).wave - first);
    for (size_t j = 0; j < m; j++)
        at.line[j] = from[j * stride];
    at.line[0] *= imex_end_weight(&modes->axis, 0);
    at.line[m - 1] *= imex_end_weight(&modes->axis, 1);
    fftw_execute_dft_r2c(self->plans[IMEX_TO_MODES], at.line, (fftw_complex *)at.spectrum);
    const imex_real *x = at.spectrum + 2 * first;
    if (modes->axis.is_periodic) {
        for (size_t k = 0; k < m; k++)
            to[k * stride] = x[k + 1];
        to[0] = x[0];
    } else {
        for (size_t k = 0; k < m; k++)
            to[k * stride] = self->cosines[k] * x[k * step] + self->sines[k] * x[k * step + 1];
    }
}

IMEX_SPECIALISED void synthesise(const imex_modes *modes, imex_real *restrict to,
                                 const imex_real *restrict from, size_t stride, buffers at)
{
    const fourier *self = modes->fourier;
    const size_t m = (size_t)modes->axis.side, first = imex_mode_of(modes, 0).wave,
                 step = 2 * (imex_mode_of(modes, 1).wave - first);
    const imex_real scale = 1 / imex_axis_length(&modes->axis);
    imex_real *restrict x = at.spectrum + 2 * first;
    if (modes->axis.is_periodic) {
        for (size_t k = 0; k < m; k++)
            x[k + 1] = from[k * stride];
        x[0] = from[0];
        x[1] = x[m + 1] = 0;
    } else {
        vector_zero(at.spectrum, modes->period + 2);
        for (size_t k = 0; k < m; k++) {
            x[k * step] = self->cosines[k] * from[k * stride];
            x[k * step + 1] = self->sines[k] * from[k * stride];
        }
    }
    fftw_execute_dft_c2r(self->plans[IMEX_FROM_MODES], (fftw_complex *)at.spectrum, at.line);
    for (size_t j = 0; j < m; j++)
        to[j * stride] = scale * at.line[j];
}

IMEX_DISPATCHED static void transform_line(const imex_modes *modes, imex_direction way,
                                           imex_real *to, const imex_real *from, size_t stride,
                                           buffers at)
{
    if (way == IMEX_TO_MODES && stride == 1)
        analyse(modes, to, from, 1, at);
    else if (way == IMEX_TO_MODES)
        analyse(modes, to, from, stride, at);
    else if (stride == 1)
        synthesise(modes, to, from, 1, at);
    else
        synthesise(modes, to, from, stride, at);
}

void imex_fourier_transform(const imex_modes *modes, imex_direction way, imex_real *to,
                            const imex_real *from, imex_blocks blocks, imex_real *scratch)
{
    const size_t size = (size_t)modes->axis.side * blocks.inner;
    const buffers at = lay_out(scratch, modes->period);
    vector_zero(at.line, modes->period);
    for (size_t block = 0; block < blocks.count * size; block += size)
        for (size_t first = block; first < block + blocks.inner; first++)
            transform_line(modes, way, to + first, from + first, blocks.inner, at);
}

#else

double imex_fourier_work(const imex_axis *axis, size_t period)
{
    (void)axis, (void)period;
    return INFINITY;
}

struct imex_fourier *imex_fourier_create(const imex_modes *modes, imex_arena *arena)
{
    (void)modes, (void)arena;
    return NULL;
}

void imex_fourier_release(struct imex_fourier *self) { (void)self; }

// NOLINTNEXTLINE(readability-non-const-parameter): it is never called
void imex_fourier_transform(const imex_modes *modes, imex_direction way, imex_real *to,
                            const imex_real *from, imex_blocks blocks, imex_real *scratch)
{
    (void)modes, (void)way, (void)to, (void)from, (void)blocks, (void)scratch;
}

#endif
