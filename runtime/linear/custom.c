#include "linear/backend.h"

enum { ASSUMED_PREPARE_COST = 20 }; /* in solves */

imex_shifted_system imex_custom_describe(const imex_worker *worker,
                                         const imex_held_jacobian *jacobian,
                                         const imex_factor *factor, imex_real tolerance)
{
    const bool is_stored = worker->linear.shared->backend->store_column != NULL;
    return (imex_shifted_system){.t = jacobian->t,
                                 .y = is_stored ? NULL : jacobian->entries,
                                 .entries = is_stored ? jacobian->entries : NULL,
                                 .gamma = factor->gamma.re,
                                 .gamma_imag = factor->gamma.im,
                                 .tolerance = tolerance,
                                 .storage = factor->storage};
}

static imex_status failed(imex_worker *worker, int result, const char *name,
                          const imex_shifted_system *system)
{
    if (result == IMEX_RETRY || result == IMEX_STOP)
        return imex_callback_failed(worker, result, name, system->t);
    if (result == IMEX_SINGULAR)
        return imex_fail(&worker->fault, IMEX_SINGULAR,
                         "%s found I - gamma J singular at t = %.15g", name, (double)system->t);
    return imex_fail(&worker->fault, IMEX_SOLVER_FAILED,
                     "%s returned %d for the system at t = %.15g with gamma = %g%+gi", name, result,
                     (double)system->t, (double)system->gamma, (double)system->gamma_imag);
}

imex_status imex_custom_check(imex_worker *worker, int result, const char *name,
                              const imex_shifted_system *system)
{
    return imex_agree(&worker->fault, worker->space,
                      result ? failed(worker, result, name, system) : IMEX_OK);
}

imex_status imex_custom_call(imex_worker *worker, imex_system_solver *callback,
                             const imex_shifted_system *system, imex_real *x)
{
    const bool is_real = callback == worker->setup->problem.matrix.solve;
    const int result = callback(system, x, &worker->context);
    return imex_custom_check(worker, result, is_real ? "matrix.solve" : "matrix.solve_complex",
                             system);
}

void *imex_custom_allocate(const imex_linear *linear, bool is_complex, imex_arena *arena)
{
    (void)is_complex;
    return imex_arena_take(arena, linear->problem->matrix.storage_size, 1);
}

imex_status imex_custom_prepare(imex_worker *worker, const imex_held_jacobian *jacobian,
                                imex_factor *factor)
{
    imex_system_preparer *prepare = worker->setup->problem.matrix.prepare;
    const imex_shifted_system system = imex_custom_describe(worker, jacobian, factor, 0);
    const int result = prepare ? prepare(&system, &worker->context) : IMEX_OK;
    return imex_custom_check(worker, result, "matrix.prepare", &system);
}

void imex_custom_release(const imex_linear *linear, imex_factor *factor)
{
    const imex_problem *problem = linear->problem;
    if (problem->matrix.release && problem->matrix.solve)
        problem->matrix.release(factor->storage, problem->user);
}

static const char *fault(const imex_problem *problem)
{
    return problem->matrix.solve ? NULL : "IMEX_CUSTOM needs problem.matrix.solve";
}

static void analyse(imex_linear *linear, imex_arena *arena)
{
    const imex_matrix *matrix = &linear->problem->matrix;
    (void)arena;
    linear->entry_count = linear->problem->size;
    linear->solves_complex = matrix->solve_complex != NULL;
    linear->solves_per_factorisation = matrix->prepare ? ASSUMED_PREPARE_COST : 0;
}

imex_status imex_custom_solve(imex_worker *worker, const imex_held_jacobian *jacobian,
                              const imex_factor *factor, imex_right_sides sides)
{
    const imex_matrix *matrix = &worker->setup->problem.matrix;
    const imex_shifted_system system =
        imex_custom_describe(worker, jacobian, factor, sides.tolerance);
    const size_t length = (factor->is_complex ? 2 : 1) * worker->context.size;
    imex_status status = IMEX_OK;
    for (size_t k = 0; k < sides.count && !status; k++)
        status =
            imex_custom_call(worker, factor->is_complex ? matrix->solve_complex : matrix->solve,
                             &system, sides.x + k * length);
    return status;
}

const imex_matrix_kind imex_matrix_custom = {
    .name = "custom",
    .fault = fault,
    .analyse = analyse,
    .allocate = imex_custom_allocate,
    .factorise = imex_custom_prepare,
    .solve = imex_custom_solve,
    .release_factor = imex_custom_release,
};
