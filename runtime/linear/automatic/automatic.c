/* IMEX_AUTO. Nothing else refers to this folder, so a statically linked program needs its libraries
 * only if it names the kind. */
#include "linear/automatic/solvers.h"

#include "linear/box/box.h"
#include "linear/box/transforms.h"

enum { ASSUMED_FACTORISATION = 20, MOST_ITERATIONS = 2000 }; /* in solves, and of one */

static const char *fault(const imex_problem *problem)
{
    const imex_matrix *matrix = &problem->matrix;
    const imex_choice *named = matrix->solver ? imex_choice_named(matrix->solver) : NULL;
    const char *cause = matrix->box ? imex_box_fault(matrix->box, problem->size) : NULL;
    if (matrix->solver && !named)
        return "matrix.solver must be transforms, banded, klu, umfpack, krylov-transforms or "
               "krylov-ilu";
    if (named && named->way == IMEX_BY_TRANSFORMS && !matrix->box)
        return "transforms need fields on a box, in problem.matrix.box";
    if (named && imex_factoriser_of(named->way)->unavailable)
        return imex_factoriser_of(named->way)->unavailable;
    return cause ? cause : imex_pattern_fault(problem);
}

static void analyse(imex_linear *linear, imex_arena *arena)
{
    imex_analyses *own = imex_pattern_analyse(linear, sizeof *own, arena);
    arena->failed = !own || !(own->has_lock = pthread_mutex_init(&own->lock, NULL) == 0);
    linear->scratch_length =
        (1 + IMEX_KRYLOV_VECTORS + IMEX_FACTORISER_VECTORS) * linear->problem->size +
        imex_transforms_scratch(linear->problem->matrix.box);
    linear->solves_per_factorisation = ASSUMED_FACTORISATION;
}

static void *allocate(const imex_linear *linear, bool is_complex, imex_arena *arena)
{
    (void)linear, (void)is_complex;
    return imex_arena_take(arena, 1, sizeof(imex_chosen));
}

static imex_status take_named(imex_worker *worker, const imex_held_jacobian *jacobian,
                              const imex_factor *factor)
{
    imex_chosen *own = factor->storage;
    own->choice = imex_choice_named(worker->setup->problem.matrix.solver);
    const imex_status status = imex_choice_factorise(own->choice, worker, jacobian, factor);
    if (status != IMEX_UNSUPPORTED)
        return status;
    return imex_fail(&worker->fault, status,
                     "the solver %s does not suit the matrix at t = %.15g: %s", own->choice->name,
                     (double)factor->t,
                     own->choice->iterates
                         ? "its preconditioner cannot be formed; leave the choice to the solver"
                         : "transforms need a symmetric stencil with constant coefficients; try "
                           "krylov-transforms");
}

/* Only a matrix that all stages share is factorised while nothing else runs. */
static void tell_cost(imex_worker *worker, const imex_factor *factor)
{
    imex_linear *linear = worker->linear.shared;
    const imex_chosen *own = factor->storage;
    const imex_work work = imex_analyse_way(worker, own->choice->way)->work;
    if (linear->is_shared && factor->matrix == 0)
        linear->solves_per_factorisation =
            factor->is_one_by_one ? 1 : (size_t)(work.factorise / work.solve);
}

static imex_status factorise(imex_worker *worker, const imex_held_jacobian *jacobian,
                             imex_factor *factor)
{
    const imex_chosen *own = factor->storage;
    const imex_status status =
        (worker->setup->problem.matrix.solver ? take_named : imex_choose)(worker, jacobian, factor);
    if (status)
        return status == IMEX_NO_MEMORY ? imex_fail_for_factors(worker, factor->t) : status;
    factor->solver = own->choice->name;
    factor->is_iterative = own->choice->iterates;
    factor->is_one_by_one = own->choice->iterates || own->choice->way == IMEX_BY_TRANSFORMS;
    tell_cost(worker, factor);
    return IMEX_OK;
}

static void solve_with_factors(imex_worker *worker, const imex_chosen *own, imex_real *x,
                               size_t count)
{
    const imex_way way = own->choice->way;
    imex_factoriser_of(way)->solve(own->of_way[way].own, x, count, worker->linear.backend_scratch);
}

static imex_status solve(imex_worker *worker, const imex_held_jacobian *jacobian,
                         const imex_factor *factor, imex_right_sides sides)
{
    const imex_chosen *own = factor->storage;
    if (!own->choice->iterates) {
        solve_with_factors(worker, own, sides.x, sides.count);
        return IMEX_OK;
    }
    for (; sides.count > 0;
         sides.count--, sides.x += (factor->is_complex ? 2 : 1) * worker->context.size) {
        const imex_krylov_outcome outcome =
            imex_choice_iterate(own->choice, worker, factor, sides, MOST_ITERATIONS);
        if (!(outcome.residual <= sides.tolerance))
            return imex_fail(&worker->fault, IMEX_NO_CONVERGENCE,
                             "%s reached a relative residual of %.1e, not %.1e, with J at t = "
                             "%.15g; take shorter steps, or name a direct solver",
                             own->choice->name, (double)outcome.residual, (double)sides.tolerance,
                             (double)jacobian->t);
    }
    return IMEX_OK;
}

/* A transform spreads its rounding over the whole field. It is that of a step's change, which is
 * the smaller. */
static void spread(imex_worker *worker, const imex_factor *factor, imex_real *sizes)
{
    const imex_chosen *own = factor->storage;
    const size_t parts = factor->is_complex ? 2 : 1;
    if (own->choice->way != IMEX_BY_TRANSFORMS) {
        solve_with_factors(worker, own, sizes, 1);
        return;
    }
    const imex_shape shape = imex_shape_of(worker->setup->problem.matrix.box);
    for (size_t field = 0; field < shape.fields; field++)
        imex_field_raise(&shape, field, sizes, parts,
                         imex_field_largest(&shape, field, sizes, parts) / 16);
}

static void release_factor(const imex_linear *linear, imex_factor *factor)
{
    imex_chosen *own = factor->storage;
    (void)linear;
    for (imex_way way = 0; way < IMEX_WAYS; way++)
        imex_sparse_storage_release(&own->of_way[way], imex_factoriser_of(way));
    imex_arena_release(&own->for_products.arena);
}

static void release_analysis(imex_linear *linear)
{
    imex_analyses *own = linear->analysis;
    for (imex_way way = 0; way < IMEX_WAYS && own; way++) {
        if (own->of_way[way].analysis && imex_factoriser_of(way)->release_analysis)
            imex_factoriser_of(way)->release_analysis(own->of_way[way].analysis);
        imex_arena_release(&own->of_way[way].arena);
    }
    if (own && own->has_lock)
        pthread_mutex_destroy(&own->lock);
}

const imex_matrix_kind imex_matrix_auto = {
    .has_pattern = true,
    .takes_weights = true,
    .fault = fault,
    .analyse = analyse,
    .allocate = allocate,
    .factorise = factorise,
    .solve = solve,
    .store_column = imex_pattern_store_column,
    .diagonal = imex_pattern_diagonal,
    .release_factor = release_factor,
    .release_analysis = release_analysis,
    .spread = spread,
};
