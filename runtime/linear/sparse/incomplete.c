/* The preconditioner ILU(0) of Meijerink and van der Vorst, "An iterative solution method for
 * linear systems of which the coefficient matrix is a symmetric M-matrix". It is real: |gamma|
 * stands in for a complex shift. */
#include "linear/sparse/factoriser.h"

typedef struct factorisation {
    const imex_pattern *pattern;
    const int *diagonals; /* each one's place among the values */
    size_t parts;
    imex_real *values; /* by columns: U, the reciprocal of its diagonal, and L */
} factorisation;

static void *analyse(const imex_linear *linear, imex_work *work, imex_arena *arena)
{
    const imex_pattern *pattern = linear->analysis;
    const double n = (double)pattern->n, count = (double)pattern->count,
                 solve = 4 * n + 0.8 * count;
    int *diagonals = imex_arena_take(arena, pattern->n, sizeof(int));
    for (size_t j = 0; j < pattern->n && diagonals; j++)
        for (diagonals[j] = pattern->column_starts[j]; (size_t)pattern->rows[diagonals[j]] != j;)
            diagonals[j]++;
    *work = (imex_work){count * (4 + 0.5 * count / n), solve, solve};
    return diagonals;
}

/* Column j loses its entry at `place` times that row's column of L, where it has entries itself. */
static void eliminate(const factorisation *own, size_t j, int place)
{
    const int *starts = own->pattern->column_starts, *rows = own->pattern->rows, k = rows[place];
    for (int p = own->diagonals[k] + 1, q = place + 1; p < starts[k + 1]; p++) {
        while (q < starts[j + 1] && rows[q] < rows[p])
            q++;
        if (q < starts[j + 1] && rows[q] == rows[p])
            own->values[q] -= own->values[p] * own->values[place];
    }
}

static factorisation *create(imex_arena *arena, const imex_sparse_system *system)
{
    factorisation *own = imex_arena_take(arena, 1, sizeof *own);
    imex_real *values = imex_arena_vectors(arena, 1, system->pattern->count);
    if (!own || !values)
        return NULL;
    *own = (factorisation){system->pattern, system->analysis, system->factor->is_complex ? 2 : 1,
                           values};
    return own;
}

static imex_status factorise(imex_sparse_storage *storage, const imex_sparse_system *system)
{
    const imex_pattern *pattern = system->pattern;
    const imex_shift gamma = system->factor->gamma;
    const imex_real size = real_hypot(gamma.re, gamma.im);
    const imex_factor stand_in = {.gamma = {gamma.im == 0                   ? gamma.re
                                            : system->worker->attempt.h < 0 ? -size
                                                                            : size,
                                            0}};
    const factorisation *own = storage->own =
        storage->own ? storage->own : create(&storage->arena, system);
    if (!own)
        return IMEX_NO_MEMORY;
    imex_pattern_fill(own->values, pattern, system->jacobian->entries, &stand_in);
    for (size_t j = 0; j < pattern->n; j++) {
        for (int p = pattern->column_starts[j]; p < own->diagonals[j]; p++)
            eliminate(own, j, p);
        imex_real *pivot = own->values + own->diagonals[j];
        *pivot = 1 / *pivot;
        vector_scale(pivot + 1, *pivot,
                     (size_t)(pattern->column_starts[j + 1] - own->diagonals[j] - 1));
    }
    return vector_is_finite(own->values, pattern->count) ? IMEX_OK : IMEX_UNSUPPORTED;
}

IMEX_SPECIALISED void substitute(const factorisation *own, imex_real *restrict x, size_t stride)
{
    const int *starts = own->pattern->column_starts, *rows = own->pattern->rows;
    for (size_t j = 0; j < own->pattern->n; j++) {
        const imex_real known = x[stride * j];
        for (int p = own->diagonals[j] + 1; p < starts[j + 1]; p++)
            x[stride * (size_t)rows[p]] -= own->values[p] * known;
    }
    for (size_t j = own->pattern->n; j-- > 0;) {
        const imex_real known = x[stride * j] *= own->values[own->diagonals[j]];
        for (int p = own->diagonals[j]; p-- > starts[j];)
            x[stride * (size_t)rows[p]] -= own->values[p] * known;
    }
}

// NOLINTNEXTLINE(readability-non-const-parameter): the type is the table's
static void solve(const void *data, imex_real *x, size_t count, imex_real *scratch)
{
    const factorisation *own = data;
    (void)scratch;
    for (; count > 0; count--, x += own->parts * own->pattern->n)
        for (size_t part = 0; part < own->parts; part++)
            substitute(own, x + part, own->parts);
}

const imex_factoriser *imex_by_incomplete_lu(void)
{
    static const imex_factoriser way = {.analyse = analyse, .factorise = factorise, .solve = solve};
    return &way;
}
