/* The stencil that is nearest to J. Its coefficients may vary along the first axis; along the
 * others they are constant and symmetric, and the ends are mirrors. */
#ifndef IMEX_STENCIL_H
#define IMEX_STENCIL_H

#include "linear/box/box.h"
#include "linear/box/modes.h"
#include "linear/sparse/pattern.h"

#include <stdlib.h>

enum { IMEX_MOST_RADIUS = 4, IMEX_MOST_COUPLED = 16, IMEX_NO_FIELD = -1 };

typedef struct imex_place {
    int field, at[IMEX_AXES];
} imex_place;

/* J on a box. */
typedef struct imex_grid_matrix {
    const imex_shape *shape;
    const imex_place *places; /* of each unknown */
    const imex_pattern *pattern;
    const imex_real *entries;
} imex_grid_matrix;

/* Of fields that J couples. */
typedef struct imex_stencil {
    int count, fields[IMEX_MOST_COUPLED];
    int radii[IMEX_AXES];
    imex_axis axes[IMEX_AXES];
    imex_real *taps;
} imex_stencil;

/* Field a at this index of the first axis reads field b, so far away; a and b count within the
 * stencil. */
typedef struct imex_tap {
    int index, a, b, offsets[IMEX_AXES];
} imex_tap;

static inline size_t imex_tap_number(const imex_stencil *self, imex_tap tap)
{
    const int *radii = self->radii;
    const size_t pair =
        ((size_t)tap.index * (size_t)self->count + (size_t)tap.a) * (size_t)self->count +
        (size_t)tap.b;
    const int within =
        ((tap.offsets[0] + radii[0]) * (radii[1] + 1) + abs(tap.offsets[1])) * (radii[2] + 1) +
        abs(tap.offsets[2]);
    return pair * (size_t)((2 * radii[0] + 1) * (radii[1] + 1) * (radii[2] + 1)) + (size_t)within;
}

/* These step through b and the offsets; if `is_signed`, also through the negative ones of the later
 * axes. */
static inline int imex_least_offset(const imex_stencil *self, int axis, bool is_signed)
{
    return axis == 0 || is_signed ? -self->radii[axis] : 0;
}

static inline imex_tap imex_first_tap(const imex_stencil *self, int index, int a, bool is_signed)
{
    return (imex_tap){index,
                      a,
                      0,
                      {imex_least_offset(self, 0, is_signed), imex_least_offset(self, 1, is_signed),
                       imex_least_offset(self, 2, is_signed)}};
}

static inline bool imex_next_tap(const imex_stencil *self, imex_tap *tap, bool is_signed)
{
    for (int axis = IMEX_AXES; axis-- > 0;
         tap->offsets[axis] = imex_least_offset(self, axis, is_signed))
        if (++tap->offsets[axis] <= self->radii[axis])
            return true;
    return ++tap->b < self->count;
}

typedef struct imex_fit {
    imex_stencil *stencils; /* a field on which J is zero has none */
    size_t count;
    bool is_exact;        /* but for rounding */
    imex_real *diagonals; /* that of J, and then that of the stencils */
} imex_fit;

/* False if there is no such stencil, or no memory. */
bool imex_fit_stencils(imex_fit *fit, const imex_grid_matrix *matrix, imex_arena *arena);

/* Then sets the rest. `scratch` is a vector. */
void imex_fit_compare(imex_fit *fit, const imex_grid_matrix *matrix, imex_real *scratch);

#endif
