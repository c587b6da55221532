#include "linear/box/transforms.h"

#include "linear/box/lines.h"
#include "linear/box/rings.h"
#include "linear/box/stencil.h"

enum { MOST_PLANES = 2 * IMEX_MOST_COUPLED, MOST_WORK = 100 };

typedef struct analysis {
    imex_shape shape;
    imex_place *places;
} analysis;

/* The fields of one stencil. A complex system is a real one with a plane for each part of each
 * field. */
typedef struct group {
    const imex_stencil *stencil;
    size_t planes;
    imex_modes modes[IMEX_AXES]; /* where the stencil has a radius, and never along the first */
    imex_real *symbols;          /* for each pair of offsets along the later axes, in every mode */
    imex_rings rings; /* takes the place of the periodic axes' own transforms, if it has a plan */
    imex_lines lines;
} group;

typedef struct factorisation {
    const imex_shape *shape;
    size_t n, parts;
    long jacobian; /* the number of the one that is fitted */
    bool has_fit;
    imex_fit fit;
    group *groups;
    imex_real *scales; /* of a preconditioner, on both sides */
    imex_real stiffness;
    double work;
} factorisation;

static void *analyse(const imex_linear *linear, imex_work *work, imex_arena *arena)
{
    const size_t n = linear->problem->size;
    analysis *self = imex_arena_take(arena, 1, sizeof *self);
    imex_place *places = imex_arena_take(arena, n, sizeof *places);
    if (!self || !places)
        return NULL;
    *self = (analysis){imex_shape_of(linear->problem->matrix.box), places};
    for (size_t i = 0; i < n; i++)
        places[i].field = IMEX_NO_FIELD;
    imex_place place = {0};
    for (; place.field < (int)self->shape.fields; place.field++)
        do
            places[imex_unknown_at(&self->shape, (size_t)place.field, place.at)] = place;
        while (imex_next_point(&self->shape, place.at));
    *work = (imex_work){.factorise = 8 * (double)n};
    return self;
}

static bool is_transformed(const imex_stencil *stencil, int axis)
{
    return axis > 0 && stencil->radii[axis] > 0;
}

/* A ring is folded, 0, m - 1, 1, m - 2, ..., which closes it within twice the band. */
static size_t row_of(const group *self, int index, size_t plane)
{
    const imex_axis *axis = self->stencil->axes;
    const int folded = 2 * index < axis->side ? 2 * index : 2 * (axis->side - index) - 1;
    return (size_t)(axis->is_periodic ? folded : index) * self->planes + plane;
}

static imex_real *symbols_of(const group *self, const int *offsets)
{
    return self->symbols +
           (size_t)(offsets[1] * (self->stencil->radii[2] + 1) + offsets[2]) * self->lines.lanes;
}

static imex_real symbol(const group *self, int axis, size_t mode, int offset)
{
    return offset ? 2 * imex_mode_symbol(&self->modes[axis], mode, (size_t)offset) : 1;
}

static void fill_symbols(const group *self)
{
    const imex_stencil *stencil = self->stencil;
    const size_t last_side = (size_t)stencil->axes[2].side;
    for (int offsets[IMEX_AXES] = {0}; offsets[1] <= stencil->radii[1]; offsets[1]++)
        for (offsets[2] = 0; offsets[2] <= stencil->radii[2]; offsets[2]++)
            for (size_t k = 0; k < self->lines.lanes; k++)
                symbols_of(self, offsets)[k] = symbol(self, 1, k / last_side, offsets[1]) *
                                               symbol(self, 2, k % last_side, offsets[2]);
}

static bool has_own_transform(const group *self, int axis)
{
    return is_transformed(self->stencil, axis) && !self->rings.batch.is_transformed[axis];
}

/* Returns their work for each value, which is infinite for want of memory. */
static double ready_transforms(group *self, imex_real *scratch, imex_arena *arena)
{
    const imex_axis *axes = self->stencil->axes;
    imex_fourier_shape box;
    double by_matrices = 0, work = 0;
    for (int axis = 0; axis < IMEX_AXES; axis++) {
        box.sides[axis] = (size_t)axes[axis].side;
        box.is_transformed[axis] = is_transformed(self->stencil, axis) && axes[axis].is_periodic;
        by_matrices += box.is_transformed[axis] ? imex_modes_work(&axes[axis]) : 0;
    }
    if (imex_rings_work(box) < by_matrices)
        work = imex_rings_init(&self->rings, box, scratch) ? imex_rings_work(box) : INFINITY;
    for (int axis = 1; axis < IMEX_AXES; axis++) {
        if (is_transformed(self->stencil, axis) &&
            !imex_modes_init(&self->modes[axis], &axes[axis], arena))
            return INFINITY;
        if (!has_own_transform(self, axis))
            continue;
        work += imex_modes_work(&axes[axis]);
        if (work > MOST_WORK ||
            !imex_modes_ready(&self->modes[axis], axis == 1 ? box.sides[2] : 1, arena))
            return INFINITY;
    }
    return work;
}

/* False for want of memory, or if an axis is too long for a matrix and there is no FFTW. */
static bool init_group(group *self, factorisation *own, const imex_stencil *stencil,
                       imex_real *scratch, imex_arena *arena)
{
    const imex_axis *axes = stencil->axes;
    const size_t planes = own->parts * (size_t)stencil->count,
                 radius = (size_t)stencil->radii[0] * (axes[0].is_periodic ? 2 : 1);
    *self = (group){.stencil = stencil,
                    .planes = planes,
                    .lines = {(size_t)axes[0].side * planes, (radius + 1) * planes - 1,
                              own->shape->points / (size_t)axes[0].side, NULL}};
    const double work = ready_transforms(self, scratch, arena);
    if (work > MOST_WORK)
        return false;
    own->work +=
        (work + 0.3 + 0.3 * (double)self->lines.width) * (double)(planes * own->shape->points);
    self->symbols =
        imex_arena_vectors(arena, (size_t)(stencil->radii[1] + 1) * (size_t)(stencil->radii[2] + 1),
                           self->lines.lanes);
    self->lines.values =
        imex_arena_vectors(arena, (2 * self->lines.width + 1) * planes, own->shape->points);
    if (!arena->failed)
        fill_symbols(self);
    return !arena->failed;
}

static void release(void *data)
{
    const factorisation *own = data;
    for (size_t k = 0; own->groups && k < own->fit.count; k++) {
        imex_fourier_release(own->groups[k].rings.plan);
        for (int axis = 0; axis < IMEX_AXES; axis++)
            imex_modes_release(&own->groups[k].modes[axis]);
    }
}

static factorisation *fit_anew(imex_sparse_storage *storage, const imex_sparse_system *system)
{
    const analysis *shared = system->analysis;
    const imex_grid_matrix matrix = {&shared->shape, shared->places, system->pattern,
                                     system->jacobian->entries};
    imex_sparse_storage_release(storage, imex_by_transforms());
    imex_arena *arena = &storage->arena;
    factorisation *own = storage->own = imex_arena_take(arena, 1, sizeof *own);
    if (!own)
        return NULL;
    *own = (factorisation){.shape = &shared->shape,
                           .n = system->pattern->n,
                           .parts = system->factor->is_complex ? 2 : 1,
                           .jacobian = system->jacobian->number};
    own->has_fit = imex_fit_stencils(&own->fit, &matrix, arena) &&
                   (own->groups = imex_arena_take(arena, own->fit.count, sizeof(group)));
    for (size_t k = 0; k < own->fit.count && own->has_fit; k++)
        own->has_fit = init_group(&own->groups[k], own, &own->fit.stencils[k],
                                  system->worker->linear.backend_scratch, arena);
    if (own->has_fit) {
        imex_fit_compare(&own->fit, &matrix, system->worker->linear.backend_scratch);
        own->stiffness = vector_largest(own->fit.diagonals, own->n);
        own->scales = own->fit.is_exact ? NULL : imex_arena_vectors(arena, 1, own->n);
    }
    return own;
}

/* On the planes (re, im), a complex number is the matrix ((re, -im), (im, re)). */
IMEX_DISPATCHED static void add_tap(const group *self, imex_tap tap, imex_shift gamma)
{
    const imex_stencil *stencil = self->stencil;
    const imex_real value = stencil->taps[imex_tap_number(stencil, tap)];
    const size_t parts = self->planes / (size_t)stencil->count;
    int there = tap.index + tap.offsets[0];
    if (value == 0 || !imex_axis_fold(stencil->axes, &there))
        return;
    for (size_t to = 0; to < parts; to++)
        for (size_t from = 0; from < parts; from++) {
            const imex_real part = to == from ? gamma.re : to > from ? gamma.im : -gamma.im;
            vector_add(imex_lines_entry(&self->lines,
                                        row_of(self, tap.index, parts * (size_t)tap.a + to),
                                        row_of(self, there, parts * (size_t)tap.b + from)),
                       -part * value, symbols_of(self, tap.offsets), self->lines.lanes);
        }
}

static bool factorise_group(const group *self, imex_shift gamma, imex_real *scratch)
{
    const imex_stencil *stencil = self->stencil;
    const imex_lines *lines = &self->lines;
    vector_zero(lines->values, (2 * lines->width + 1) * lines->rows * lines->lanes);
    for (int row = 0; row < stencil->axes[0].side * stencil->count; row++) {
        imex_tap tap = imex_first_tap(stencil, row / stencil->count, row % stencil->count, false);
        do
            add_tap(self, tap, gamma);
        while (imex_next_tap(stencil, &tap, false));
    }
    for (size_t i = 0; i < lines->rows; i++)
        vector_add(imex_lines_entry(lines, i, i), 1, self->symbols,
                   lines->lanes); /* the first is 1 */
    return imex_lines_factorise(lines, scratch);
}

/* Scaled by the whole ratio of the diagonals, the stencil would be right for the shortest waves,
 * and unscaled for the longest (Concus and Golub, "Use of fast direct methods for the efficient
 * numerical solution of nonseparable elliptic equations"). Halfway, the condition is the root of
 * either. */
static void choose_scales(const factorisation *own, imex_shift gamma)
{
    const imex_real size = real_hypot(gamma.re, gamma.im), *actual = own->fit.diagonals,
                    *fitted = actual + own->n;
    for (size_t i = 0; i < own->n; i++) {
        const imex_real root =
            real_sqrt((1 + size * real_abs(fitted[i])) / (1 + size * real_abs(actual[i])));
        own->scales[i] = fitted[i] == 0 ? root : real_sqrt(root);
    }
}

static imex_status factorise(imex_sparse_storage *storage, const imex_sparse_system *system)
{
    const factorisation *own = storage->own;
    if (!own || own->jacobian != system->jacobian->number || storage->arena.failed)
        own = fit_anew(storage, system);
    if (!own || storage->arena.failed)
        return IMEX_NO_MEMORY;
    bool suits = own->has_fit;
    for (size_t k = 0; k < own->fit.count && suits; k++)
        suits = factorise_group(&own->groups[k], system->factor->gamma,
                                system->worker->linear.backend_scratch);
    if (suits && own->scales)
        choose_scales(own, system->factor->gamma);
    return suits ? IMEX_OK : IMEX_UNSUPPORTED;
}

/* Each transform goes from one copy of a plane to the other. */
typedef struct plane {
    imex_real *now, *other;
} plane;

static void transform(const group *self, plane *copies, imex_direction way, imex_real *scratch)
{
    const imex_axis *axes = self->stencil->axes;
    const size_t first = (size_t)axes[0].side;
    const imex_blocks blocks[IMEX_AXES] = {
        {0}, {first, (size_t)axes[2].side}, {first * (size_t)axes[1].side, 1}};
    if (self->rings.plan) {
        imex_rings_transform(&self->rings, way == IMEX_FROM_MODES, copies->other, copies->now,
                             scratch);
        *copies = (plane){copies->other, copies->now};
    }
    for (int axis = 1; axis < IMEX_AXES; axis++)
        if (has_own_transform(self, axis)) {
            imex_modes_transform(&self->modes[axis], way, copies->other, copies->now, blocks[axis],
                                 scratch);
            *copies = (plane){copies->other, copies->now};
        }
}

static void copy_strided(imex_real *to, size_t to_stride, const imex_real *from, size_t from_stride,
                         size_t count)
{
    for (size_t k = 0; k < count && to != from; k++)
        to[k * to_stride] = from[k * from_stride];
}

static imex_real *plane_in(const factorisation *own, const group *self, size_t k, imex_real *x)
{
    return x +
           own->parts *
               imex_field_start(own->shape, (size_t)self->stencil->fields[k / own->parts]) +
           k % own->parts;
}

static void solve_group(const factorisation *own, const group *self, imex_real *x,
                        imex_real *scratch)
{
    const size_t points = own->shape->points, stride = own->parts * own->shape->stride;
    imex_real *rest = scratch + 2 * self->planes * points, **rows = (imex_real **)rest;
    plane planes[MOST_PLANES];
    for (size_t k = 0; k < self->planes; k++) {
        planes[k] =
            (plane){stride == 1 ? plane_in(own, self, k, x) : scratch + (self->planes + k) * points,
                    scratch + k * points};
        copy_strided(planes[k].now, 1, plane_in(own, self, k, x), stride, points);
        transform(self, &planes[k], IMEX_TO_MODES, rest);
    }
    for (size_t k = 0; k < self->planes; k++)
        for (int index = 0; index < self->stencil->axes[0].side; index++)
            rows[row_of(self, index, k)] = planes[k].now + (size_t)index * self->lines.lanes;
    imex_lines_solve(&self->lines, rows);
    for (size_t k = 0; k < self->planes; k++) {
        transform(self, &planes[k], IMEX_FROM_MODES, rest);
        copy_strided(plane_in(own, self, k, x), stride, planes[k].now, 1, points);
    }
}

IMEX_DISPATCHED static void scale(const factorisation *own, imex_real *restrict x)
{
    const imex_real *scales = own->scales;
    const size_t n = own->n;
    if (own->parts == 1)
        for (size_t i = 0; i < n; i++)
            x[i] *= scales[i];
    else
        for (size_t i = 0; i < 2 * n; i++)
            x[i] *= scales[i / 2];
}

static void solve(const void *data, imex_real *x, size_t count, imex_real *scratch)
{
    const factorisation *own = data;
    for (; count > 0; count--, x += own->parts * own->n) {
        if (own->scales)
            scale(own, x);
        for (size_t k = 0; k < own->fit.count; k++)
            solve_group(own, &own->groups[k], x, scratch);
        if (own->scales)
            scale(own, x);
    }
}

const imex_factoriser *imex_by_transforms(void)
{
    static const imex_factoriser way = {NULL, analyse, NULL, factorise, release, solve};
    return &way;
}

size_t imex_transforms_scratch(const imex_box *box)
{
    return box ? IMEX_MODES_SCRATCH * (box->sides[1] + box->sides[2]) +
                     imex_rings_scratch(box->sides[1] * (box->sides[2] + !box->sides[2]))
               : 0;
}

bool imex_transforms_are_exact(const void *own)
{
    return ((const factorisation *)own)->fit.is_exact;
}

double imex_transforms_work(const void *own) { return ((const factorisation *)own)->work; }

imex_real imex_transforms_stiffness(const void *own)
{
    return ((const factorisation *)own)->stiffness;
}
