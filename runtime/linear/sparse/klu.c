/* Sparse LU by KLU. */
#include "linear/sparse/factoriser.h"

#ifdef HAVE_KLU

#include "linear/sparse/lanes.h"

#include <stdlib.h>
#include <suitesparse/klu.h>

/* Old pivots are kept unless the factors then grow by more than this. */
#define MOST_GROWTH 1e6

typedef struct factorisation {
    klu_symbolic *symbolic;
    bool is_complex;
    imex_real *values;
    klu_numeric *numeric;
    imex_sparse_program *for_lanes; /* instead */
} factorisation;

static klu_common settings(void)
{
    klu_common common;
    klu_defaults(&common);
    return common;
}

imex_fill imex_predict_fill(const void *analysis_of_klu)
{
    const klu_symbolic *symbolic = analysis_of_klu;
    return (imex_fill){symbolic->lnz + symbolic->unz, symbolic->est_flops};
}

static void *analyse(const imex_linear *linear, imex_work *work, imex_arena *arena)
{
    const imex_pattern *pattern = linear->analysis;
    klu_common common = settings();
    klu_symbolic *symbolic =
        klu_analyze((int)pattern->n, pattern->column_starts, pattern->rows, &common);
    const imex_fill fill = symbolic ? imex_predict_fill(symbolic) : (imex_fill){0};
    (void)arena;
    *work = (imex_work){0.45 * fill.operations + 25 * fill.entries, 0.9 * fill.entries,
                        0.25 * fill.entries};
    return symbolic;
}

static void release_analysis(void *analysis)
{
    klu_symbolic *symbolic = analysis;
    klu_common common = settings();
    klu_free_symbolic(&symbolic, &common);
}

/* With the previous pivots, which allocates nothing. */
static bool refactorise(const factorisation *own, const imex_pattern *pattern)
{
    int *starts = pattern->column_starts, *rows = pattern->rows;
    klu_common common = settings();
    return (own->is_complex ? klu_z_refactor : klu_refactor)(
               starts, rows, own->values, own->symbolic, own->numeric, &common) &&
           (own->is_complex ? klu_z_rgrowth : klu_rgrowth)(starts, rows, own->values, own->symbolic,
                                                           own->numeric, &common) &&
           (own->is_complex ? klu_z_rcond : klu_rcond)(own->symbolic, own->numeric, &common) &&
           common.rgrowth * MOST_GROWTH > 1 && common.rcond > 0;
}

static void release(void *data)
{
    factorisation *own = data;
    klu_common common = settings();
    free(own->for_lanes);
    own->for_lanes = NULL;
    (own->is_complex ? klu_z_free_numeric : klu_free_numeric)(&own->numeric, &common);
}

static bool move_to_lanes(factorisation *own)
{
    const size_t n = (size_t)own->numeric->n;
    klu_common common = settings();
    imex_sparse_factors *to =
        imex_sparse_factors_create(n, (size_t)own->numeric->lnz, (size_t)own->numeric->unz);
    const bool ok =
        to && klu_extract(own->numeric, own->symbolic, to->lower.starts, to->lower.rows,
                          to->lower.values, to->upper.starts, to->upper.rows, to->upper.values,
                          NULL, NULL, NULL, to->rows, to->columns, to->scales, NULL, &common);
    klu_free_numeric(&own->numeric, &common);
    own->for_lanes = ok ? imex_sparse_program_create(to) : NULL;
    free(to);
    return own->for_lanes != NULL;
}

static factorisation *create(imex_arena *arena, const imex_sparse_system *system)
{
    factorisation *own = imex_arena_take(arena, 1, sizeof *own);
    const bool is_complex = system->factor->is_complex;
    imex_real *values = imex_arena_vectors(arena, is_complex ? 2 : 1, system->pattern->count);
    if (!own || !values)
        return NULL;
    *own = (factorisation){
        .symbolic = (klu_symbolic *)system->analysis, .is_complex = is_complex, .values = values};
    return own;
}

static imex_status factorise(imex_sparse_storage *storage, const imex_sparse_system *system)
{
    const imex_pattern *pattern = system->pattern;
    const imex_setup *setup = system->worker->setup;
    factorisation *own = storage->own =
        storage->own ? storage->own : create(&storage->arena, system);
    if (!own)
        return IMEX_NO_MEMORY;
    imex_pattern_fill(own->values, pattern, system->jacobian->entries, system->factor);
    /* A linear f_I has no iteration to make up for old pivots, and a new run forgets them. */
    const bool may_keep =
        own->numeric && system->factor->is_renewed && !setup->problem.implicit_is_linear;
    if (may_keep && refactorise(own, pattern))
        return IMEX_OK;
    release(own);
    klu_common common = settings();
    own->numeric = (own->is_complex ? klu_z_factor : klu_factor)(
        pattern->column_starts, pattern->rows, own->values, own->symbolic, &common);
    const bool suits_lanes = imex_solves_many(setup, system->factor) && own->symbolic->nblocks == 1;
    if (own->numeric && (!suits_lanes || move_to_lanes(own)))
        return IMEX_OK;
    return common.status == KLU_SINGULAR ? IMEX_SINGULAR : IMEX_NO_MEMORY;
}

static void solve(const void *data, imex_real *x, size_t count, imex_real *scratch)
{
    const factorisation *own = data;
    if (own->for_lanes) {
        imex_sparse_program_solve(own->for_lanes, x, count, scratch);
        return;
    }
    /* A solve writes only to Xwork, so a copy with this worker's own can share the factors. */
    klu_numeric view = *own->numeric;
    view.Xwork = scratch;
    klu_common common = settings();
    if (!(own->is_complex ? klu_z_solve : klu_solve)(own->symbolic, &view, view.n, (int)count, x,
                                                     &common))
        x[0] = NAN; /* which fails the step */
}

static const imex_factoriser way = {NULL, analyse, release_analysis, factorise, release, solve};

#else

static const imex_factoriser way = {.unavailable =
                                        "the solver klu needs doubles, and a libimex that was "
                                        "built with KLU (Debian package: libsuitesparse-dev)"};

#endif

const imex_factoriser *imex_by_klu(void) { return &way; }
