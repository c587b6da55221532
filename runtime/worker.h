/* One thread's share of a solver: what it reads, its workspace, its counters and its failure. */
#ifndef IMEX_WORKER_H
#define IMEX_WORKER_H

#include "arena.h"
#include "imex_kernel.h"

#include <stdalign.h>
#include <stdatomic.h>

#ifdef __GNUC__
#define IMEX_PRINTF(position) __attribute__((format(printf, position, (position) + 1)))
#else
#define IMEX_PRINTF(position)
#endif

/* What all workers share. Only the matrices and the starter change during a run, each under one
 * task. */
typedef struct imex_setup {
    const imex_method *method;
    imex_problem problem;
    imex_options options;
    const struct imex_grid *grid;
    struct imex_linear *linear;
    struct imex_starter *starter;
    struct imex_pool *pool;
    struct imex_output *output;
    imex_solver *solver;
    bool is_watched; /* by an observer or events, on some rank */
} imex_setup;

/* A worker's part in a parallel loop. */
typedef struct imex_loop_share {
    alignas(IMEX_CACHE_LINE) atomic_size_t next_range;
    size_t failed_range;
    imex_status status;
    char message[IMEX_MESSAGE_SIZE];
} imex_loop_share;

struct imex_worker {
    alignas(IMEX_CACHE_LINE) const imex_setup *setup;
    imex_context context;
    const imex_ranks *space; /* problem.ranks */
    bool has_met_ranks;      /* of options.ranks, in this step */
    bool is_in_pipeline;     /* so the pool is not free for its loops */
    long step;               /* of the running task */
    imex_real h;
    imex_statistics statistics;
    char message[IMEX_MESSAGE_SIZE];

    imex_real *weights; /* under step control; see imex_set_weights */
    imex_real *kernel_scratch;
    imex_real *newton_scratch;
    imex_real *linear_scratch;
    imex_real *backend_scratch;
    imex_real *curve_scratch;
    const imex_real **derivatives; /* the y argument of an imex_rhs_derivative */

    imex_loop_share loop;
};

void imex_worker_init(imex_worker *worker, const imex_setup *setup, int index, imex_arena *arena);

/* Records the cause and returns the status. */
IMEX_PRINTF(3)
imex_status imex_fail(imex_worker *worker, imex_status status, const char *format, ...);

/* Turns a callback's nonzero return value into a failure that names the callback. */
imex_status imex_callback_failed(imex_worker *worker, int result, const char *name, imex_real t);

/* The same for any return value; after IMEX_OK, x must hold no NaN and no infinity. It fails on all
 * of problem.ranks if it does on one. */
imex_status imex_check_result(imex_worker *worker, int result, const imex_real *x, size_t n,
                              const char *name, imex_real t);

static inline imex_status imex_require_finite(imex_worker *worker, const imex_real *x, size_t n,
                                              const char *name, imex_real t)
{
    return imex_check_result(worker, IMEX_OK, x, n, name, t);
}

/* Coefficient k of f_I along the line through line[0 .. n) with the direction that follows it:
 * first its value, for k = 0, and then J times the direction. Needs implicit_taylor. */
imex_status imex_evaluate_tangent(imex_worker *worker, int k, imex_real t, const imex_real *line,
                                  imex_real *f);

/* Failures that a different iterate, or a shorter step, may avoid. */
bool imex_is_recoverable(imex_status status);

#endif
