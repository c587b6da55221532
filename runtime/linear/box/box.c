#include "linear/box/box.h"

#include <limits.h>

imex_shape imex_shape_of(const imex_box *box)
{
    const int given[IMEX_AXES] = {0, box->sides[2] ? 1 : 2, box->sides[2] ? 2 : 1};
    imex_shape shape = {.points = 1,
                        .fields = box->field_count ? box->field_count : 1,
                        .stride = box->stride ? box->stride : 1,
                        .offsets = box->offsets};
    for (int axis = 0; axis < IMEX_AXES; axis++) {
        const size_t side = box->sides[given[axis]];
        shape.sides[axis] = side ? (int)side : 1;
        shape.is_periodic[axis] = side > 1 && box->is_periodic[given[axis]];
        shape.points *= (size_t)shape.sides[axis];
    }
    return shape;
}

imex_real imex_field_largest(const imex_shape *shape, size_t field, const imex_real *x,
                             size_t parts)
{
    imex_real largest = 0;
    x += parts * imex_field_start(shape, field);
    if (shape->stride == 1)
        return vector_largest(x, parts * shape->points);
    for (size_t point = 0; point < shape->points; point++)
        largest = real_max(vector_largest(x + parts * shape->stride * point, parts), largest);
    return largest;
}

void imex_field_raise(const imex_shape *shape, size_t field, imex_real *x, size_t parts,
                      imex_real least)
{
    x += parts * imex_field_start(shape, field);
    for (size_t point = 0; point < shape->points; point++, x += parts * shape->stride)
        *x = real_max(least, *x);
}

static bool fields_overlap(const imex_shape *shape, size_t a, size_t b)
{
    const size_t first = imex_field_start(shape, a), second = imex_field_start(shape, b);
    const size_t distance = first > second ? first - second : second - first;
    return distance % shape->stride == 0 && distance / shape->stride < shape->points;
}

const char *imex_box_fault(const imex_box *box, size_t size)
{
    double extent = box->stride ? (double)box->stride : 1;
    if (!box->sides[0] || (!box->sides[1] && box->sides[2]))
        return "box.sides must begin with the length of each axis, and end with zeros";
    for (int axis = 0; axis < IMEX_AXES; axis++)
        extent *= box->sides[axis] ? (double)box->sides[axis] : 1;
    if (extent > INT_MAX || box->field_count > size || box->radius > size)
        return "problem.matrix.box is larger than the problem";
    const imex_shape shape = imex_shape_of(box);
    for (size_t a = 0; a < shape.fields; a++) {
        const size_t start = imex_field_start(&shape, a);
        if (start >= size || start + shape.stride * (shape.points - 1) >= size)
            return "a field of problem.matrix.box ends beyond problem.size";
        for (size_t b = 0; b < a; b++)
            if (fields_overlap(&shape, a, b))
                return "two fields of problem.matrix.box overlap; check its offsets and its stride";
    }
    return NULL;
}

static void note_row(const imex_shape *shape, size_t field, const int at[IMEX_AXES], int radius,
                     imex_entry_note *note, void *pattern)
{
    const long row = (long)imex_unknown_at(shape, field, at);
    for (size_t other = 0; other < shape->fields; other++)
        note(pattern, row, (long)imex_unknown_at(shape, other, at));
    for (int axis = 0; axis < IMEX_AXES; axis++) {
        const int side = shape->sides[axis], most = radius < side ? radius : side - 1;
        for (int offset = -most; offset <= most; offset++) {
            int there[IMEX_AXES] = {at[0], at[1], at[2]};
            there[axis] =
                shape->is_periodic[axis] ? (at[axis] + offset + side) % side : at[axis] + offset;
            if (offset != 0 && there[axis] >= 0 && there[axis] < side)
                note(pattern, row, (long)imex_unknown_at(shape, field, there));
        }
    }
}

void imex_box_note_pattern(const imex_box *box, imex_entry_note *note, void *pattern)
{
    const imex_shape shape = imex_shape_of(box);
    int at[IMEX_AXES] = {0};
    do
        for (size_t field = 0; field < shape.fields; field++)
            note_row(&shape, field, at, box->radius ? (int)box->radius : 1, note, pattern);
    while (imex_next_point(&shape, at));
}
