/* A kernel's implicit equations, and its stages Y = known + H f_I(t, Y). */
#include "linear/linear.h"
#include "newton/newton.h"
#include "newton/progress.h"

#define SAME_STEP (1024 * REAL_EPSILON) /* the rounding of t moves a step that is held */

/* A defect within the goal is reduced too. Left as it is, it would build up to the goal, and the
 * estimate would take that for an error which no shorter step cures. */
#define LEAST_GAIN 0.05
#define UNWEIGHTED_MARGIN 0.1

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
static imex_status solve_by_newton(imex_worker *worker, const imex_stages *one)
{
    const size_t n = worker->context.size;
    const imex_system *system = imex_linear_system(worker, one->matrix);
    stage self = {one->times[0], system->scale * worker->attempt.h,
                  includes_explicit_part(worker, one) ? one->explicit_scale * worker->attempt.h : 0,
                  one->known};
    const imex_equation equation = {
        .vectors = 1, .matrix = one->matrix, .t = self.t, .residual = residual, .data = &self};
    imex_real *x = one->values, *slope = one->slopes;
    imex_status status = IMEX_NO_CONVERGENCE;
    if (one->has_guesses) {
        vector_combine(x, self.known, system->scale, slope, n);
        status = iterate(worker, &equation, x, slope);
    }
    /* Under step control a shorter step is the cheaper cure. */
    if (!one->has_guesses ||
        (imex_is_recoverable(status) && !worker->setup->accuracy.is_controlled)) {
        system->op->factors.are_valid &= !one->has_guesses;
        imex_copy(x, self.known, n);
        status = iterate(worker, &equation, x, slope);
    }
    const imex_real inverse = 1 / system->scale;
    for (size_t i = 0; i < n; i++)
        slope[i] = ((x[i] - self.known[i]) + slope[i]) * inverse;
    return status;
}

static imex_status follow_step(imex_worker *worker, const imex_stages *group, imex_real scale)
{
    const imex_factors *factors = &imex_linear_system(worker, group->matrix)->op->factors;
    const imex_real step = scale * worker->attempt.h;
    const bool is_current =
        factors->are_valid && real_abs(factors->step - step) <= SAME_STEP * real_abs(step);
    if (scale == 0 || is_current || !imex_has_implicit_part(worker))
        return IMEX_OK;
    return imex_linear_refresh(worker, group->matrix, step, group->times[0], group->known);
}

/* The slopes become h times themselves, and the values follow. */
IMEX_DISPATCHED static void complete_stages(const imex_stages *group, size_t length, imex_real h,
                                            imex_real scale)
{
    imex_real *restrict slopes = group->slopes, *restrict values = group->values;
    const imex_real *restrict known = group->known;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < length; i++)
        values[i] = known[i] + scale * (slopes[i] *= h);
}

/* f_I(Y) = (I - H J)^-1 f_I(known), which also holds with a source term. */
static imex_status solve_directly(imex_worker *worker, const imex_stages *group, imex_real scale)
{
    const size_t n = worker->context.size, count = (size_t)group->count;
    imex_status status = follow_step(worker, group, scale);
    for (size_t k = 0; k < count && !status; k++)
        status = imex_evaluate_implicit(worker, group->times[k], group->known + k * n,
                                        group->slopes + k * n);
    if (!status && scale != 0)
        status =
            imex_linear_solve(worker, group->matrix,
                              (imex_right_sides){group->slopes, count, IMEX_FINAL_SOLVE, NULL});
    complete_stages(group, count * n, worker->attempt.h, scale);
    return status;
}

IMEX_DISPATCHED static void take_defect(imex_real *restrict f, imex_real h,
                                        const imex_real *restrict slope, size_t n)
{
    for (size_t i = 0; i < n; i++)
        f[i] = h * f[i] - slope[i];
}

IMEX_DISPATCHED static void correct_slope(const imex_stages *one, const imex_real *correction,
                                          imex_real scale, size_t n)
{
    if (correction)
        vector_add(one->slopes, 1, correction, n);
    vector_combine(one->values, one->known, scale, one->slopes, n);
}

/* A linear stage by an iterative solver, which only corrects the predicted slope, and only as far
 * as the tolerance needs. One that knows no weights may miss small components; it then solves
 * again, to rounding. */
static imex_status correct_guess(imex_worker *worker, const imex_stages *one, imex_real scale)
{
    const size_t n = worker->context.size;
    const imex_real goal = imex_progress_begin(worker->setup, false, false).goal;
    const bool takes_weights = imex_linear_takes_weights(worker->linear.shared);
    imex_real *defect = worker->newton_scratch;
    correct_slope(one, NULL, scale, n);
    imex_set_weights(worker, one->values, one->values, imex_linear_reach(worker, one->matrix));
    for (bool is_first = true;; is_first = false) {
        imex_status status = imex_evaluate_implicit(worker, one->times[0], one->values, defect);
        take_defect(defect, worker->attempt.h, one->slopes, n);
        const imex_real size = status ? 0 : imex_weighted_norm(worker, defect, 1);
        if (size <= (is_first ? 0 : goal))
            return status;
        const imex_real needed = real_min(goal / size, LEAST_GAIN),
                        share = takes_weights ? needed
                                : is_first    ? UNWEIGHTED_MARGIN * needed
                                              : 0;
        status = imex_linear_solve(worker, one->matrix,
                                   (imex_right_sides){defect, 1, real_max(share, IMEX_FINAL_SOLVE),
                                                      worker->problem.weights});
        correct_slope(one, defect, scale, n);
        if (status || takes_weights || !is_first)
            return status;
    }
}

static imex_stages stage_of(const imex_stages *group, int k, size_t n)
{
    const size_t offset = (size_t)k * n;
    imex_stages one = *group;
    one.count = 1;
    one.matrix += k;
    one.times += k;
    one.known += offset;
    one.values += offset;
    one.slopes += offset;
    return one;
}

int imex_wants_guesses(const imex_worker *worker)
{
    return imex_has_nonlinear_part(worker) ||
           (worker->linear.shared->is_shared && imex_linear_iterates(worker, 0));
}

imex_status imex_solve_stages(imex_worker *worker, const imex_stages *group)
{
    const imex_real scale = imex_linear_system(worker, group->matrix)->scale;
    const bool is_linear =
        !imex_has_nonlinear_part(worker) && !includes_explicit_part(worker, group);
    if (scale == 0 || (is_linear && !(group->has_guesses && imex_wants_guesses(worker))))
        return solve_directly(worker, group, scale);
    imex_status status = IMEX_OK;
    for (int k = 0; k < group->count && !status; k++) {
        const imex_stages one = stage_of(group, k, worker->context.size);
        status = is_linear ? correct_guess(worker, &one, scale) : solve_by_newton(worker, &one);
    }
    return status;
}

/* Stages that go through factors side by side are dealt in groups. Others are dealt singly, which
 * keeps each in the cache; those that iterate with the last first, since it has the worst guess. */
imex_status imex_for_stages(imex_worker *worker, size_t count, imex_range_body *body, void *data)
{
    const imex_ranks *ranks = worker->setup->options.ranks;
    const bool iterates = !worker->setup->problem.implicit_is_linear || imex_wants_guesses(worker);
    imex_loop own = {body, data, .count = count,
                     .grain = iterates || !imex_linear_has_lanes(worker, 0),
                     .is_backward = iterates};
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
