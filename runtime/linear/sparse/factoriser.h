/* The ways to factorise I - gamma J with a sparse J, exactly or as a preconditioner. */
#ifndef IMEX_FACTORISER_H
#define IMEX_FACTORISER_H

#include "linear/sparse/pattern.h"

/* Predicted nanoseconds. Only their ratios count, so a choice is the same on every machine. */
typedef struct imex_work {
    double factorise, solve;
    double solve_in_lanes; /* for each of many right-hand sides */
} imex_work;

typedef struct imex_sparse_system {
    imex_worker *worker;
    const imex_pattern *pattern;
    const void *analysis; /* the factoriser's */
    const imex_held_jacobian *jacobian;
    const imex_factor *factor;
} imex_sparse_system;

/* What one factor keeps for one factoriser; at first zero. */
typedef struct imex_sparse_storage {
    void *own;
    imex_arena arena;
} imex_sparse_storage;

enum { IMEX_FACTORISER_VECTORS = 16 };

typedef struct imex_factoriser {
    const char *unavailable; /* why, if this build lacks it; nothing else is then set */

    /* From the pattern alone. NULL for want of memory. */
    void *(*analyse)(const imex_linear *linear, imex_work *work, imex_arena *arena);
    void (*release_analysis)(void *analysis); /* optional */

    /* Fails without a message: with IMEX_SINGULAR, IMEX_NO_MEMORY, or IMEX_UNSUPPORTED if this
     * matrix does not suit it. */
    imex_status (*factorise)(imex_sparse_storage *storage, const imex_sparse_system *system);
    void (*release)(void *own); /* optional; for what is not in the arena */

    /* `scratch` is IMEX_FACTORISER_VECTORS vectors. Several workers may call it at a time. */
    void (*solve)(const void *own, imex_real *x, size_t count, imex_real *scratch);
} imex_factoriser;

const imex_factoriser *imex_by_band(void);
const imex_factoriser *imex_by_klu(void);
const imex_factoriser *imex_by_supernodes(void);
const imex_factoriser *imex_by_incomplete_lu(void);

/* For L and U with so many entries in all, and so many operations to find them. */
typedef struct imex_fill {
    double entries, operations;
} imex_fill;

/* As KLU's ordering predicts it. Only where there is KLU. */
imex_fill imex_predict_fill(const void *analysis_of_klu);

/* Only the stages of a linear f_I share their factors, and so come many at a time. */
static inline bool imex_solves_many(const imex_setup *setup, const imex_factor *factor)
{
    return setup->problem.implicit_is_linear && setup->method->threads > 1 && !factor->is_complex;
}

static inline void imex_sparse_storage_release(imex_sparse_storage *storage,
                                               const imex_factoriser *way)
{
    if (storage->own && way->release)
        way->release(storage->own);
    imex_arena_release(&storage->arena);
    *storage = (imex_sparse_storage){0};
}

static inline imex_status imex_fail_for_factors(imex_worker *worker, imex_real t)
{
    return imex_fail(&worker->fault, IMEX_NO_MEMORY,
                     "out of memory for the sparse factors at t = %.15g; try an iterative solver",
                     (double)t);
}

#endif
