#include "linear/box/stencil.h"

typedef struct fitting fitting;
typedef void entry_visitor(fitting *self, const imex_place *row, imex_tap tap, imex_real value);

/* The mean of equal samples is to be exact, so it is taken from their deviations from the first. */
typedef struct samples {
    imex_real first, deviations, count;
} samples;

/* Sums of entries along an axis, by their offsets inward: in the rows at an end, and in the nearest
 * rows that do not feel it. */
typedef struct profile {
    imex_real at_end[2 * IMEX_MOST_RADIUS + 1], inside[2 * IMEX_MOST_RADIUS + 1];
} profile;

struct fitting {
    const imex_grid_matrix *matrix;
    int *leaders; /* coupled fields lead to the same one */
    int *members; /* each field's number within its stencil */
    bool *is_used;
    imex_stencil *stencil; /* the one in hand */
    samples *samples;
    profile profiles[IMEX_AXES][2];
};

/* False if the column is no neighbour. */
static bool find_offsets(int *offsets, const imex_shape *shape, const imex_place *row,
                         const imex_place *column)
{
    bool is_near = column->field != IMEX_NO_FIELD;
    for (int axis = 0; axis < IMEX_AXES; axis++) {
        const int side = shape->sides[axis], offset = column->at[axis] - row->at[axis];
        const bool wraps = shape->is_periodic[axis] && 2 * abs(offset) > side;
        offsets[axis] = !wraps ? offset : offset > 0 ? offset - side : offset + side;
        is_near &= abs(offsets[axis]) <= IMEX_MOST_RADIUS;
    }
    return is_near;
}

/* The nonzero entries in a field's rows; a and b are fields of the box here. */
IMEX_SPECIALISED void visit_field(fitting *self, int field, entry_visitor *visit)
{
    const imex_grid_matrix *matrix = self->matrix;
    const imex_shape *shape = matrix->shape;
    const int *starts = matrix->pattern->row_starts;
    for (size_t point = 0, i = imex_field_start(shape, (size_t)field); point < shape->points;
         point++, i += shape->stride)
        for (int p = starts[i]; p < starts[i + 1]; p++) {
            const imex_place *row = matrix->places + i,
                             *column = matrix->places + matrix->pattern->columns[p];
            imex_tap tap = {.index = row->at[0], .a = field, .b = column->field};
            if (matrix->entries[p] != 0 && find_offsets(tap.offsets, shape, row, column))
                visit(self, row, tap, matrix->entries[p]);
        }
}

static int leader_of(const fitting *self, int field)
{
    while (self->leaders[field] != field)
        field = self->leaders[field];
    return field;
}

static void couple(fitting *self, const imex_place *row, imex_tap tap, imex_real value)
{
    (void)row, (void)value;
    self->is_used[tap.a] = self->is_used[tap.b] = true;
    self->leaders[leader_of(self, tap.b)] = leader_of(self, tap.a);
}

static void widen(fitting *self, const imex_place *row, imex_tap tap, imex_real value)
{
    int *radii = self->stencil->radii;
    (void)row, (void)value;
    for (int axis = 0; axis < IMEX_AXES; axis++)
        radii[axis] = abs(tap.offsets[axis]) > radii[axis] ? abs(tap.offsets[axis]) : radii[axis];
}

/* Rows that feel no end along this axis. */
static int inner_points(const imex_stencil *stencil, int axis)
{
    return stencil->axes[axis].side -
           (stencil->axes[axis].is_periodic ? 0 : 2 * stencil->radii[axis]);
}

/* Notes the entry in the profiles; true if its row feels no end of the axis. */
static bool note_near_ends(fitting *self, int axis, int index, int offset, imex_real value)
{
    const imex_axis *along = &self->stencil->axes[axis];
    const int radius = self->stencil->radii[axis], depths[] = {index, along->side - 1 - index};
    for (int end = 0; end < 2 && !along->is_periodic; end++) {
        profile *sums = &self->profiles[axis][end];
        if (depths[end] == 0 || depths[end] == radius)
            (depths[end] ? sums->inside
                         : sums->at_end)[IMEX_MOST_RADIUS + (end ? -offset : offset)] += value;
    }
    return along->is_periodic || (depths[0] >= radius && depths[1] >= radius);
}

static void sample(fitting *self, const imex_place *row, imex_tap tap, imex_real value)
{
    /* Without the dither, two fields' couplings could cancel. */
    const imex_real noted = tap.a == tap.b ? value : value * vector_dither((size_t)tap.a);
    bool is_inside = true;
    for (int axis = 1; axis < IMEX_AXES; axis++)
        is_inside &= note_near_ends(self, axis, row->at[axis], tap.offsets[axis], noted);
    if (!is_inside)
        return;
    tap.a = self->members[tap.a];
    tap.b = self->members[tap.b];
    samples *own = &self->samples[imex_tap_number(self->stencil, tap)];
    own->first = own->count++ > 0 ? own->first : value;
    own->deviations += value - own->first;
}

/* A tap stands for both signs of its offsets along the later axes. */
static void take_means(const imex_stencil *stencil, const samples *all)
{
    const imex_real rows =
        (imex_real)inner_points(stencil, 1) * (imex_real)inner_points(stencil, 2);
    for (int row = 0; row < stencil->axes[0].side * stencil->count; row++) {
        imex_tap tap = imex_first_tap(stencil, row / stencil->count, row % stencil->count, false);
        do {
            const size_t k = imex_tap_number(stencil, tap);
            const imex_real expected = rows * (tap.offsets[1] ? 2 : 1) * (tap.offsets[2] ? 2 : 1);
            stencil->taps[k] =
                all[k].first * (all[k].count / expected) + all[k].deviations / expected;
        } while (imex_next_tap(stencil, &tap, false));
    }
}

/* How far the rows at the end are from the inner ones, folded at that mirror. */
static imex_real mismatch(const profile *sums, imex_end mirror)
{
    const imex_axis half_line = {.side = 2 * IMEX_MOST_RADIUS, .ends = {mirror}};
    imex_real rest[IMEX_MOST_RADIUS + 1], total = 0;
    imex_copy(rest, sums->at_end + IMEX_MOST_RADIUS, IMEX_MOST_RADIUS + 1);
    for (int offset = -IMEX_MOST_RADIUS; offset <= IMEX_MOST_RADIUS; offset++) {
        int index = offset;
        const int sign = imex_axis_fold(&half_line, &index);
        if (sign)
            rest[index] -= sign * sums->inside[IMEX_MOST_RADIUS + offset];
    }
    for (int k = 0; k <= IMEX_MOST_RADIUS; k++)
        total += real_abs(rest[k]);
    return total;
}

static imex_end nearest_mirror(const profile *sums)
{
    static const imex_end mirrors[] = {{2, -1}, {1, 1}, {1, -1}, {0, 1}};
    imex_end best = mirrors[0];
    for (size_t k = 1; k < sizeof mirrors / sizeof *mirrors; k++)
        best = mismatch(sums, mirrors[k]) < mismatch(sums, best) ? mirrors[k] : best;
    return best;
}

static bool gather_fields(fitting *self, int leader)
{
    imex_stencil *stencil = self->stencil;
    for (int field = 0; field < (int)self->matrix->shape->fields; field++) {
        if (leader_of(self, field) != leader)
            continue;
        if (stencil->count == IMEX_MOST_COUPLED)
            return false;
        stencil->fields[self->members[field] = stencil->count++] = field;
        visit_field(self, field, widen);
    }
    return true;
}

static bool fit_stencil(fitting *self, int leader, imex_arena *arena)
{
    const imex_shape *shape = self->matrix->shape;
    imex_stencil *stencil = self->stencil;
    for (int axis = 0; axis < IMEX_AXES; axis++)
        stencil->axes[axis] =
            (imex_axis){.side = shape->sides[axis], .is_periodic = shape->is_periodic[axis]};
    if (!gather_fields(self, leader) || inner_points(stencil, 1) < 1 ||
        inner_points(stencil, 2) < 1)
        return false;
    const size_t taps =
        imex_tap_number(stencil, imex_first_tap(stencil, shape->sides[0], 0, false));
    self->samples = imex_arena_take(arena, taps, sizeof *self->samples);
    if (!(stencil->taps = imex_arena_vectors(arena, 1, taps)))
        return false;
    memset(self->profiles, 0, sizeof self->profiles);
    for (int k = 0; k < stencil->count; k++)
        visit_field(self, stencil->fields[k], sample);
    take_means(stencil, self->samples);
    for (int axis = 1; axis < IMEX_AXES; axis++)
        for (int end = 0; end < 2; end++)
            stencil->axes[axis].ends[end] = nearest_mirror(&self->profiles[axis][end]);
    return true;
}

bool imex_fit_stencils(imex_fit *fit, const imex_grid_matrix *matrix, imex_arena *arena)
{
    const size_t fields = matrix->shape->fields;
    fitting self = {.matrix = matrix,
                    .leaders = imex_arena_take(arena, fields, sizeof(int)),
                    .members = imex_arena_take(arena, fields, sizeof(int)),
                    .is_used = imex_arena_take(arena, fields, sizeof(bool))};
    *fit = (imex_fit){.stencils = imex_arena_take(arena, fields, sizeof *fit->stencils),
                      .diagonals = imex_arena_vectors(arena, 2, matrix->pattern->n)};
    bool ok = !arena->failed;
    for (int field = 0; field < (int)fields && ok; field++)
        self.leaders[field] = field;
    for (int field = 0; field < (int)fields && ok; field++)
        visit_field(&self, field, couple);
    for (int field = 0; field < (int)fields && ok; field++)
        if (self.is_used[field] && self.leaders[field] == field) {
            self.stencil = &fit->stencils[fit->count++];
            ok = fit_stencil(&self, field, arena);
        }
    return ok;
}
