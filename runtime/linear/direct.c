/* The dense and banded backends. A dense matrix is a band of full width with another layout.
 * A solver of the user's, if there is one, takes the place of the LU. */
#include "linear/backend.h"
#include "linear/lu.h"

#include <limits.h>
#include <stdint.h>

typedef struct span {
    size_t first, end;
} span;

static bool is_banded(const imex_problem *problem) { return problem->matrix.kind == IMEX_BANDED; }

static size_t row_length(const imex_problem *problem)
{
    return is_banded(problem) ? problem->matrix.lower + 1 + problem->matrix.upper : problem->size;
}

static size_t position(const imex_problem *problem, size_t i, size_t j)
{
    return i * row_length(problem) + (is_banded(problem) ? problem->matrix.lower + j - i : j);
}

static span rows_of_column(const imex_problem *problem, size_t j)
{
    const size_t n = problem->size, lower = problem->matrix.lower, upper = problem->matrix.upper;
    if (!is_banded(problem))
        return (span){0, n};
    return (span){j > upper ? j - upper : 0, j + lower < n ? j + lower + 1 : n};
}

static const char *fault(const imex_problem *problem)
{
    if (problem->size > INT_MAX / 4)
        return "problem.size is beyond what LAPACK can index";
    if (problem->matrix.lower >= problem->size || problem->matrix.upper >= problem->size)
        return "the bandwidths must be less than problem.size";
    return NULL;
}

static void analyse(imex_linear *linear, imex_arena *arena)
{
    const size_t n = linear->problem->size, length = row_length(linear->problem);
    (void)arena;
    linear->entry_count = length > SIZE_MAX / n ? SIZE_MAX : n * length;
    linear->colours = length < n ? length : n;
    linear->solves_per_factorisation = linear->colours / 6;
    linear->scratch_length = IMEX_LU_LANES * n;
    linear->solves_complex =
        !linear->problem->matrix.solve || linear->problem->matrix.solve_complex;
    linear->solves_exactly = true;
}

static void *allocate(const imex_linear *linear, bool is_complex, imex_arena *arena)
{
    const imex_problem *problem = linear->problem;
    if (problem->matrix.solve)
        return imex_custom_allocate(linear, is_complex, arena);
    if (!is_banded(problem))
        return imex_lu_create_dense(problem->size, is_complex, arena);
    return imex_lu_create_banded(problem->size, problem->matrix.lower, problem->matrix.upper,
                                 is_complex, arena);
}

static imex_status factorise(imex_worker *worker, const imex_held_jacobian *jacobian,
                             imex_factor *factor)
{
    const imex_problem *problem = &worker->setup->problem;
    if (problem->matrix.solve)
        return imex_custom_prepare(worker, jacobian, factor);
    imex_lu *lu = factor->storage;
    lu->is_plain = worker->setup->method->keeps_matrix;
    imex_lu_clear(lu);
    for (size_t j = 0; j < problem->size; j++) {
        const span rows = rows_of_column(problem, j);
        for (size_t i = rows.first; i < rows.end; i++)
            imex_factor_entry(imex_lu_entry(lu, i, j), factor, i == j,
                              jacobian->entries[position(problem, i, j)]);
    }
    const imex_status status = imex_lu_factorise(lu);
    if (status != IMEX_UNSUPPORTED)
        return status;
    return imex_fail(&worker->fault, status,
                     "LAPACK refused a matrix's size, so it probably has 64-bit integers; link one "
                     "with 32-bit integers");
}

static imex_status solve(imex_worker *worker, const imex_held_jacobian *jacobian,
                         const imex_factor *factor, imex_right_sides sides)
{
    if (worker->setup->problem.matrix.solve)
        return imex_custom_solve(worker, jacobian, factor, sides);
    imex_lu_solve(factor->storage, sides.x, sides.count, worker->linear.backend_scratch);
    return IMEX_OK;
}

static void store_column(const imex_linear *linear, size_t j, const imex_real *change,
                         imex_real increment, imex_real *entries)
{
    const span rows = rows_of_column(linear->problem, j);
    for (size_t i = rows.first; i < rows.end; i++)
        entries[position(linear->problem, i, j)] = change[i] / increment;
}

static imex_real diagonal(const imex_linear *linear, const imex_real *entries, size_t i)
{
    return entries[position(linear->problem, i, i)];
}

#define DIRECT_BACKEND(called)                                                                     \
    {                                                                                              \
        .name = (called), .fault = fault, .analyse = analyse, .allocate = allocate,                \
        .factorise = factorise, .solve = solve, .store_column = store_column,                      \
        .diagonal = diagonal, .release_factor = imex_custom_release                                \
    }

const imex_matrix_kind imex_matrix_dense = DIRECT_BACKEND("dense");
const imex_matrix_kind imex_matrix_banded = DIRECT_BACKEND("banded");
