/* An implicit step damps a mode that grows very fast, just as it damps one that decays, and the
 * error estimate with it. A long step can so land on an unstable branch and stay there. These two
 * tests look in J for a real eigenvalue that large. */
#include "linear/backend.h"

#include "linear/lu.h"

/* Gershgorin's bound on the real parts. */
static bool may_exceed_one(const imex_real *entries, size_t n, imex_real gamma)
{
    for (size_t i = 0; i < n; i++) {
        imex_real bound = 0;
        for (size_t j = 0; j < n; j++)
            bound += i == j ? gamma * entries[i * n + j] : real_abs(gamma * entries[i * n + j]);
        if (bound > 1)
            return true;
    }
    return false;
}

/* det(I - gamma J) is negative if an odd number of eigenvalues of gamma J are real and above 1. */
static bool has_negative_determinant(imex_lu *lu, const imex_real *entries, imex_real gamma)
{
    const size_t n = lu->n;
    if (!may_exceed_one(entries, n, gamma))
        return false;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            *imex_lu_entry(lu, i, j) = (i == j) - gamma * entries[i * n + j];
    if (imex_lu_factorise(lu) != IMEX_OK)
        return false;
    bool is_negative = false;
    for (size_t j = 0; j < n; j++)
        is_negative ^= (lu->inverse_diagonal[j] < 0) != ((size_t)lu->pivots[j] != j);
    return is_negative;
}

/* A component's own rate r, with all feedback through the others: entry (i, i) of the inverse of
 * I - a J is 1 / (1 - a r). */
static imex_status measure_own_rate(imex_real *rate, imex_worker *worker, const imex_operator *op,
                                    size_t i)
{
    const imex_factor *factor = &op->factors.each[0];
    const size_t n = worker->context.size, parts = factor->is_complex ? 2 : 1;
    imex_real *x = worker->linear.scratch + IMEX_PAIRS_AT * n;
    vector_zero(x, parts * n);
    x[parts * i] = 1;
    const imex_status status =
        imex_factor_solve(worker, op, factor, (imex_right_sides){x, 1, IMEX_ROUGH_SOLVE, NULL});
    const imex_real re = x[parts * i], im = factor->is_complex ? x[2 * i + 1] : 0,
                    square = re * re + im * im;
    const imex_shift a = factor->gamma;
    *rate = ((1 - re / square) * a.re + im / square * a.im) / (a.re * a.re + a.im * a.im);
    return status;
}

static size_t most_self_exciting(const imex_linear *linear, const imex_real *entries,
                                 imex_real gamma)
{
    size_t found = linear->problem->size;
    imex_real largest = 1;
    for (size_t i = 0; i < linear->problem->size; i++) {
        const imex_real value = gamma * linear->backend->diagonal(linear, entries, i);
        found = value > largest ? i : found;
        largest = real_max(value, largest);
    }
    return found;
}

imex_status imex_linear_require_calm(imex_worker *worker, imex_real gamma)
{
    const imex_linear *linear = worker->linear.shared;
    if (!linear->backend || !linear->backend->diagonal || !worker->setup->method->matrices)
        return IMEX_OK;
    imex_operator *op = imex_linear_system(worker, worker->setup->method->matrices - 1)->op;
    if (!op->factors.are_valid || real_abs(gamma) <= op->diagnosis.calm_gamma)
        return IMEX_OK;
    const size_t suspect = most_self_exciting(linear, op->jacobian.entries, gamma);
    imex_real rate = 0;
    const imex_status status =
        suspect < worker->context.size ? measure_own_rate(&rate, worker, op, suspect) : IMEX_OK;
    if (status)
        return status;
    if (gamma * rate > 1 ||
        (linear->growth_lu &&
         has_negative_determinant(linear->growth_lu, op->jacobian.entries, gamma)))
        return imex_fail(&worker->fault, IMEX_NO_CONVERGENCE,
                         "a mode grows too fast for the step at t = %.15g", (double)op->jacobian.t);
    op->diagnosis.calm_gamma = real_abs(gamma);
    return IMEX_OK;
}
