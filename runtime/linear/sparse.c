/* The sparse backend, on KLU. Nothing else refers to this file, so a statically linked program
 * needs KLU only if it names IMEX_SPARSE. */
#include "linear/pattern.h"

#ifdef HAVE_KLU

#include "linear/sparse_lanes.h"

#include <stdlib.h>
#include <suitesparse/klu.h>

enum { KLU_COLUMNS = 4 }; /* right-hand sides that KLU takes in one pass */
_Static_assert(IMEX_SPARSE_LANES <= 2 * KLU_COLUMNS, "the lanes use the scratch of KLU");

/* Old pivots are kept unless the factors then grow by more than this. */
#define MOST_GROWTH 1e6

typedef struct analysis {
    imex_pattern pattern;
    klu_symbolic *symbolic;
} analysis;

typedef struct factorisation {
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

static void analyse(imex_linear *linear, imex_arena *arena)
{
    const imex_problem *problem = linear->problem;
    analysis *own = linear->analysis = imex_arena_take(arena, 1, sizeof *own);
    if (own)
        imex_pattern_init(&own->pattern, problem, arena);
    if (own && !problem->jacobian && !arena->failed)
        imex_pattern_colour(&own->pattern, linear, arena);
    if (!own || arena->failed)
        return;
    klu_common common = settings();
    own->symbolic =
        klu_analyze((int)problem->size, own->pattern.column_starts, own->pattern.rows, &common);
    arena->failed = !own->symbolic;
    if (!own->symbolic)
        return;
    linear->entry_count = (size_t)own->pattern.row_starts[problem->size];
    linear->scratch_length = 2 * KLU_COLUMNS * problem->size;
    linear->solves_per_factorisation =
        (size_t)real_max(own->symbolic->est_flops / (4 * own->symbolic->lnz + 1), 0);
    linear->solves_complex = linear->solves_exactly = linear->allocates_at_first = true;
}

static void *allocate(const imex_linear *linear, bool is_complex, imex_arena *arena)
{
    const analysis *shared = linear->analysis;
    factorisation *own = imex_arena_take(arena, 1, sizeof *own);
    if (own)
        own->values = imex_arena_vectors(arena, is_complex ? 2 : 1, shared->pattern.count);
    return own;
}

static void fill(imex_real *values, const imex_pattern *pattern, size_t n, const imex_real *entries,
                 const imex_factor *factor)
{
    const size_t parts = factor->is_complex ? 2 : 1;
    for (size_t j = 0; j < n; j++)
        for (int p = pattern->column_starts[j]; p < pattern->column_starts[j + 1]; p++)
            imex_factor_entry(values + parts * (size_t)p, factor, (size_t)pattern->rows[p] == j,
                              pattern->sources[p] < 0 ? 0 : entries[pattern->sources[p]]);
}

/* With the previous pivots, which allocates nothing. */
static bool refactorise(const analysis *shared, const imex_factor *factor)
{
    const factorisation *own = factor->storage;
    int *starts = shared->pattern.column_starts, *rows = shared->pattern.rows;
    klu_common common = settings();
    return (factor->is_complex ? klu_z_refactor : klu_refactor)(
               starts, rows, own->values, shared->symbolic, own->numeric, &common) &&
           (factor->is_complex ? klu_z_rgrowth : klu_rgrowth)(
               starts, rows, own->values, shared->symbolic, own->numeric, &common) &&
           (factor->is_complex ? klu_z_rcond : klu_rcond)(shared->symbolic, own->numeric,
                                                          &common) &&
           common.rgrowth * MOST_GROWTH > 1 && common.rcond > 0;
}

static void release_factor(const imex_linear *linear, imex_factor *factor)
{
    factorisation *own = factor->storage;
    klu_common common = settings();
    (void)linear;
    free(own->for_lanes);
    own->for_lanes = NULL;
    (factor->is_complex ? klu_z_free_numeric : klu_free_numeric)(&own->numeric, &common);
}

/* Only the stages of a linear f_I share their factors, and so come many at a time. */
static bool suits_lanes(const imex_setup *setup, const analysis *shared, const imex_factor *factor)
{
    return setup->problem.implicit_is_linear && setup->method->threads > 1 && !factor->is_complex &&
           shared->symbolic->nblocks == 1;
}

static bool move_to_lanes(const analysis *shared, factorisation *own)
{
    const size_t n = (size_t)own->numeric->n;
    klu_common common = settings();
    imex_sparse_factors *to =
        imex_sparse_factors_create(n, (size_t)own->numeric->lnz, (size_t)own->numeric->unz);
    const bool ok =
        to && klu_extract(own->numeric, shared->symbolic, to->lower.starts, to->lower.rows,
                          to->lower.values, to->upper.starts, to->upper.rows, to->upper.values,
                          NULL, NULL, NULL, to->rows, to->columns, to->scales, NULL, &common);
    klu_free_numeric(&own->numeric, &common);
    own->for_lanes = ok ? imex_sparse_program_create(to) : NULL;
    free(to);
    return own->for_lanes != NULL;
}

static imex_status factorise(imex_worker *worker, const imex_held_jacobian *jacobian,
                             imex_factor *factor)
{
    const analysis *shared = worker->linear.shared->analysis;
    factorisation *own = factor->storage;
    fill(own->values, &shared->pattern, worker->context.size, jacobian->entries, factor);
    /* A linear f_I has no iteration to make up for old pivots, and a new run forgets them. */
    const bool may_keep =
        own->numeric && factor->is_renewed && !worker->setup->problem.implicit_is_linear;
    if (may_keep && refactorise(shared, factor))
        return IMEX_OK;
    release_factor(worker->linear.shared, factor);
    klu_common common = settings();
    own->numeric = (factor->is_complex ? klu_z_factor : klu_factor)(
        shared->pattern.column_starts, shared->pattern.rows, own->values, shared->symbolic,
        &common);
    if (own->numeric && (!suits_lanes(worker->setup, shared, factor) || move_to_lanes(shared, own)))
        return IMEX_OK;
    if (common.status == KLU_SINGULAR)
        return IMEX_SINGULAR;
    return imex_fail(&worker->fault, IMEX_NO_MEMORY,
                     "out of memory for the sparse factors at t = %.15g; try IMEX_GMRES",
                     (double)jacobian->t);
}

static imex_status solve(imex_worker *worker, const imex_held_jacobian *jacobian,
                         const imex_factor *factor, imex_right_sides sides)
{
    const analysis *shared = worker->linear.shared->analysis;
    const factorisation *own = factor->storage;
    if (own->for_lanes) {
        imex_sparse_program_solve(own->for_lanes, sides.x, sides.count,
                                  worker->linear.backend_scratch);
        return IMEX_OK;
    }
    /* A solve writes only to Xwork, so a copy with this worker's own can share the factors. */
    klu_numeric view = *own->numeric;
    view.Xwork = worker->linear.backend_scratch;
    klu_common common = settings();
    if ((factor->is_complex ? klu_z_solve : klu_solve)(
            shared->symbolic, &view, (int)worker->context.size, (int)sides.count, sides.x, &common))
        return IMEX_OK;
    return imex_fail(&worker->fault, IMEX_SOLVER_FAILED,
                     "KLU's solve failed with status %d at t = %.15g", common.status,
                     (double)jacobian->t);
}

static void store_column(const imex_linear *linear, size_t j, const imex_real *change,
                         imex_real increment, imex_real *entries)
{
    const imex_pattern *pattern = &((const analysis *)linear->analysis)->pattern;
    for (int p = pattern->column_starts[j]; p < pattern->column_starts[j + 1]; p++)
        if (pattern->sources[p] >= 0)
            entries[pattern->sources[p]] = change[pattern->rows[p]] / increment;
}

static imex_real diagonal(const imex_linear *linear, const imex_real *entries, size_t i)
{
    const imex_pattern *pattern = &((const analysis *)linear->analysis)->pattern;
    for (int p = pattern->row_starts[i]; p < pattern->row_starts[i + 1]; p++)
        if ((size_t)pattern->columns[p] == i)
            return entries[p];
    return 0;
}

static void release_analysis(imex_linear *linear)
{
    analysis *own = linear->analysis;
    klu_common common = settings();
    if (own)
        klu_free_symbolic(&own->symbolic, &common);
}

const imex_matrix_kind imex_matrix_sparse = {
    .has_pattern = true,
    .fault = imex_pattern_fault,
    .analyse = analyse,
    .allocate = allocate,
    .factorise = factorise,
    .solve = solve,
    .store_column = store_column,
    .diagonal = diagonal,
    .release_factor = release_factor,
    .release_analysis = release_analysis,
};

#elif defined(IMEX_QUAD)

const imex_matrix_kind imex_matrix_sparse = {
    .unavailable = "IMEX_SPARSE needs doubles; in quad use IMEX_BANDED, IMEX_DENSE or IMEX_GMRES"};

#else

const imex_matrix_kind imex_matrix_sparse = {
    .unavailable = "this libimex was built without KLU, which IMEX_SPARSE needs (Debian package: "
                   "libsuitesparse-dev); use IMEX_BANDED or IMEX_GMRES, or build it again"};

#endif
