/* IMEX_SPARSE, which is KLU alone. A statically linked program needs that only if it names the
 * kind. */
#include "linear/sparse/factoriser.h"

#ifdef HAVE_KLU

typedef struct analysis {
    imex_pattern pattern;
    void *of_klu;
} analysis;

static void analyse(imex_linear *linear, imex_arena *arena)
{
    analysis *own = imex_pattern_analyse(linear, sizeof *own, arena);
    imex_work work;
    if (own)
        own->of_klu = imex_by_klu()->analyse(linear, &work, arena);
    arena->failed = !own || !own->of_klu;
    if (arena->failed)
        return;
    const imex_fill fill = imex_predict_fill(own->of_klu);
    linear->scratch_length = IMEX_FACTORISER_VECTORS * own->pattern.n;
    linear->solves_per_factorisation =
        (size_t)real_max(fill.operations / (2 * fill.entries + 1), 0);
}

static void *allocate(const imex_linear *linear, bool is_complex, imex_arena *arena)
{
    (void)linear, (void)is_complex;
    return imex_arena_take(arena, 1, sizeof(imex_sparse_storage));
}

static imex_status factorise(imex_worker *worker, const imex_held_jacobian *jacobian,
                             imex_factor *factor)
{
    const analysis *shared = worker->linear.shared->analysis;
    const imex_sparse_system system = {worker, &shared->pattern, shared->of_klu, jacobian, factor};
    const imex_status status = imex_by_klu()->factorise(factor->storage, &system);
    return status == IMEX_NO_MEMORY ? imex_fail_for_factors(worker, jacobian->t) : status;
}

static imex_status solve(imex_worker *worker, const imex_held_jacobian *jacobian,
                         const imex_factor *factor, imex_right_sides sides)
{
    const imex_sparse_storage *storage = factor->storage;
    (void)jacobian;
    imex_by_klu()->solve(storage->own, sides.x, sides.count, worker->linear.backend_scratch);
    return IMEX_OK;
}

static void release_factor(const imex_linear *linear, imex_factor *factor)
{
    (void)linear;
    imex_sparse_storage_release(factor->storage, imex_by_klu());
}

static void release_analysis(imex_linear *linear)
{
    const analysis *own = linear->analysis;
    if (own)
        imex_by_klu()->release_analysis(own->of_klu);
}

const imex_matrix_kind imex_matrix_sparse = {
    .name = "klu",
    .has_pattern = true,
    .fault = imex_pattern_fault,
    .analyse = analyse,
    .allocate = allocate,
    .factorise = factorise,
    .solve = solve,
    .store_column = imex_pattern_store_column,
    .diagonal = imex_pattern_diagonal,
    .release_factor = release_factor,
    .release_analysis = release_analysis,
};

#elif defined(IMEX_QUAD)

const imex_matrix_kind imex_matrix_sparse = {
    .unavailable =
        "IMEX_SPARSE needs doubles; in quad use IMEX_AUTO, IMEX_BANDED, IMEX_DENSE or IMEX_GMRES"};

#else

const imex_matrix_kind imex_matrix_sparse = {
    .unavailable =
        "this libimex was built without KLU, which IMEX_SPARSE needs (Debian package: "
        "libsuitesparse-dev); use IMEX_AUTO, IMEX_BANDED or IMEX_GMRES, or build it again"};

#endif
