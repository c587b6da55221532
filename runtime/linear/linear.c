#include "linear/backend.h"

#include "vector.h"

enum { REFRESH_OVERHEAD = 6 }; /* filling the matrix, the reach and a test, in Newton iterations */

static const imex_backend *backend_for(imex_matrix_kind kind)
{
    switch (kind) {
    case IMEX_DENSE:
    case IMEX_BANDED:
        return &imex_direct_backend;
    }
    return NULL;
}

imex_status imex_linear_validate(imex_worker *worker, const imex_method *method,
                                 const imex_problem *problem)
{
    const imex_backend *backend = backend_for(problem->matrix.kind);
    if (!backend)
        return imex_fail(worker, IMEX_BAD_ARGUMENT, "problem.matrix.kind is unknown (%d)",
                         (int)problem->matrix.kind);
    return problem->implicit_rhs && method->matrices ? backend->validate(worker, problem) : IMEX_OK;
}

static void allocate_system(imex_system *system, const imex_setup *setup, const imex_linear *linear,
                            imex_arena *arena)
{
    const imex_method *method = setup->method;
    system->reach = imex_arena_vectors(arena, 1, setup->problem.size);
    if (!linear->backend)
        return;
    system->entries = imex_arena_vectors(arena, 1, linear->entry_count);
    system->factors = imex_arena_take(arena, (size_t)method->shift_count, sizeof *system->factors);
    for (int q = 0; q < method->shift_count && !arena->failed; q++) {
        imex_factor *factor = &system->factors[q];
        factor->is_complex = method->shifts[q].im != 0;
        factor->storage = linear->backend->allocate(linear, factor->is_complex, arena);
    }
}

imex_linear *imex_linear_create(const imex_setup *setup, imex_arena *arena)
{
    const imex_method *method = setup->method;
    imex_linear *linear = imex_arena_take(arena, 1, sizeof *linear);
    if (!linear)
        return NULL;
    linear->problem = &setup->problem;
    if (setup->problem.implicit_rhs && method->matrices) {
        linear->backend = backend_for(setup->problem.matrix.kind);
        linear->backend->analyse(linear, arena);
    }
    linear->systems = imex_arena_take(arena, (size_t)method->matrices, sizeof *linear->systems);
    for (int k = 0; k < method->matrices && !arena->failed; k++) {
        linear->systems[k].scale = k < method->scale_count ? method->scales[k] : 1;
        allocate_system(&linear->systems[k], setup, linear, arena);
    }
    return linear;
}

size_t imex_linear_scratch_vectors(const imex_setup *setup)
{
    return setup->problem.implicit_rhs ? IMEX_JACOBIAN_SCRATCH_VECTORS : 0;
}

const char *imex_linear_memory_advice(const imex_setup *setup)
{
    const bool dense = setup->problem.implicit_rhs && setup->problem.matrix.kind == IMEX_DENSE;
    return dense ? "out of memory; J is stored dense unless problem.matrix.kind says otherwise"
                 : imex_status_text(IMEX_NO_MEMORY);
}

void imex_linear_forget(const imex_setup *setup)
{
    for (int k = 0; k < setup->method->matrices; k++) {
        imex_system *system = &setup->linear->systems[k];
        system->factored = false;
        system->taken_in = system->trusted_in = -1;
        system->reach_basis = system->peak = 0;
        vector_zero(system->reach, setup->problem.size);
    }
}

imex_system *imex_linear_system(const imex_worker *worker, int matrix)
{
    return &worker->setup->linear->systems[matrix];
}

imex_status imex_solve_shift(imex_worker *worker, int matrix, int shift, imex_real *x)
{
    const imex_backend *backend = worker->setup->linear->backend;
    if (!backend)
        return IMEX_OK;
    const imex_system *system = imex_linear_system(worker, matrix);
    worker->statistics.linear_solves++;
    return backend->solve(worker, system, &system->factors[shift], x);
}

/* Solves for a real right-hand side with a complex shift; the result is in the worker's scratch. */
static imex_status solve_real_as_complex(imex_worker *worker, int matrix, int shift,
                                         const imex_real *x)
{
    imex_real *pairs = worker->linear_scratch;
    for (size_t i = 0; i < worker->context.size; i++) {
        pairs[2 * i] = x[i];
        pairs[2 * i + 1] = 0;
    }
    return imex_solve_shift(worker, matrix, shift, pairs);
}

/* One solve serves a conjugate pair: 1/((1 - a z)(1 - conj(a) z)) = Im(a/(1 - a z)) / Im(a). */
static imex_status solve_conjugate_pair(imex_worker *worker, int matrix, int shift, imex_real *x)
{
    const imex_shift a = worker->setup->method->shifts[shift];
    const imex_real ratio = a.re / a.im, *pairs = worker->linear_scratch;
    const imex_status status = solve_real_as_complex(worker, matrix, shift, x);
    for (size_t i = 0; i < worker->context.size; i++)
        x[i] = pairs[2 * i] + ratio * pairs[2 * i + 1];
    return status;
}

imex_status imex_linear_solve_product(imex_worker *worker, int matrix, imex_real *x)
{
    const imex_method *method = worker->setup->method;
    imex_status status = IMEX_OK;
    for (int q = 0; q < method->shift_count && !status && worker->setup->linear->backend; q++)
        status = method->shifts[q].im == 0 ? imex_solve_shift(worker, matrix, q, x)
                                           : solve_conjugate_pair(worker, matrix, q, x);
    return status;
}

static imex_status factorise(imex_worker *worker, imex_system *system, imex_real t)
{
    const imex_method *method = worker->setup->method;
    const imex_real step = system->scale * worker->h;
    for (int q = 0; q < method->shift_count; q++) {
        imex_factor *factor = &system->factors[q];
        factor->gamma = (imex_shift){method->shifts[q].re * step, method->shifts[q].im * step};
        worker->statistics.factorisations++;
        const imex_status status =
            worker->setup->linear->backend->factorise(worker, system, factor);
        if (status == IMEX_SINGULAR)
            return imex_fail(worker, status,
                             "I - gamma J is singular at t = %.15g, with gamma = %g%+gi; "
                             "change the step size",
                             (double)t, (double)factor->gamma.re, (double)factor->gamma.im);
        if (status)
            return status;
    }
    return IMEX_OK;
}

/* A solve spreads the components' sizes along the couplings that also spread their noise. */
static imex_status measure_reach(imex_worker *worker, int matrix, const imex_real *y)
{
    imex_system *system = imex_linear_system(worker, matrix);
    const size_t n = worker->context.size;
    const bool is_complex = system->factors[0].is_complex;
    const imex_real *pairs = worker->linear_scratch;
    imex_real *reach = system->reach;
    for (size_t i = 0; i < n; i++)
        reach[i] = vector_dither(i) * real_abs(y[i]);
    const imex_status status = is_complex ? solve_real_as_complex(worker, matrix, 0, reach)
                                          : imex_solve_shift(worker, matrix, 0, reach);
    system->reach_basis = vector_largest(y, n);
    for (size_t i = 0; i < n; i++) {
        const imex_real size =
            is_complex ? real_abs(pairs[2 * i]) + real_abs(pairs[2 * i + 1]) : real_abs(reach[i]);
        reach[i] = real_min(size, system->reach_basis);
    }
    return status;
}

static imex_status rebuild(imex_worker *worker, int matrix, imex_real t, const imex_real *y,
                           bool *guessed)
{
    imex_system *system = imex_linear_system(worker, matrix);
    imex_status status = imex_evaluate_jacobian(worker, system, t, y);
    *guessed = imex_jacobian_was_guessed(worker, system, y);
    if (!status)
        status = factorise(worker, system, t);
    return status ? status : measure_reach(worker, matrix, y);
}

imex_status imex_linear_refresh(imex_worker *worker, int matrix, imex_real t, const imex_real *y)
{
    imex_system *system = imex_linear_system(worker, matrix);
    imex_status status = IMEX_OK;
    bool guessed = false;
    if (worker->setup->linear->backend)
        status = rebuild(worker, matrix, t, y, &guessed);
    if (!status && guessed) /* the reach is now known, and gives better increments */
        status = rebuild(worker, matrix, t, y, &guessed);
    system->factored = status == IMEX_OK;
    system->taken_in = worker->step;
    system->trusted_in = -1;
    system->extra_iterations = system->usual_iterations = 0;
    return status;
}

long imex_linear_refresh_cost(const imex_worker *worker)
{
    const imex_linear *linear = worker->setup->linear;
    const size_t differences = worker->setup->problem.jacobian ? 0 : linear->colours / 2;
    return (long)(REFRESH_OVERHEAD + linear->solves_per_factorisation + differences);
}
