/* A user's box with its defaults filled in, and always with three axes. */
#ifndef IMEX_BOX_H
#define IMEX_BOX_H

#include "problem/worker.h"

enum { IMEX_AXES = 3 };

/* A plane has a middle axis of one point, and a line two such axes after its own. */
typedef struct imex_shape {
    int sides[IMEX_AXES];
    bool is_periodic[IMEX_AXES];
    size_t points, fields, stride;
    const size_t *offsets; /* or NULL */
} imex_shape;

imex_shape imex_shape_of(const imex_box *box);

/* Where a field begins in y. */
static inline size_t imex_field_start(const imex_shape *shape, size_t field)
{
    return shape->offsets      ? shape->offsets[field]
           : shape->stride > 1 ? field
                               : field * shape->points;
}

static inline size_t imex_unknown_at(const imex_shape *shape, size_t field, const int at[IMEX_AXES])
{
    const size_t point =
        ((size_t)at[0] * (size_t)shape->sides[1] + (size_t)at[1]) * (size_t)shape->sides[2] +
        (size_t)at[2];
    return imex_field_start(shape, field) + shape->stride * point;
}

/* Steps through the points in their order; false, and back at the first, after the last. */
static inline bool imex_next_point(const imex_shape *shape, int at[IMEX_AXES])
{
    for (int axis = IMEX_AXES; axis-- > 0; at[axis] = 0)
        if (++at[axis] < shape->sides[axis])
            return true;
    return false;
}

/* Of a field in a vector whose unknowns have so many parts. */
imex_real imex_field_largest(const imex_shape *shape, size_t field, const imex_real *x,
                             size_t parts);
void imex_field_raise(const imex_shape *shape, size_t field, imex_real *x, size_t parts,
                      imex_real least);

/* NULL if the box lies within the unknowns; otherwise what is wrong. */
const char *imex_box_fault(const imex_box *box, size_t size);

/* What imex_box.radius describes. */
void imex_box_note_pattern(const imex_box *box, imex_entry_note *note, void *pattern);

/* True if a field is so far below its largest entry somewhere that the rounding of a transform,
 * which is relative to that entry, would do harm. `stiffness` is the norm of J, and `scratch` six
 * vectors. */
imex_status imex_find_fragile_tails(bool *found, imex_worker *worker, imex_real t,
                                    const imex_real *y, imex_real stiffness, imex_real *scratch);

#endif
