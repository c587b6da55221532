/* Brings a matrix's Jacobian and factors up to date. */
#include "linear/backend.h"

#include "parallel/loops.h"
#include "parallel/ranks.h"

enum { REFRESH_OVERHEAD = 6 }; /* filling the matrix, the reach and a test, in Newton iterations */
enum { CHEAP_REFRESH = 12 };   /* Newton iterations */

/* Where in the interval a linear f_I is tested again; no symmetry of a problem will hide there. */
#define LATER_SHARE 0.618

imex_system *imex_linear_system(const imex_worker *worker, int matrix)
{
    return &worker->setup->linear->systems[matrix];
}

static imex_status factorise(imex_worker *worker, imex_operator *op, imex_real t)
{
    for (int q = 0; q < op->shift_count; q++) {
        imex_factor *factor = &op->factors[q];
        imex_shift shift = op->shifts[q];
        if (shift.im != 0 && !factor->is_complex)
            shift = (imex_shift){real_hypot(shift.re, shift.im), 0};
        factor->gamma = (imex_shift){shift.re * op->step, shift.im * op->step};
        worker->statistics.factorisations++;
        const imex_status status = worker->setup->linear->backend->factorise(worker, op, factor);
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
static imex_status measure_reach(imex_worker *worker, imex_operator *op, const imex_real *y)
{
    const size_t n = worker->context.size, parts = op->factors[0].is_complex ? 2 : 1;
    imex_real *sizes = worker->linear_scratch + IMEX_PAIRS_AT * n;
    vector_zero(sizes, parts * n);
    for (size_t i = 0; i < n; i++)
        sizes[parts * i] = vector_dither(i) * real_abs(y[i]);
    const imex_status status = imex_factor_solve(worker, op, &op->factors[0],
                                                 (imex_right_sides){sizes, 1, IMEX_ROUGH_SOLVE});
    op->reach_basis = imex_largest(worker, y, n);
    for (size_t i = 0; i < n; i++)
        op->reach[i] = real_min(vector_largest(sizes + parts * i, parts), op->reach_basis);
    return status;
}

static imex_status rebuild(imex_worker *worker, imex_operator *op, imex_real t, const imex_real *y,
                           bool *guessed)
{
    imex_status status = IMEX_OK;
    if (!op->evaluated || !worker->setup->problem.implicit_is_linear) {
        op->calm_gamma = 0;
        status = imex_evaluate_jacobian(worker, op, t, y);
    }
    op->evaluated = status == IMEX_OK;
    *guessed = imex_jacobian_was_guessed(worker, op, y);
    if (!status)
        status = factorise(worker, op, t);
    return status ? status : measure_reach(worker, op, y);
}

imex_status imex_linear_refresh(imex_worker *worker, int matrix, imex_real step, imex_real t,
                                const imex_real *y)
{
    imex_system *system = imex_linear_system(worker, matrix);
    imex_operator *op = system->op;
    system->experience = (imex_experience){
        .taken_in = worker->step, .trusted_in = -1, .peak = system->experience.peak};
    if (worker->setup->problem.implicit_is_linear && op->factored && op->step == step)
        return IMEX_OK;
    imex_status status = IMEX_OK;
    bool guessed = false;
    op->step = step;
    if (worker->setup->linear->backend)
        status = rebuild(worker, op, t, y, &guessed);
    if (!status && guessed) /* the reach is now known, and gives better increments */
        status = rebuild(worker, op, t, y, &guessed);
    if (!status && worker->setup->linear->backend)
        status = imex_measure_response(worker, op, t, y);
    op->factored = status == IMEX_OK;
    return status;
}

long imex_linear_refresh_cost(const imex_worker *worker)
{
    const imex_linear *linear = worker->setup->linear;
    const size_t differences = worker->setup->problem.jacobian ? 0 : linear->colours / 2;
    return (long)(REFRESH_OVERHEAD + linear->solves_per_factorisation + differences);
}

bool imex_linear_refresh_is_cheap(const imex_worker *worker)
{
    return imex_linear_refresh_cost(worker) <= CHEAP_REFRESH;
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
    imex_status status =
        imex_linear_refresh(worker, (int)matrix, system->scale * worker->h, run->t0, run->y0);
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

void imex_linear_forget(const imex_setup *setup)
{
    for (int k = 0; k < setup->linear->system_count; k++) {
        imex_system *system = &setup->linear->systems[k];
        system->experience = (imex_experience){.taken_in = -1, .trusted_in = -1};
        system->op->evaluated = system->op->factored = system->op->was_too_large = false;
        system->op->reach_basis = 0;
        vector_zero(system->op->reach, setup->problem.size);
    }
}

imex_status imex_linear_begin(imex_worker *worker, imex_real t0, imex_real t1, const imex_real *y0)
{
    const imex_setup *setup = worker->setup;
    if (!setup->problem.implicit_is_linear && !setup->linear->allocates_at_first)
        return IMEX_OK;
    beginning run = {t0, t1, y0};
    return imex_for_ranges(worker, (size_t)setup->method->matrices, 1, factorise_early, &run);
}
