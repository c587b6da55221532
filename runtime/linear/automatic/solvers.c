#include "linear/automatic/solvers.h"

#include "linear/box/box.h"
#include "linear/box/transforms.h"

const imex_choice *imex_choice_named(const char *name)
{
    static const imex_choice all[] = {{"transforms", IMEX_BY_TRANSFORMS, false},
                                      {"banded", IMEX_BY_BAND, false},
                                      {"klu", IMEX_BY_KLU, false},
                                      {"umfpack", IMEX_BY_SUPERNODES, false},
                                      {"krylov-transforms", IMEX_BY_TRANSFORMS, true},
                                      {"krylov-ilu", IMEX_BY_INCOMPLETE_LU, true}};
    for (size_t k = 0; k < sizeof all / sizeof *all; k++)
        if (strcmp(all[k].name, name) == 0)
            return &all[k];
    return NULL;
}

const imex_factoriser *imex_factoriser_of(imex_way way)
{
    static const imex_factoriser *(*const all[IMEX_WAYS])(void) = {
        imex_by_transforms, imex_by_band, imex_by_klu, imex_by_supernodes, imex_by_incomplete_lu};
    return all[way]();
}

const struct imex_analysed *imex_analyse_way(imex_worker *worker, imex_way way)
{
    imex_analyses *shared = worker->linear.shared->analysis;
    struct imex_analysed *own = &shared->of_way[way];
    const imex_factoriser *factoriser = imex_factoriser_of(way);
    pthread_mutex_lock(&shared->lock);
    if (!own->is_tried && !factoriser->unavailable)
        own->analysis = factoriser->analyse(worker->linear.shared, &own->work, &own->arena);
    own->is_tried = true;
    pthread_mutex_unlock(&shared->lock);
    return own->analysis ? own : NULL;
}

imex_status imex_factorise_by(imex_way way, imex_worker *worker, const imex_held_jacobian *jacobian,
                              const imex_factor *factor)
{
    const struct imex_analysed *analysed = imex_analyse_way(worker, way);
    imex_chosen *own = factor->storage;
    if (!analysed)
        return IMEX_NO_MEMORY;
    const imex_sparse_system system = {worker, worker->linear.shared->analysis, analysed->analysis,
                                       jacobian, factor};
    return imex_factoriser_of(way)->factorise(&own->of_way[way], &system);
}

imex_status imex_ready_products(imex_worker *worker, const imex_held_jacobian *jacobian,
                                const imex_factor *factor)
{
    const imex_pattern *pattern = worker->linear.shared->analysis;
    imex_chosen *own = factor->storage;
    imex_sparse_storage *storage = &own->for_products;
    if (!storage->own && !(storage->own = imex_diagonals_create(pattern, &storage->arena)))
        return IMEX_NO_MEMORY;
    if (own->jacobian_of_products != jacobian->number)
        imex_diagonals_fill(storage->own, pattern, jacobian->entries);
    own->jacobian_of_products = jacobian->number;
    return IMEX_OK;
}

imex_status imex_choice_factorise(const imex_choice *choice, imex_worker *worker,
                                  const imex_held_jacobian *jacobian, const imex_factor *factor)
{
    const imex_chosen *own = factor->storage;
    const imex_status status = imex_factorise_by(choice->way, worker, jacobian, factor);
    if (status || choice->iterates)
        return status ? status : imex_ready_products(worker, jacobian, factor);
    return choice->way != IMEX_BY_TRANSFORMS ||
                   imex_transforms_are_exact(own->of_way[choice->way].own)
               ? IMEX_OK
               : IMEX_UNSUPPORTED;
}

/* Each field is measured against itself, or one that is far smaller than another would get no
 * digits. */
static void weigh_fields(imex_real *weights, const imex_problem *problem, const imex_real *x,
                         size_t parts)
{
    const imex_real largest = vector_largest(x, parts * problem->size) + REAL_TINY;
    for (size_t i = 0; i < problem->size; i++)
        weights[i] = 1 / largest;
    const imex_shape shape =
        problem->matrix.box ? imex_shape_of(problem->matrix.box) : (imex_shape){.fields = 0};
    for (size_t field = 0; field < shape.fields && shape.fields > 1; field++) {
        const imex_real size = imex_field_largest(&shape, field, x, parts);
        if (size > REAL_TINY)
            imex_field_raise(&shape, field, weights, 1, 1 / size);
    }
}

imex_krylov_outcome imex_choice_iterate(const imex_choice *choice, imex_worker *worker,
                                        const imex_factor *factor, imex_right_sides side,
                                        long most_iterations)
{
    const imex_chosen *own = factor->storage;
    imex_real *weights = worker->linear.backend_scratch;
    if (!side.weights)
        weigh_fields(weights, &worker->setup->problem, side.x, factor->is_complex ? 2 : 1);
    const imex_krylov system = {own->for_products.own,
                                factor,
                                imex_factoriser_of(choice->way),
                                own->of_way[choice->way].own,
                                side.weights ? side.weights : weights,
                                weights + worker->context.size};
    const imex_krylov_outcome outcome =
        imex_krylov_solve(&system, side.x, side.tolerance, most_iterations);
    worker->statistics.linear_iterations += outcome.iterations;
    return outcome;
}
