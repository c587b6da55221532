/* Elimination keeps the exponential tail ahead of a front, but a transform buries it in rounding.
 * That matters where zero is unstable, as in Fisher's equation, where f is not defined below zero,
 * and where the tolerance asks for the tail. */
#include "linear/box/box.h"

#define TAIL REAL_SQRT_EPSILON /* of the field's largest entry */
#define FINEST_ERROR REAL_EPSILON

typedef struct probe {
    imex_real *change; /* of y: negative on the tails, and zero elsewhere */
    bool has_tails, asks_for_tails;
} probe;

static void mark_tails(probe *self, const imex_setup *setup, const imex_shape *shape, size_t field,
                       const imex_real *y)
{
    const imex_real largest = imex_field_largest(shape, field, y, 1),
                    depth = TAIL * (largest > 0 ? largest : 1);
    const imex_accuracy *accuracy = &setup->accuracy;
    for (size_t point = 0, i = imex_field_start(shape, field); point < shape->points;
         point++, i += shape->stride) {
        if (real_abs(y[i]) >= depth)
            continue;
        self->change[i] = -depth;
        self->has_tails = true;
        self->asks_for_tails |=
            accuracy->is_controlled &&
            imex_atol(accuracy, i) + accuracy->rtol * real_abs(y[i]) < FINEST_ERROR * largest;
    }
}

/* Writes f_E, and after it f_I. */
static imex_status evaluate(imex_worker *worker, imex_real t, const imex_real *y, imex_real *f)
{
    const imex_status status = imex_evaluate_explicit(worker, t, y, f);
    return status ? status : imex_evaluate_implicit(worker, t, y, f + worker->context.size);
}

static bool change_grows(const imex_worker *worker, const imex_real *change,
                         const imex_real *before, const imex_real *after, imex_real stiffness)
{
    const size_t n = worker->context.size;
    const imex_real direction = worker->attempt.h < 0 ? -1 : 1;
    for (size_t i = 0; i < n; i++) {
        const imex_real fall = (before[i] - after[i]) + (before[n + i] - after[n + i]);
        const imex_real size =
            real_abs(before[i]) + real_abs(before[n + i]) - stiffness * change[i];
        if (change[i] != 0 && direction * fall > 64 * REAL_EPSILON * size)
            return true;
    }
    return false;
}

imex_status imex_find_fragile_tails(bool *found, imex_worker *worker, imex_real t,
                                    const imex_real *y, imex_real stiffness, imex_real *scratch)
{
    const size_t n = worker->context.size;
    const imex_shape shape = imex_shape_of(worker->setup->problem.matrix.box);
    imex_real *moved = scratch + n, *before = moved + n, *after = before + 2 * n;
    probe self = {.change = scratch};
    vector_zero(self.change, n);
    for (size_t field = 0; field < shape.fields; field++)
        mark_tails(&self, worker->setup, &shape, field, y);
    *found = self.asks_for_tails;
    if (!self.has_tails || *found)
        return IMEX_OK;
    vector_combine(moved, y, 1, self.change, n);
    imex_status status = evaluate(worker, t, y, before);
    if (!status)
        status = evaluate(worker, t, moved, after);
    *found = status || change_grows(worker, self.change, before, after, stiffness);
    return imex_is_recoverable(status) ? IMEX_OK : status;
}
