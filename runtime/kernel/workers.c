#include "kernel/attempt.h"

#include "linear/linear.h"
#include "newton/newton.h"

static void allocate_scratch(imex_worker *worker, imex_arena *arena)
{
    const imex_method *method = worker->setup->method;
    const size_t n = worker->context.size;
    const size_t orders = (size_t)method->derivative_order + 2; /* and at least a tangent */
    worker->context.scratch =
        imex_arena_vectors(arena, orders, worker->setup->problem.scratch_size);
    worker->problem.weights = imex_arena_vectors(arena, 1, n);
    worker->problem.scratch = imex_arena_vectors(arena, orders, n);
    worker->problem.derivatives = imex_arena_take(arena, orders, sizeof(imex_real *));
    worker->newton_scratch =
        imex_arena_vectors(arena, (size_t)method->unknown_vectors * IMEX_NEWTON_VECTORS, n);
    worker->kernel.scratch = imex_arena_vectors(arena, (size_t)method->scratch_vectors, n);
}

imex_worker *imex_workers_create(const imex_setup *setup, int count, imex_context context,
                                 imex_arena *arena)
{
    const imex_method *method = setup->method;
    const bool is_controlled = setup->accuracy.is_controlled;
    const imex_linear_plan plan = {
        .has_spare = imex_has_dense_output(setup),
        .checks_growth = is_controlled,
        .is_shared = is_controlled && method->hold_steps && !method->rounds,
        .is_apart = is_controlled && method->tasks > 1 /* they may be at steps of different h */};
    imex_worker *workers = imex_arena_take(arena, (size_t)count, sizeof *workers);
    imex_linear *linear = imex_linear_create(setup, plan, arena);
    context.user = setup->problem.user;
    context.size = setup->problem.size;
    context.observer_data = setup->options.observer_data;
    for (int w = 0; w < count && linear; w++, context.worker++) {
        workers[w].setup = setup;
        workers[w].space = setup->problem.ranks;
        workers[w].context = context;
        imex_linear_join(&workers[w], linear, arena);
        allocate_scratch(&workers[w], arena);
    }
    return workers;
}
