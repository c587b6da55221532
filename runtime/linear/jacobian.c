/* J from the user's callback, or from one tangent or forward difference for each colour. */
#include "linear/backend.h"

/* Without a reach, a component this far below the largest may be a rounded zero. */
#define SMALL_SHARE 1e-4

typedef struct differencing {
    imex_worker *worker;
    const imex_linear *linear;
    imex_operator *op;
    imex_real t;
    const imex_real *y;
    imex_real largest;
    imex_real fixed_increment; /* for a linear f_I; otherwise 0 */
    imex_real *moved, *change, *f;
} differencing;

imex_real imex_linear_increment(const imex_worker *worker, const imex_real *y, const imex_real *f)
{
    const size_t n = worker->context.size;
    const imex_real size =
        imex_across_max(worker->space, real_max(vector_largest(y, n), real_abs(worker->attempt.h) *
                                                                          vector_largest(f, n)));
    return size > 0 ? size : 1;
}

static imex_real increment_of(const differencing *self, size_t j)
{
    if (self->fixed_increment > 0)
        return self->fixed_increment;
    const imex_real guess = SMALL_SHARE * (self->largest > 0 ? self->largest : 1);
    const imex_real floor = self->op->diagnosis.reach_basis > 0
                                ? real_min(self->op->diagnosis.reach[j], self->largest)
                                : guess;
    const imex_real size = real_max(real_abs(self->y[j]), floor);
    return REAL_SQRT_EPSILON * (size > REAL_TINY ? size : guess + REAL_TINY);
}

bool imex_jacobian_is_a_guess(const imex_worker *worker, const imex_operator *op,
                              const imex_real *y)
{
    const imex_problem *problem = &worker->setup->problem;
    if (problem->jacobian || problem->implicit_taylor || problem->implicit_is_linear ||
        op->diagnosis.reach_basis > 0 || !worker->linear.shared->backend->store_column)
        return false;
    const imex_real small = SMALL_SHARE * vector_largest(y, problem->size);
    for (size_t j = 0; j < problem->size; j++)
        if (y[j] != 0 && real_abs(y[j]) < small)
            return true;
    return false;
}

/* The k-th column of a colour, or the size after its last. */
static size_t member(const imex_linear *linear, size_t colour, size_t k)
{
    const size_t n = linear->problem->size;
    if (!linear->by_colour)
        return colour + k * linear->colours < n ? colour + k * linear->colours : n;
    const size_t place = linear->colour_starts[colour] + k;
    return place < linear->colour_starts[colour + 1] ? linear->by_colour[place] : n;
}

/* Moves one colour's components, away from zero if `direction` is 1, and evaluates there. */
static imex_status evaluate_moved(const differencing *self, size_t colour, imex_real direction)
{
    const size_t n = self->worker->context.size;
    for (size_t k = 0, j; (j = member(self->linear, colour, k)) < n; k++)
        self->moved[j] =
            self->y[j] + (self->y[j] < 0 ? -direction : direction) * increment_of(self, j);
    return imex_evaluate_implicit(self->worker, self->t, self->moved, self->change);
}

static imex_status difference_colour(const differencing *self, size_t colour)
{
    const size_t n = self->worker->context.size;
    imex_status status = evaluate_moved(self, colour, 1);
    if (imex_is_recoverable(status)) /* y may lie on the edge of f's domain */
        status = evaluate_moved(self, colour, -1);
    vector_add(self->change, -1, self->f, n);
    for (size_t k = 0, j; (j = member(self->linear, colour, k)) < n; k++) {
        self->linear->backend->store_column(
            self->linear, j, self->change, self->moved[j] - self->y[j], self->op->jacobian.entries);
        self->moved[j] = self->y[j];
    }
    return status;
}

static imex_status differences(imex_worker *worker, imex_operator *op, imex_real t,
                               const imex_real *y)
{
    const size_t n = worker->context.size;
    imex_real *space = worker->linear.scratch;
    differencing self = {worker,    worker->linear.shared, op, t, y, vector_largest(y, n), 0, space,
                         space + n, space + 2 * n};
    imex_copy(self.moved, y, n);
    imex_status status = imex_evaluate_implicit(worker, t, y, self.f);
    if (worker->setup->problem.implicit_is_linear)
        self.fixed_increment = imex_linear_increment(worker, y, self.f);
    for (size_t colour = 0; colour < self.linear->colours && !status; colour++)
        status = difference_colour(&self, colour);
    return status;
}

static imex_status tangents(imex_worker *worker, imex_operator *op, imex_real t, const imex_real *y)
{
    const imex_linear *linear = worker->linear.shared;
    const size_t n = worker->context.size;
    imex_real *line = worker->linear.scratch, *direction = line + n, *product = direction + n;
    imex_copy(line, y, n);
    vector_zero(direction, n);
    imex_status status = imex_evaluate_tangent(worker, 0, t, line, product);
    for (size_t colour = 0; colour < linear->colours && !status; colour++) {
        for (size_t k = 0, j; (j = member(linear, colour, k)) < n; k++)
            direction[j] = 1;
        status = imex_evaluate_tangent(worker, 1, t, line, product);
        for (size_t k = 0, j; (j = member(linear, colour, k)) < n; k++) {
            linear->backend->store_column(linear, j, product, 1, op->jacobian.entries);
            direction[j] = 0;
        }
    }
    return status;
}

static imex_status keep_point(imex_worker *worker, imex_operator *op, const imex_real *y)
{
    const size_t n = worker->context.size;
    imex_copy(op->jacobian.entries, y, n);
    if (!worker->linear.shared->needs_base_slope)
        return IMEX_OK;
    return imex_evaluate_implicit(worker, op->jacobian.t, y, op->jacobian.entries + n);
}

imex_status imex_evaluate_jacobian(imex_worker *worker, imex_operator *op, imex_real t,
                                   const imex_real *y)
{
    imex_jacobian *jacobian = worker->setup->problem.jacobian;
    const imex_linear *linear = worker->linear.shared;
    worker->statistics.jacobians++;
    op->jacobian.t = t;
    op->jacobian.number++;
    if (!linear->backend->store_column)
        return keep_point(worker, op, y);
    vector_zero(op->jacobian.entries, linear->entry_count);
    imex_status status = IMEX_OK;
    if (jacobian) {
        const int result = jacobian(t, y, op->jacobian.entries, &worker->context);
        status = result ? imex_callback_failed(worker, result, "jacobian", t) : IMEX_OK;
    } else {
        status =
            (worker->setup->problem.implicit_taylor ? tangents : differences)(worker, op, t, y);
    }
    return status ? status
                  : imex_require_finite(worker, op->jacobian.entries, linear->entry_count, "J", t);
}
