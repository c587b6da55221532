/* J from the user's callback, or by forward differences with one call for each colour. */
#include "linear/backend.h"

#include "evaluate.h"
#include "vector.h"

/* Without a reach, a component this far below the largest may be a rounded zero. */
#define SMALL_SHARE 1e-4

/* The size that component j's increment is measured against. */
static imex_real magnitude(const imex_system *system, const imex_real *y, size_t j,
                           imex_real largest)
{
    const imex_real guess = largest > 0 ? SMALL_SHARE * largest : SMALL_SHARE;
    const imex_real floor = system->reach_basis > 0 ? real_min(system->reach[j], largest) : guess;
    const imex_real size = real_max(real_abs(y[j]), floor);
    return size > REAL_MIN / REAL_EPSILON ? size : guess + REAL_MIN / REAL_EPSILON;
}

bool imex_jacobian_was_guessed(const imex_worker *worker, const imex_system *system,
                               const imex_real *y)
{
    if (worker->setup->problem.jacobian || system->reach_basis > 0)
        return false;
    const imex_real small = SMALL_SHARE * vector_largest(y, worker->context.size);
    for (size_t j = 0; j < worker->context.size; j++)
        if (y[j] != 0 && real_abs(y[j]) < small)
            return true;
    return false;
}

/* Moves one colour's components, away from zero if `direction` is 1, and evaluates there. */
static imex_status evaluate_moved(imex_worker *worker, const imex_system *system, imex_real t,
                                  const imex_real *y, size_t colour, imex_real direction,
                                  imex_real largest)
{
    const size_t n = worker->context.size, colours = worker->setup->linear->colours;
    imex_real *moved = worker->linear_scratch, *f_moved = moved + n;
    for (size_t j = colour; j < n; j += colours) {
        const imex_real increment = REAL_SQRT_EPSILON * magnitude(system, y, j, largest);
        moved[j] = y[j] + direction * (y[j] < 0 ? -increment : increment);
    }
    return imex_evaluate_implicit(worker, t, moved, f_moved);
}

static imex_status differences(imex_worker *worker, imex_system *system, imex_real t,
                               const imex_real *y)
{
    const imex_linear *linear = worker->setup->linear;
    const size_t n = worker->context.size;
    const imex_real largest = vector_largest(y, n);
    imex_real *moved = worker->linear_scratch, *change = moved + n, *f = change + n;
    imex_copy(moved, y, n);
    imex_status status = imex_evaluate_implicit(worker, t, y, f);
    for (size_t colour = 0; colour < linear->colours && !status; colour++) {
        status = evaluate_moved(worker, system, t, y, colour, 1, largest);
        if (imex_is_recoverable(status)) /* y may lie on the edge of f's domain */
            status = evaluate_moved(worker, system, t, y, colour, -1, largest);
        vector_add(change, -1, f, n);
        for (size_t j = colour; j < n; j += linear->colours) {
            linear->backend->store_column(linear, j, change, moved[j] - y[j], system->entries);
            moved[j] = y[j];
        }
    }
    return status;
}

imex_status imex_evaluate_jacobian(imex_worker *worker, imex_system *system, imex_real t,
                                   const imex_real *y)
{
    imex_jacobian *jacobian = worker->setup->problem.jacobian;
    const size_t count = worker->setup->linear->entry_count;
    worker->statistics.jacobians++;
    vector_zero(system->entries, count);
    imex_status status = IMEX_OK;
    if (jacobian) {
        const int result = jacobian(t, y, system->entries, &worker->context);
        status = result ? imex_callback_failed(worker, result, "jacobian", t) : IMEX_OK;
    } else {
        status = differences(worker, system, t, y);
    }
    return status ? status : imex_require_finite(worker, system->entries, count, "J", t);
}
