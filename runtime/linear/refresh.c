/* Brings a matrix's Jacobian and factors up to date. */
#include "linear/backend.h"

#include "problem/worker.h"

enum { REFRESH_OVERHEAD = 6 }; /* filling the matrix, the reach and a test, in Newton iterations */
enum { CHEAP_REFRESH = 12 };   /* Newton iterations */

/* Where in the interval a linear f_I is tested again; no symmetry of a problem will hide there. */
#define LATER_SHARE 0.618

static imex_status factorise(imex_worker *worker, imex_operator *op, imex_real t,
                             const imex_real *y)
{
    for (int q = 0; q < op->factors.count; q++) {
        imex_factor *factor = &op->factors.each[q];
        imex_shift shift = op->factors.shifts[q];
        if (shift.im != 0 && !factor->is_complex)
            shift = (imex_shift){real_hypot(shift.re, shift.im), 0};
        factor->gamma = (imex_shift){shift.re * op->factors.step, shift.im * op->factors.step};
        factor->is_renewed = op->factors.are_valid;
        factor->t = t;
        factor->y = y;
        worker->statistics.factorisations++;
        const imex_status status =
            worker->linear.shared->backend->factorise(worker, &op->jacobian, factor);
        if (status == IMEX_SINGULAR)
            return imex_fail(&worker->fault, status,
                             "I - gamma J is singular at t = %.15g, with gamma = %g%+gi; "
                             "change the step size",
                             (double)t, (double)factor->gamma.re, (double)factor->gamma.im);
        if (status)
            return status;
    }
    return IMEX_OK;
}

/* A solve spreads the components' sizes along the couplings that also spread their noise. */
static imex_status measure_reach(imex_worker *worker, imex_operator *op, const imex_real *y)
{
    const size_t n = worker->context.size, parts = op->factors.each[0].is_complex ? 2 : 1;
    imex_real *sizes = worker->linear.scratch + IMEX_PAIRS_AT * n;
    vector_zero(sizes, parts * n);
    for (size_t i = 0; i < n; i++)
        sizes[parts * i] = vector_dither(i) * real_abs(y[i]);
    imex_status status = IMEX_OK;
    if (worker->linear.shared->backend->spread)
        worker->linear.shared->backend->spread(worker, op->factors.each, sizes);
    else
        status = imex_factor_solve(worker, op, op->factors.each,
                                   (imex_right_sides){sizes, 1, IMEX_ROUGH_SOLVE, NULL});
    op->diagnosis.reach_basis = imex_largest(worker, y, n);
    for (size_t i = 0; i < n; i++)
        op->diagnosis.reach[i] =
            real_min(vector_largest(sizes + parts * i, parts), op->diagnosis.reach_basis);
    return status;
}

static imex_status rebuild(imex_worker *worker, imex_operator *op, imex_real t, const imex_real *y)
{
    imex_status status = IMEX_OK;
    if (!op->jacobian.is_known) {
        op->diagnosis.calm_gamma = 0;
        status = imex_evaluate_jacobian(worker, op, t, y);
        op->jacobian.is_known = status == IMEX_OK;
    }
    if (!status)
        status = factorise(worker, op, t, y);
    return status ? status : measure_reach(worker, op, y);
}

imex_status imex_linear_rescale(imex_worker *worker, int matrix, imex_real step, imex_real t,
                                const imex_real *y)
{
    imex_operator *op = imex_linear_system(worker, matrix)->op;
    const bool has_jacobian = worker->linear.shared->backend != NULL;
    if (op->jacobian.is_known && op->factors.are_valid && op->factors.step == step)
        return IMEX_OK;
    const bool guesses = has_jacobian && imex_jacobian_is_a_guess(worker, op, y);
    op->factors.step = step;
    imex_status status = has_jacobian ? rebuild(worker, op, t, y) : IMEX_OK;
    if (!status && guesses) { /* the reach is now known, and gives better increments */
        op->jacobian.is_known = false;
        status = rebuild(worker, op, t, y);
    }
    if (!status && has_jacobian)
        status = imex_measure_response(worker, op, t, y);
    op->factors.are_valid = status == IMEX_OK;
    return status;
}

imex_status imex_linear_refresh(imex_worker *worker, int matrix, imex_real step, imex_real t,
                                const imex_real *y)
{
    imex_system *system = imex_linear_system(worker, matrix);
    system->experience = (imex_experience){
        .taken_in = worker->attempt.number, .trusted_in = -1, .peak = system->experience.peak};
    if (!worker->setup->problem.implicit_is_linear)
        system->op->jacobian.is_known = false;
    return imex_linear_rescale(worker, matrix, step, t, y);
}

long imex_linear_refresh_cost(const imex_worker *worker)
{
    const imex_linear *linear = worker->linear.shared;
    const size_t differences = worker->setup->problem.jacobian ? 0 : linear->colours / 2;
    return (long)(REFRESH_OVERHEAD + linear->solves_per_factorisation + differences);
}

bool imex_linear_refresh_is_cheap(const imex_worker *worker)
{
    return !worker->setup->method->keeps_matrix &&
           imex_linear_refresh_cost(worker) <= CHEAP_REFRESH;
}

typedef struct beginning {
    imex_real t0, t1;
    const imex_real *y0;
} beginning;

static imex_status factorise_early(imex_worker *worker, void *data, size_t matrix, size_t end)
{
    const beginning *run = data;
    imex_system *system = imex_linear_system(worker, (int)matrix);
    (void)end;
    if (!system->owns_operator)
        return IMEX_OK;
    imex_status status = imex_linear_refresh(worker, (int)matrix, system->scale * worker->attempt.h,
                                             run->t0, run->y0);
    system->experience.taken_in = -1;               /* no stage is at y0 */
    if (!worker->setup->problem.implicit_is_linear) /* Newton will try again, elsewhere */
        return imex_is_recoverable(status) ? IMEX_OK : status;
    if (!status)
        status = imex_require_linear(worker, system->op, run->t0, run->y0);
    if (status)
        return status;
    /* If f_I fails at the later time, the run will get as far as it can and say so. */
    status = imex_require_linear(worker, system->op, run->t0 + LATER_SHARE * (run->t1 - run->t0),
                                 run->y0);
    return imex_is_recoverable(status) ? IMEX_OK : status;
}

void imex_linear_forget(imex_linear *linear, bool keeps_constant)
{
    linear->shared.h = linear->shared.measured.h = 0;
    for (int k = 0; k < linear->system_count; k++) {
        imex_system *system = &linear->systems[k];
        system->experience = (imex_experience){.taken_in = -1, .trusted_in = -1};
        system->op->jacobian.is_known &= keeps_constant && linear->problem->implicit_is_linear;
        system->op->factors.are_valid = false;
        system->op->diagnosis.was_too_large &= keeps_constant;
        system->op->diagnosis.calm_gamma = system->op->diagnosis.reach_basis = 0;
        vector_zero(system->op->diagnosis.reach, linear->problem->size);
    }
}

imex_status imex_linear_begin(imex_worker *worker, imex_real t0, imex_real t1, const imex_real *y0)
{
    const imex_setup *setup = worker->setup;
    if (!setup->problem.implicit_is_linear && !worker->linear.shared->allocates_at_first)
        return IMEX_OK;
    beginning run = {t0, t1, y0};
    return imex_for_ranges(
        worker,
        (imex_loop){factorise_early, &run, .count = (size_t)setup->method->matrices, .grain = 1});
}
