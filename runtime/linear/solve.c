/* Solves with the factors of a matrix, for real and complex shifts. */
#include "linear/backend.h"

imex_status imex_factor_solve(imex_worker *worker, const imex_operator *op,
                              const imex_factor *factor, imex_right_sides sides)
{
    worker->statistics.linear_solves += (long)sides.count;
    return worker->linear.shared->backend->solve(worker, &op->jacobian, factor, sides);
}

imex_status imex_linear_solve(imex_worker *worker, int matrix, imex_right_sides sides)
{
    if (!worker->linear.shared->backend)
        return IMEX_OK;
    const imex_operator *op = imex_linear_system(worker, matrix)->op;
    return imex_factor_solve(worker, op, &op->factors.each[0], sides);
}

bool imex_linear_iterates(const imex_worker *worker, int matrix)
{
    return worker->linear.shared->backend &&
           imex_linear_system(worker, matrix)->op->factors.each->is_iterative;
}

bool imex_linear_has_lanes(const imex_worker *worker, int matrix)
{
    return !worker->linear.shared->backend ||
           !imex_linear_system(worker, matrix)->op->factors.each->is_one_by_one;
}

bool imex_linear_takes_weights(const imex_linear *linear) { return linear->backend->takes_weights; }

const char *imex_linear_solver(const imex_worker *worker)
{
    const int matrices = worker->setup->method->matrices;
    return worker->linear.shared->backend && matrices
               ? imex_linear_system(worker, matrices - 1)->op->factors.each->solver
               : NULL;
}

/* For a solver that takes only real shifts. With S = 1 / (1 - |a| z) and u = conj(a) / |a|,
 * 1 / (1 - a z) is near (1 - conj(a) z) S^2 = u S + (1 - u) S^2, and equal to it as z tends to 0
 * or infinity. That is enough for Newton's iteration. */
static imex_status solve_with_real_stand_in(imex_worker *worker, const imex_operator *op, int shift,
                                            imex_real *pairs)
{
    const size_t n = worker->context.size;
    const imex_shift a = worker->setup->method->shifts[shift];
    const imex_real re = a.re / real_hypot(a.re, a.im), im = -a.im / real_hypot(a.re, a.im);
    imex_real *once = worker->linear.scratch + IMEX_STAND_IN_AT * n, *twice = once + 2 * n;
    for (size_t i = 0; i < 2 * n; i++)
        once[i % 2 * n + i / 2] = pairs[i];
    imex_status status = imex_factor_solve(worker, op, &op->factors.each[shift],
                                           (imex_right_sides){once, 2, IMEX_ROUGH_SOLVE, NULL});
    imex_copy(twice, once, 2 * n);
    if (!status)
        status = imex_factor_solve(worker, op, &op->factors.each[shift],
                                   (imex_right_sides){twice, 2, IMEX_ROUGH_SOLVE, NULL});
    vector_add(once, -1, twice, 2 * n);
    for (size_t i = 0; i < n; i++) {
        pairs[2 * i] = twice[i] + re * once[i] - im * once[n + i];
        pairs[2 * i + 1] = twice[n + i] + re * once[n + i] + im * once[i];
    }
    return status;
}

static imex_status solve_with(imex_worker *worker, const imex_operator *op, int shift, imex_real *x)
{
    return imex_factor_solve(
        worker, op, &op->factors.each[shift],
        (imex_right_sides){x, 1, worker->linear.shared->rough_tolerance, NULL});
}

imex_status imex_solve_shift(imex_worker *worker, int matrix, int shift, imex_real *x)
{
    if (!worker->linear.shared->backend)
        return IMEX_OK;
    const imex_operator *op = imex_linear_system(worker, matrix)->op;
    if (worker->setup->method->shifts[shift].im != 0 && !op->factors.each[shift].is_complex)
        return solve_with_real_stand_in(worker, op, shift, x);
    return solve_with(worker, op, shift, x);
}

/* One exact solve serves both: 1 / ((1 - a z)(1 - conj(a) z)) = Im(a / (1 - a z)) / Im(a).
 * That would magnify an iterative solver's error by z, so it solves twice. */
static imex_status solve_conjugate_pair(imex_worker *worker, const imex_operator *op, int shift,
                                        imex_real *x)
{
    const size_t n = worker->context.size;
    const imex_shift a = worker->setup->method->shifts[shift];
    const bool once = !op->factors.each[shift].is_iterative;
    imex_real *pairs = worker->linear.scratch + IMEX_PAIRS_AT * n;
    for (size_t i = 0; i < n; i++) {
        pairs[2 * i] = x[i];
        pairs[2 * i + 1] = 0;
    }
    imex_status status = solve_with(worker, op, shift, pairs);
    if (!status && !once) {
        for (size_t i = 0; i < n; i++)
            pairs[2 * i + 1] = -pairs[2 * i + 1];
        status = solve_with(worker, op, shift, pairs);
    }
    const imex_real ratio = once ? a.re / a.im : 0;
    for (size_t i = 0; i < n; i++)
        x[i] = pairs[2 * i] + ratio * pairs[2 * i + 1];
    return status;
}

imex_status imex_solve_product(imex_worker *worker, int matrix, imex_real *x)
{
    const imex_method *method = worker->setup->method;
    const imex_operator *op = imex_linear_system(worker, matrix)->op;
    imex_status status = IMEX_OK;
    for (int q = 0; q < method->shift_count && !status && worker->linear.shared->backend; q++) {
        if (op->factors.each[q].is_complex) {
            status = solve_conjugate_pair(worker, op, q, x);
            continue;
        }
        status = solve_with(worker, op, q, x);
        if (!status && method->shifts[q].im != 0) /* a real stand-in, for the conjugate too */
            status = solve_with(worker, op, q, x);
    }
    return status;
}
