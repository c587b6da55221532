#include "worker.h"

#include "linear/linear.h"
#include "newton/newton.h"
#include "parallel/ranks.h"

#include <stdarg.h>
#include <stdio.h>

void imex_worker_init(imex_worker *worker, const imex_setup *setup, int index, imex_arena *arena)
{
    const size_t n = setup->problem.size;
    const size_t orders = (size_t)setup->method->derivative_order + 2; /* and at least a tangent */
    worker->setup = setup;
    worker->space = setup->problem.ranks;
    worker->context = (imex_context){.user = setup->problem.user,
                                     .size = n,
                                     .worker = index,
                                     .observer_data = setup->options.observer_data,
                                     .solver = setup->solver};
    worker->weights = imex_arena_vectors(arena, 1, n);
    worker->context.scratch = imex_arena_vectors(arena, orders, setup->problem.scratch_size);
    worker->kernel_scratch = imex_arena_vectors(arena, (size_t)setup->method->scratch_vectors, n);
    worker->newton_scratch = imex_arena_vectors(arena, imex_newton_scratch_vectors(setup), n);
    imex_linear_init_worker(worker, arena);
    worker->curve_scratch = imex_arena_vectors(arena, orders, n);
    worker->derivatives = imex_arena_take(arena, orders, sizeof *worker->derivatives);
}

imex_status imex_fail(imex_worker *worker, imex_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(worker->message, sizeof worker->message, format, arguments);
    va_end(arguments);
    return status;
}

imex_status imex_callback_failed(imex_worker *worker, int result, const char *name, imex_real t)
{
    if (result == IMEX_RETRY)
        return imex_fail(worker, IMEX_RETRY, "%s asked for a smaller step at t = %.15g", name,
                         (double)t);
    return imex_fail(worker, IMEX_STOP, "%s returned %d and stopped the run at t = %.15g", name,
                     result, (double)t);
}

imex_status imex_check_result(imex_worker *worker, int result, const imex_real *x, size_t n,
                              const char *name, imex_real t)
{
    const size_t i = result ? n : vector_find_not_finite(x, n);
    imex_status status = result ? imex_callback_failed(worker, result, name, t) : IMEX_OK;
    if (i < n)
        status = imex_fail(worker, IMEX_NOT_FINITE, "entry %zu of %s is %s at t = %.15g", i, name,
                           real_abs(x[i]) > 0 ? "infinite" : "NaN", (double)t);
    return imex_agree(worker, worker->space, status);
}

bool imex_is_recoverable(imex_status status)
{
    return status == IMEX_RETRY || status == IMEX_NOT_FINITE || status == IMEX_SINGULAR ||
           status == IMEX_NO_CONVERGENCE;
}
