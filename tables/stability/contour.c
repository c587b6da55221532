/* Marching squares, with each crossing found by bisection. */
#include "stability/contour.h"

#include "support/memory.h"

#include <stdlib.h>

enum { BISECTIONS = 4, SIDES = 4 };

typedef struct grid {
    const plane_set *set;
    window frame;
    int cells, width;       /* with a ring of points outside the set all round */
    signed char *known;     /* for each point: 1 inside, -1 outside, 0 not yet asked */
    unsigned char *left_by; /* for each cell, a bit for each side that an outline has left it by */
} grid;

/* Anticlockwise; side k runs from corner k to the next. */
static const int corners[SIDES][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
static const int neighbours[SIDES][2] = {{0, -1}, {1, 0}, {0, 1}, {-1, 0}};

static void locate(double point[2], const grid *self, double i, double j)
{
    const double across = i < 1 ? 0 : i > self->cells + 1 ? 1 : (i - 1) / self->cells;
    const double up = j < 1 ? 0 : j > self->cells + 1 ? 1 : (j - 1) / self->cells;
    point[0] = self->frame.left + (self->frame.right - self->frame.left) * across;
    point[1] = self->frame.bottom + (self->frame.top - self->frame.bottom) * up;
}

static bool holds_at(const grid *self, double i, double j)
{
    double point[2];
    locate(point, self, i, j);
    return self->set->holds(self->set->data, point[0], point[1]);
}

static bool is_inside(const grid *self, int i, int j)
{
    if (i == 0 || j == 0 || i + 1 == self->width || j + 1 == self->width)
        return false;
    j = self->set->is_symmetric && 2 * j > self->width ? self->width - 1 - j : j;
    signed char *known = &self->known[j * self->width + i];
    if (!*known)
        *known = holds_at(self, i, j) ? 1 : -1;
    return *known > 0;
}

static bool corner_is_inside(const grid *self, int i, int j, int corner)
{
    return is_inside(self, i + corners[corner % SIDES][0], j + corners[corner % SIDES][1]);
}

static bool is_exit(const grid *self, int i, int j, int side)
{
    return !corner_is_inside(self, i, j, side) && corner_is_inside(self, i, j, side + 1);
}

static void add_crossing(curve *loop, const grid *self, int i, int j, int side)
{
    const int *out = corners[side], *in = corners[(side + 1) % SIDES];
    double share = 0.5, point[2];
    for (int k = 0; k < BISECTIONS; k++) {
        const bool is_in = holds_at(self, i + out[0] + share * (in[0] - out[0]),
                                    j + out[1] + share * (in[1] - out[1]));
        share += (is_in ? -0.25 : 0.25) / (1 << k);
    }
    locate(point, self, i + out[0] + share * (in[0] - out[0]),
           j + out[1] + share * (in[1] - out[1]));
    curve_add(loop, point[0], point[1]);
}

static void follow(curve *loop, const grid *self, int i, int j, int side)
{
    while (!(self->left_by[j * self->width + i] >> side & 1)) {
        self->left_by[j * self->width + i] |= (unsigned char)(1 << side);
        add_crossing(loop, self, i, j, side);
        i += neighbours[side][0];
        j += neighbours[side][1];
        side = (side + 1) % SIDES; /* the sharpest turn to the left comes first */
        while (!is_exit(self, i, j, side))
            side = (side + SIDES - 1) % SIDES;
    }
}

/* Follows each new outline that crosses row j between two columns. */
static void follow_crossings(contour *result, const grid *self, int first, int end, int j)
{
    for (int i = first; i < end; i++)
        for (int side = 0; side < SIDES; side += 2) {
            const int row = j - side / 2;
            if (!is_exit(self, i, row, side) || self->left_by[row * self->width + i] >> side & 1)
                continue;
            result->loops = memory_grow(result->loops, result->count, sizeof *result->loops);
            result->loops[result->count] = (curve){0};
            follow(&result->loops[result->count++], self, i, row, side);
        }
}

void contour_trace(contour *result, const plane_set *set, window frame, int cells)
{
    const int width = cells + 3, stride = set->is_costly ? cells / SEARCHED_CELLS : 1;
    const grid self = {set,
                       frame,
                       cells,
                       width,
                       memory_zeroed((size_t)width * (size_t)width, 1),
                       memory_zeroed((size_t)width * (size_t)width, 1)};
    *result = (contour){0};
    for (int j = 1; j <= cells + 1; j += stride)
        for (int i = 0; i + 1 < width; i += stride) {
            const int end = i + stride < width ? i + stride : width - 1;
            if (is_inside(&self, i, j) != is_inside(&self, end, j))
                follow_crossings(result, &self, i, end, j);
        }
    free(self.known);
    free(self.left_by);
}

double contour_area(const contour *self)
{
    double twice = 0;
    for (const curve *loop = self->loops; loop < self->loops + self->count; loop++)
        for (size_t k = 0; k < loop->count; k++) {
            const double *from = loop->points[k], *to = loop->points[(k + 1) % loop->count];
            twice += from[0] * to[1] - to[0] * from[1];
        }
    return twice / 2;
}

void contour_clear(contour *self)
{
    for (size_t k = 0; k < self->count; k++)
        free(self->loops[k].points);
    free(self->loops);
}
