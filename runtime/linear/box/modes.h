/* The eigenvectors of every symmetric stencil with constant coefficients along one axis: sines and
 * cosines, by how the ends mirror (Strang, "The discrete cosine transform"). */
#ifndef IMEX_MODES_H
#define IMEX_MODES_H

#include "linear/box/fourier.h"

/* The values beyond an end are `sign` times their mirror images. The mirror lies gap / 2 beyond the
 * last point: 2 and -1 is a given value, 1 and 1 is no flux through the face. */
typedef struct imex_end {
    int gap, sign;
} imex_end;

typedef struct imex_axis {
    int side;
    bool is_periodic;
    imex_end ends[2];
} imex_axis;

/* Turns an index beyond the ends into that of its image, and returns the sign; 0 on an odd mirror.
 */
int imex_axis_fold(const imex_axis *axis, int *index);

/* Mode k is cos(2 pi (4 wave j + phase) / (4 period)) at point j. */
typedef struct imex_mode {
    size_t wave, phase;
} imex_mode;

typedef struct imex_modes {
    imex_axis axis;
    size_t period;
    imex_real *cosines; /* of 2 pi r / (4 period) */
    size_t odd_count;   /* if not 0, so many last modes are odd about the middle, the rest even */
    imex_real *matrices[2]; /* to the modes and back, as the product needs them; or else: */
    imex_fourier *plans[2];
    imex_real *phases; /* the cosine of each mode's, and then the sines */
} imex_modes;

static inline imex_mode imex_mode_of(const imex_modes *self, size_t k)
{
    const imex_end *ends = self->axis.ends;
    const size_t sine = 3 * self->period,
                 odd_ends = (size_t)(ends[0].sign < 0) + (size_t)(ends[1].sign < 0);
    if (self->axis.is_periodic)
        return (imex_mode){k, 2 * k > self->period ? sine : 0};
    const size_t even_count = (size_t)self->axis.side - self->odd_count;
    if (self->odd_count > 0)
        k = k < even_count ? 2 * k : 2 * (k - even_count) + 1;
    const size_t wave = odd_ends == 1 ? 2 * k + 1 : k + odd_ends / 2;
    return (imex_mode){wave, 2 * wave * (size_t)ends[0].gap + (ends[0].sign < 0 ? sine : 0)};
}

static inline imex_real imex_modes_cosine(const imex_modes *self, size_t r)
{
    return self->cosines[r % (4 * self->period)];
}

/* The eigenvalue of (a shift by the offset, plus one by its negative) / 2. */
static inline imex_real imex_mode_symbol(const imex_modes *self, size_t k, size_t offset)
{
    return imex_modes_cosine(self, 4 * imex_mode_of(self, k).wave * offset);
}

/* Twice the squared norm of a mode that is not constant in size. */
static inline imex_real imex_axis_length(const imex_axis *axis)
{
    return axis->is_periodic
               ? axis->side
               : axis->side - 1 + (imex_real)(axis->ends[0].gap + axis->ends[1].gap) / 2;
}

/* `count` blocks, each of which has a row of `inner` reals for every point of the axis. */
typedef struct imex_blocks {
    size_t count, inner;
} imex_blocks;

typedef enum imex_direction { IMEX_TO_MODES, IMEX_FROM_MODES } imex_direction;

/* Predicted nanoseconds for each value, there and back. A ring is left to a matrix here. */
double imex_modes_work(const imex_axis *axis);

/* The second readies the transforms, and may reorder the modes. Both are false for want of memory;
 * release the modes in either case. */
bool imex_modes_init(imex_modes *self, const imex_axis *axis, imex_arena *arena);
bool imex_modes_ready(imex_modes *self, size_t inner, imex_arena *arena);
void imex_modes_release(imex_modes *self);

enum { IMEX_MODES_SCRATCH = 32 }; /* reals for each point of the axis */

/* Not in place, and `from` is lost. */
void imex_modes_transform(const imex_modes *self, imex_direction way, imex_real *to,
                          imex_real *from, imex_blocks blocks, imex_real *scratch);

#endif
