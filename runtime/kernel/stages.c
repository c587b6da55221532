/* A kernel's implicit equations, and its stages Y = known + H f_I(t, Y). */
#include "linear/linear.h"
#include "newton/newton.h"
#include "problem/worker.h"

#define SAME_STEP (1024 * REAL_EPSILON) /* the rounding of t moves a step that is held */

typedef struct stage {
    imex_real t, step, explicit_step;
    const imex_real *known;
} stage;

static imex_status residual(imex_worker *worker, void *data, const imex_real *x, imex_real *r)
{
    const stage *self = data;
    imex_status status = imex_evaluate_implicit(worker, self->t, x, r);
    for (size_t i = 0; i < worker->context.size; i++)
        r[i] = (x[i] - self->known[i]) - self->step * r[i];
    if (status || self->explicit_step == 0)
        return status;
    status = imex_evaluate_explicit(worker, self->t, x, worker->problem.scratch);
    vector_add(r, -self->explicit_step, worker->problem.scratch, worker->context.size);
    return status;
}

static imex_status iterate(imex_worker *worker, const imex_equation *equation, imex_real *x,
                           imex_real *remainder)
{
    if (!worker->setup->accuracy.is_controlled)
        return imex_newton_to_rounding(worker, equation, x, remainder);
    /* Only an estimate from high differences of the slopes can feel the remainder. */
    const bool keeps_remainder = worker->setup->method->hold_steps > 0;
    if (remainder && !keeps_remainder)
        vector_zero(remainder, worker->context.size);
    return imex_newton_to_tolerance(worker, equation, x, keeps_remainder ? remainder : NULL);
}

imex_status imex_newton(imex_worker *worker, const imex_equation *equation, imex_real *x)
{
    return iterate(worker, equation, x, NULL);
}

static bool includes_explicit_part(const imex_worker *worker, const imex_stages *group)
{
    return group->explicit_scale != 0 && worker->setup->problem.explicit_rhs;
}

/* The slope comes from the solved equation: evaluating f_I again would multiply the error of Y by
 * the stiffness. */
static imex_status solve_by_newton(imex_worker *worker, const imex_stages *group, int k)
{
    const size_t n = worker->context.size, offset = (size_t)k * n;
    const imex_system *system = imex_linear_system(worker, group->matrix + k);
    stage self = {group->times[k], system->scale * worker->attempt.h,
                  includes_explicit_part(worker, group) ? group->explicit_scale * worker->attempt.h
                                                        : 0,
                  group->known + offset};
    const imex_equation equation = {.vectors = 1,
                                    .matrix = group->matrix + k,
                                    .t = self.t,
                                    .residual = residual,
                                    .data = &self};
    imex_real *x = group->values + offset, *slope = group->slopes + offset;
    imex_status status = IMEX_NO_CONVERGENCE;
    if (group->has_guesses) {
        vector_combine(x, self.known, system->scale, slope, n);
        status = iterate(worker, &equation, x, slope);
    }
    /* Under step control a shorter step is the cheaper cure. */
    if (!group->has_guesses ||
        (imex_is_recoverable(status) && !worker->setup->accuracy.is_controlled)) {
        system->op->factors.are_valid &= !group->has_guesses;
        imex_copy(x, self.known, n);
        status = iterate(worker, &equation, x, slope);
    }
    const imex_real inverse = 1 / system->scale;
    for (size_t i = 0; i < n; i++)
        slope[i] = ((x[i] - self.known[i]) + slope[i]) * inverse;
    return status;
}

/* h f_I(Y) = (I - H J)^-1 h f_I(known), which also holds with a source term. */
static imex_status solve_directly(imex_worker *worker, const imex_stages *group, imex_real scale)
{
    const size_t n = worker->context.size, count = (size_t)group->count;
    const imex_operator *op = imex_linear_system(worker, group->matrix)->op;
    const imex_real step = scale * worker->attempt.h;
    imex_status status = IMEX_OK;
    if (scale != 0 &&
        (!op->factors.are_valid ||
         real_abs(op->factors.step - step) > SAME_STEP * real_abs(step)) &&
        imex_has_implicit_part(worker))
        status = imex_linear_refresh(worker, group->matrix, step, group->times[0], group->known);
    for (size_t k = 0; k < count && !status; k++)
        status = imex_evaluate_implicit(worker, group->times[k], group->known + k * n,
                                        group->slopes + k * n);
    vector_scale(group->slopes, worker->attempt.h, count * n);
    if (!status && scale != 0)
        status =
            imex_linear_solve(worker, group->matrix,
                              (imex_right_sides){group->slopes, count, IMEX_FINAL_SOLVE, NULL});
    vector_combine(group->values, group->known, scale, group->slopes, count * n);
    return status;
}

imex_status imex_solve_stages(imex_worker *worker, const imex_stages *group)
{
    const imex_real scale = imex_linear_system(worker, group->matrix)->scale;
    if (scale == 0 || !(imex_has_nonlinear_part(worker) || includes_explicit_part(worker, group)))
        return solve_directly(worker, group, scale);
    imex_status status = IMEX_OK;
    for (int k = 0; k < group->count && !status; k++)
        status = solve_by_newton(worker, group, k);
    return status;
}

/* Linear stages cost the same and are solved together. Newton's are dealt singly, the last first:
 * it has the worst guess. */
imex_status imex_for_stages(imex_worker *worker, size_t count, imex_range_body *body, void *data)
{
    const imex_ranks *ranks = worker->setup->options.ranks;
    const bool iterates = !worker->setup->problem.implicit_is_linear;
    imex_loop own = {body, data, .count = count, .grain = iterates, .is_backward = iterates};
    if (ranks) {
        own.first = imex_share_start(count, ranks->rank, ranks->count);
        own.count = imex_share_start(count, ranks->rank + 1, ranks->count) - own.first;
    }
    worker->kernel.has_met_ranks = true;
    return imex_agree(&worker->fault, ranks, imex_for_ranges(worker, own));
}

void imex_share_stages(imex_worker *worker, size_t count, imex_real *vectors)
{
    const imex_ranks *ranks = worker->setup->options.ranks;
    if (ranks)
        ranks->gather(ranks, vectors, count, worker->context.size);
}
