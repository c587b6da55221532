/* Tests a factor against f_I itself, where no iteration would notice a wrong one. */
#include "linear/backend.h"

#include "parallel/ranks.h"

#define LINEAR_DEFECT (67 * REAL_SQRT_EPSILON) /* 1e-6 in doubles */
#define DEAF_RESPONSE 0.01

/* For a change v of y, and x = (I - gamma J)^-1 (v - gamma (f_I(y + v) - f_I(y))). All are relative
 * to the size of v. */
typedef struct trial {
    imex_real stiffness; /* |gamma (f_I(y + v) - f_I(y))| */
    imex_real response;  /* |x| */
    imex_real defect;    /* |x - v| */
} trial;

/* A `size` of 0 asks for a change as large as suits a linear f_I. */
static imex_status run_trial(trial *result, imex_worker *worker, const imex_operator *op,
                             imex_real t, const imex_real *y, imex_real size)
{
    const imex_factor *factor = &op->factors[0];
    const size_t n = worker->context.size, parts = factor->is_complex ? 2 : 1;
    imex_real *moved = worker->linear_scratch + IMEX_TEST_AT * n, *f = moved + n, *change = f + n;
    imex_real *x = worker->linear_scratch + IMEX_PAIRS_AT * n;
    imex_status status = imex_evaluate_implicit(worker, t, y, f);
    size = size > 0 ? size : imex_linear_increment(worker, y, f);
    for (size_t i = 0; i < n; i++)
        moved[i] = y[i] + (y[i] < 0 ? -size : size) * vector_dither(i);
    if (!status)
        status = imex_evaluate_implicit(worker, t, moved, change);
    if (status)
        return status;
    vector_add(change, -1, f, n);
    vector_add(moved, -1, y, n);
    for (size_t i = 0; i < n; i++) {
        x[parts * i + parts - 1] = -factor->gamma.im * change[i];
        x[parts * i] = moved[i] - factor->gamma.re * change[i];
    }
    status = imex_factor_solve(worker, op, factor, (imex_right_sides){x, 1, IMEX_FINAL_SOLVE});
    result->stiffness =
        real_hypot(factor->gamma.re, factor->gamma.im) * imex_largest(worker, change, n) / size;
    result->response = imex_largest(worker, x, parts * n) / size;
    for (size_t i = 0; i < n; i++)
        x[parts * i] -= moved[i];
    result->defect = imex_largest(worker, x, parts * n) / size;
    return status ? status
                  : imex_require_finite(worker, x, parts * n, "a linear solve's result", t);
}

imex_status imex_require_linear(imex_worker *worker, const imex_operator *op, imex_real t,
                                const imex_real *y)
{
    trial found;
    const imex_status status = run_trial(&found, worker, op, t, y, 0);
    if (status)
        return status;
    const imex_real rounding = 64 * IMEX_FINAL_SOLVE * (1 + found.stiffness);
    if (found.defect <= LINEAR_DEFECT * real_min(found.stiffness, 1) + rounding)
        return IMEX_OK;
    return imex_fail(worker, IMEX_BAD_ARGUMENT,
                     "implicit_is_linear is set, but a test solve at t = %.15g is off by %.1e: f_I "
                     "is not J y + b(t) with a constant J, or the Jacobian, its pattern or the "
                     "solver is not exact; unset it to let Newton iterate",
                     (double)t, (double)found.defect);
}

imex_status imex_linear_require_response(imex_worker *worker, int matrix, imex_real t,
                                         const imex_real *y)
{
    const imex_problem *problem = &worker->setup->problem;
    const bool is_users = problem->jacobian || problem->matrix.solve || problem->matrix.multiply;
    if (!is_users || problem->implicit_is_linear)
        return IMEX_OK;
    const imex_real largest = imex_largest(worker, y, problem->size);
    trial found;
    const imex_status status = run_trial(&found, worker, imex_linear_system(worker, matrix)->op, t,
                                         y, REAL_SQRT_EPSILON * (largest > 0 ? largest : 1));
    if (status || found.response >= DEAF_RESPONSE)
        return imex_is_recoverable(status) ? IMEX_OK : status;
    return imex_fail(worker, IMEX_NO_CONVERGENCE,
                     "the Jacobian at t = %.15g is far larger than that of implicit_rhs",
                     (double)t);
}
