/* The dense and banded backends. A dense matrix is a band of full width with another layout. */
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

static imex_status validate(imex_worker *worker, const imex_problem *problem)
{
    const imex_matrix *matrix = &problem->matrix;
    if (problem->size > INT_MAX / 4)
        return imex_fail(worker, IMEX_BAD_ARGUMENT, "problem.size is beyond LAPACK's %d",
                         INT_MAX / 4);
    if (!is_banded(problem) && (matrix->lower || matrix->upper))
        return imex_fail(worker, IMEX_BAD_ARGUMENT,
                         "problem.matrix has bandwidths but is dense; set its kind to IMEX_BANDED");
    if (matrix->lower >= problem->size || matrix->upper >= problem->size)
        return imex_fail(worker, IMEX_BAD_ARGUMENT,
                         "the bandwidths %zu and %zu must be less than problem.size, %zu",
                         matrix->lower, matrix->upper, problem->size);
    return IMEX_OK;
}

static void analyse(imex_linear *linear, imex_arena *arena)
{
    const size_t n = linear->problem->size, length = row_length(linear->problem);
    (void)arena;
    linear->entry_count = length > SIZE_MAX / n ? SIZE_MAX : n * length;
    linear->colours = length < n ? length : n;
    linear->solves_per_factorisation = linear->colours / 6;
}

static void *allocate(const imex_linear *linear, bool is_complex, imex_arena *arena)
{
    const imex_problem *problem = linear->problem;
    if (!is_banded(problem))
        return imex_lu_create_dense(problem->size, is_complex, arena);
    return imex_lu_create_banded(problem->size, problem->matrix.lower, problem->matrix.upper,
                                 is_complex, arena);
}

static imex_status factorise(imex_worker *worker, const imex_system *system, imex_factor *factor)
{
    const imex_problem *problem = &worker->setup->problem;
    imex_lu *lu = factor->storage;
    imex_lu_clear(lu);
    for (size_t j = 0; j < problem->size; j++) {
        const span rows = rows_of_column(problem, j);
        for (size_t i = rows.first; i < rows.end; i++) {
            const imex_real value = system->entries[position(problem, i, j)];
            imex_real *entry = imex_lu_entry(lu, i, j);
            entry[0] = (i == j) - factor->gamma.re * value;
            if (factor->is_complex)
                entry[1] = -factor->gamma.im * value;
        }
    }
    return imex_lu_factorise(lu) ? IMEX_OK : IMEX_SINGULAR;
}

static imex_status solve(imex_worker *worker, const imex_system *system, const imex_factor *factor,
                         imex_real *x)
{
    (void)worker;
    (void)system;
    imex_lu_solve(factor->storage, x);
    return IMEX_OK;
}

static void store_column(const imex_linear *linear, size_t j, const imex_real *change,
                         imex_real increment, imex_real *entries)
{
    const span rows = rows_of_column(linear->problem, j);
    for (size_t i = rows.first; i < rows.end; i++)
        entries[position(linear->problem, i, j)] = change[i] / increment;
}

const imex_backend imex_direct_backend = {
    .validate = validate,
    .analyse = analyse,
    .allocate = allocate,
    .factorise = factorise,
    .solve = solve,
    .store_column = store_column,
};
