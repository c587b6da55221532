/* Multifrontal LU by UMFPACK, which has dense blocks where KLU has single columns. */
#include "linear/sparse/factoriser.h"

#if defined(HAVE_UMFPACK) && defined(HAVE_KLU)

#include "linear/sparse/lanes.h"

#include <stdlib.h>
#include <suitesparse/umfpack.h>

typedef struct factorisation {
    size_t n;
    bool is_complex;
    imex_real *values;
    void *symbolic, *numeric;
    imex_sparse_program *for_lanes; /* instead of `numeric` */
} factorisation;

typedef struct settings {
    double control[UMFPACK_CONTROL];
} settings;

/* A grid's pattern is symmetric, or nearly. Refinement would need the matrix, and triple a solve.
 */
static settings usual_settings(void)
{
    settings usual;
    umfpack_di_defaults(usual.control);
    usual.control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    usual.control[UMFPACK_IRSTEP] = 0;
    return usual;
}

/* Both libraries order by AMD, and UMFPACK's own prediction is only a loose bound. */
static void *analyse(const imex_linear *linear, imex_work *work, imex_arena *arena)
{
    void *of_klu = imex_by_klu()->analyse(linear, work, arena);
    if (!of_klu)
        return NULL;
    const imex_fill fill = imex_predict_fill(of_klu);
    work->factorise =
        0.06 * fill.operations + 25 * fill.entries + 600 * (double)linear->problem->size;
    imex_by_klu()->release_analysis(of_klu);
    return linear->analysis;
}

static void release_factors(factorisation *own)
{
    free(own->for_lanes);
    own->for_lanes = NULL;
    (own->is_complex ? umfpack_zi_free_numeric : umfpack_di_free_numeric)(&own->numeric);
}

static void release(void *data)
{
    factorisation *own = data;
    release_factors(own);
    (own->is_complex ? umfpack_zi_free_symbolic : umfpack_di_free_symbolic)(&own->symbolic);
}

static factorisation *create(imex_arena *arena, const imex_sparse_system *system)
{
    const imex_pattern *pattern = system->pattern;
    const int n = (int)pattern->n;
    const bool is_complex = system->factor->is_complex;
    factorisation *own = imex_arena_take(arena, 1, sizeof *own);
    imex_real *values = imex_arena_vectors(arena, is_complex ? 2 : 1, pattern->count);
    if (!own || !values)
        return NULL;
    *own = (factorisation){.n = pattern->n, .is_complex = is_complex, .values = values};
    const settings usual = usual_settings();
    if (is_complex)
        umfpack_zi_symbolic(n, n, pattern->column_starts, pattern->rows, NULL, NULL, &own->symbolic,
                            usual.control, NULL);
    else
        umfpack_di_symbolic(n, n, pattern->column_starts, pattern->rows, NULL, &own->symbolic,
                            usual.control, NULL);
    return own->symbolic ? own : NULL;
}

/* UMFPACK has its scales in the order of the matrix, and may store their reciprocals. */
static void order_scales(imex_sparse_factors *to, const imex_real *scales, int are_reciprocal)
{
    for (size_t k = 0; k < to->n; k++)
        to->scales[k] = are_reciprocal ? 1 / scales[to->rows[k]] : scales[to->rows[k]];
}

/* The values have served, and make room for the scales. */
static bool move_to_lanes(factorisation *own)
{
    int in_lower = 0, in_upper = 0, unused = 0, are_reciprocal = 0;
    umfpack_di_get_lunz(&in_lower, &in_upper, &unused, &unused, &unused, own->numeric);
    imex_sparse_factors *to =
        imex_sparse_factors_create(own->n, (size_t)in_lower, (size_t)in_upper);
    const bool ok = to && umfpack_di_get_numeric(to->lower.starts, to->lower.rows, to->lower.values,
                                                 to->upper.starts, to->upper.rows, to->upper.values,
                                                 to->rows, to->columns, NULL, &are_reciprocal,
                                                 own->values, own->numeric) == UMFPACK_OK;
    umfpack_di_free_numeric(&own->numeric);
    if (ok) {
        to->lower.is_transposed = true;
        order_scales(to, own->values, are_reciprocal);
        own->for_lanes = imex_sparse_program_create(to);
    }
    free(to);
    return own->for_lanes != NULL;
}

static imex_status factorise(imex_sparse_storage *storage, const imex_sparse_system *system)
{
    const imex_pattern *pattern = system->pattern;
    factorisation *own = storage->own =
        storage->own ? storage->own : create(&storage->arena, system);
    if (!own)
        return IMEX_NO_MEMORY;
    release_factors(own);
    imex_pattern_fill(own->values, pattern, system->jacobian->entries, system->factor);
    const settings usual = usual_settings();
    const int result =
        own->is_complex
            ? umfpack_zi_numeric(pattern->column_starts, pattern->rows, own->values, NULL,
                                 own->symbolic, &own->numeric, usual.control, NULL)
            : umfpack_di_numeric(pattern->column_starts, pattern->rows, own->values, own->symbolic,
                                 &own->numeric, usual.control, NULL);
    if (result == UMFPACK_WARNING_singular_matrix)
        return IMEX_SINGULAR;
    return result == UMFPACK_OK && (own->is_complex || move_to_lanes(own)) ? IMEX_OK
                                                                           : IMEX_NO_MEMORY;
}

static void solve(const void *data, imex_real *x, size_t count, imex_real *scratch)
{
    const factorisation *own = data;
    const size_t n = own->n;
    if (own->for_lanes) {
        imex_sparse_program_solve(own->for_lanes, x, count, scratch);
        return;
    }
    const settings usual = usual_settings();
    for (; count > 0; count--, x += 2 * n) {
        imex_copy(scratch, x, 2 * n);
        if (umfpack_zi_wsolve(UMFPACK_A, NULL, NULL, NULL, NULL, x, NULL, scratch, NULL,
                              own->numeric, usual.control, NULL, (int *)(scratch + 6 * n),
                              scratch + 2 * n) != UMFPACK_OK)
            x[0] = NAN; /* which fails the step */
    }
}

static const imex_factoriser way = {NULL, analyse, NULL, factorise, release, solve};

#else

static const imex_factoriser way = {
    .unavailable = "the solver umfpack needs doubles, and a libimex that was built with UMFPACK "
                   "and KLU (Debian package: libsuitesparse-dev)"};

#endif

const imex_factoriser *imex_by_supernodes(void) { return &way; }
