/* Systems with I - gamma J, behind one interface whatever the storage or the solver. */
#ifndef IMEX_LINEAR_H
#define IMEX_LINEAR_H

#include "worker.h"

typedef struct imex_linear imex_linear;

/* I - gamma J for one shift. */
typedef struct imex_factor {
    imex_shift gamma;
    bool is_complex; /* false also for a complex shift that real solves stand in for */
    void *storage;   /* the backend's */
} imex_factor;

/* A Jacobian and its factors. If f_I is linear, matrices of one scale share it, and it does not
 * change while tasks or stages run. */
typedef struct imex_operator {
    imex_real *entries; /* of J; or, if it is not stored, the y and f_I(t, y) where it is taken */
    imex_real t;
    const imex_shift *shifts;
    int shift_count;
    imex_factor *factors;
    bool evaluated, factored;
    imex_real step; /* the H of the factors */
    imex_real
        calm_gamma; /* the largest |gamma| with which this J passed imex_linear_require_calm */

    /* The least share of a change of y that a solve undoes: 1, unless the user's J is too large. */
    imex_real response;
    bool is_inexact;
    bool was_too_large; /* at some time in this run */

    /* How large each component could be through its neighbours, even where it is zero itself:
     * the scale of its rounding noise. `reach_basis` is the state's largest entry at that time. */
    imex_real *reach;
    imex_real reach_basis;
} imex_operator;

/* What Newton remembers of its solves with one matrix. */
typedef struct imex_experience {
    long taken_in;         /* the step in which J was evaluated, or -1 */
    long trusted_in;       /* the latest step in which the matrix passed a test, or -1 */
    int usual_iterations;  /* of a solve while J was new; 0 until there has been one */
    long extra_iterations; /* beyond those, since then */
    imex_real peak;        /* the largest entry of any solution so far */
} imex_experience;

/* One of a method's Newton matrices. */
typedef struct imex_system {
    alignas(IMEX_CACHE_LINE) imex_real scale; /* H / h */
    imex_operator *op;
    bool owns_operator;
    imex_experience experience;
} imex_system;

/* The relative residual that an iterative solver should reach: for a correction that will be
 * corrected again, and for a result. */
#define IMEX_ROUGH_SOLVE 1e-6
#define IMEX_FINAL_SOLVE (16 * REAL_EPSILON)

imex_status imex_linear_validate(imex_worker *worker, const imex_problem *problem);
imex_linear *imex_linear_create(const imex_setup *setup, imex_arena *arena);
void imex_linear_init_worker(imex_worker *worker, imex_arena *arena);
const char *imex_linear_memory_advice(const imex_setup *setup);

/* Frees what is not in the arena. Accepts a setup that was only partly created. */
void imex_linear_release(const imex_setup *setup);

/* With dense output there is one matrix more than the method's, whose only shift is 1. */
static inline int imex_linear_spare_matrix(const imex_setup *setup)
{
    return setup->method->matrices;
}

/* Drops every Jacobian, so that a run does not depend on the one before. */
void imex_linear_forget(const imex_setup *setup);

/* Makes the factorisations that cannot wait for the first step. */
imex_status imex_linear_begin(imex_worker *worker, imex_real t0, imex_real t1, const imex_real *y0);

imex_system *imex_linear_system(const imex_worker *worker, int matrix);

/* Evaluates J at (t, y), unless it is constant and known, and factorises for H = step. */
imex_status imex_linear_refresh(imex_worker *worker, int matrix, imex_real step, imex_real t,
                                const imex_real *y);

/* Roughly what a refresh costs, in Newton iterations. */
long imex_linear_refresh_cost(const imex_worker *worker);

/* True if step control may as well refresh in every step. */
bool imex_linear_refresh_is_cheap(const imex_worker *worker);

/* Solves in place for `count` real vectors at once, with a matrix of one real shift. */
imex_status imex_linear_solve(imex_worker *worker, int matrix, imex_real *x, size_t count,
                              imex_real tolerance);

/* Fails if gamma J, at the end of the latest step, is found to have a real eigenvalue above 1. */
imex_status imex_linear_require_calm(imex_worker *worker, imex_real gamma);

/* Below this response, any iterate would look converged. */
#define IMEX_LEAST_RESPONSE 0.01

/* Fails if a product of so many factors of the matrix has a response below `least`. */
imex_status imex_linear_require_response(imex_worker *worker, int matrix, int factors,
                                         imex_real least);

/* True if that has failed in this run. */
bool imex_linear_was_too_large(const imex_setup *setup);

#endif
