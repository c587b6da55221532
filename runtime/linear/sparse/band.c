/* Banded LU after the ordering of Cuthill and McKee, "Reducing the bandwidth of sparse symmetric
 * matrices". It narrows the band of coupled fields on a line, of a ring and of a thin strip. */
#include "linear/lu.h"
#include "linear/sparse/factoriser.h"

typedef struct ordering {
    int *unknowns, *places; /* the unknown at each place, and the reverse */
    size_t lower, upper;
} ordering;

typedef struct factorisation {
    const ordering *order;
    imex_lu *lu;
} factorisation;

enum { UNPLACED = -1 };

static int append(ordering *self, int end, const int *neighbours, int first, int last)
{
    for (int p = first; p < last; p++)
        if (self->places[neighbours[p]] == UNPLACED)
            self->unknowns[self->places[neighbours[p]] = end++] = neighbours[p];
    return end;
}

/* Breadth first from the root, at the places from `first` on. Returns their end. */
static int search(ordering *self, const imex_pattern *pattern, int root, int first)
{
    int end = append(self, first, &root, 0, 1);
    for (int next = first; next < end; next++) {
        const int i = self->unknowns[next];
        end =
            append(self, end, pattern->columns, pattern->row_starts[i], pattern->row_starts[i + 1]);
        end = append(self, end, pattern->rows, pattern->column_starts[i],
                     pattern->column_starts[i + 1]);
    }
    return end;
}

/* The last unknown of one search is far out, and so a good root for a second. */
static void reorder(ordering *self, const imex_pattern *pattern)
{
    const int n = (int)pattern->n;
    for (int i = 0; i < n; i++)
        self->places[i] = UNPLACED;
    for (int i = 0, placed = 0; i < n; i++) {
        if (self->places[i] != UNPLACED)
            continue;
        const int end = search(self, pattern, i, placed);
        for (int place = placed; place < end; place++)
            self->places[self->unknowns[place]] = UNPLACED;
        placed = search(self, pattern, self->unknowns[end - 1], placed);
    }
}

static void keep_order(ordering *self, const imex_pattern *pattern)
{
    for (int i = 0; i < (int)pattern->n; i++)
        self->places[i] = self->unknowns[i] = i;
}

static size_t measure_width(ordering *self, const imex_pattern *pattern)
{
    int lowest = 0, highest = 0;
    for (size_t j = 0; j < pattern->n; j++)
        for (int p = pattern->column_starts[j]; p < pattern->column_starts[j + 1]; p++) {
            const int distance = self->places[j] - self->places[pattern->rows[p]];
            lowest = distance < lowest ? distance : lowest;
            highest = distance > highest ? distance : highest;
        }
    self->lower = (size_t)-lowest;
    self->upper = (size_t)highest;
    return self->lower + self->upper;
}

static void *analyse(const imex_linear *linear, imex_work *work, imex_arena *arena)
{
    const imex_pattern *pattern = linear->analysis;
    ordering *self = imex_arena_take(arena, 1, sizeof *self);
    int *indices = imex_arena_take(arena, 2 * pattern->n, sizeof(int));
    if (!self || !indices)
        return NULL;
    *self = (ordering){.unknowns = indices, .places = indices + pattern->n};
    keep_order(self, pattern);
    const size_t as_given = measure_width(self, pattern);
    reorder(self, pattern);
    if (measure_width(self, pattern) >= as_given)
        keep_order(self, pattern);
    const double n = (double)pattern->n, width = (double)measure_width(self, pattern);
    *work = (imex_work){n * (25 + 2 * width + 0.2 * (double)self->lower * (double)self->upper),
                        n * (8 + 0.3 * width), n * (2.5 + 0.09 * width)};
    return self;
}

static factorisation *create(imex_arena *arena, const imex_sparse_system *system)
{
    const ordering *order = system->analysis;
    factorisation *own = imex_arena_take(arena, 1, sizeof *own);
    imex_lu *lu = imex_lu_create_banded(system->pattern->n, order->lower, order->upper,
                                        system->factor->is_complex, arena);
    if (!own || arena->failed)
        return NULL;
    *own = (factorisation){order, lu};
    return own;
}

static imex_status factorise(imex_sparse_storage *storage, const imex_sparse_system *system)
{
    const imex_pattern *pattern = system->pattern;
    const factorisation *own = storage->own =
        storage->own ? storage->own : create(&storage->arena, system);
    if (!own)
        return IMEX_NO_MEMORY;
    const int *places = own->order->places;
    imex_lu_clear(own->lu);
    for (size_t j = 0; j < pattern->n; j++)
        for (int p = pattern->column_starts[j]; p < pattern->column_starts[j + 1]; p++)
            imex_factor_entry(
                imex_lu_entry(own->lu, (size_t)places[pattern->rows[p]], (size_t)places[j]),
                system->factor, (size_t)pattern->rows[p] == j,
                pattern->sources[p] < 0 ? 0 : system->jacobian->entries[pattern->sources[p]]);
    return imex_lu_factorise(own->lu);
}

static void permute(imex_real *to, const imex_real *from, const int *sources, const imex_lu *lu,
                    size_t count)
{
    for (; count > 0; count--, to += lu->parts * lu->n, from += lu->parts * lu->n)
        for (size_t part = 0; part < lu->parts; part++)
            for (size_t i = 0; i < lu->n; i++)
                to[lu->parts * i + part] = from[lu->parts * (size_t)sources[i] + part];
}

static void solve(const void *data, imex_real *x, size_t count, imex_real *scratch)
{
    const factorisation *own = data;
    const size_t most = IMEX_LU_LANES / own->lu->parts, room = IMEX_LU_LANES * own->lu->n;
    for (size_t done = 0; done < count; done += most, x += room) {
        const size_t some = count - done < most ? count - done : most;
        permute(scratch, x, own->order->unknowns, own->lu, some);
        imex_lu_solve(own->lu, scratch, some, scratch + room);
        permute(x, scratch, own->order->places, own->lu, some);
    }
}

const imex_factoriser *imex_by_band(void)
{
    static const imex_factoriser way = {.analyse = analyse, .factorise = factorise, .solve = solve};
    return &way;
}
