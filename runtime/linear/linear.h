/* Systems with I - gamma J, behind one interface whatever the storage or the solver. */
#ifndef IMEX_LINEAR_H
#define IMEX_LINEAR_H

#include "worker.h"

/* I - gamma J for one shift. */
typedef struct imex_factor {
    imex_shift gamma;
    bool is_complex;
    void *storage; /* the backend's */
} imex_factor;

/* One Newton matrix: a Jacobian and its factors. */
typedef struct imex_system {
    alignas(IMEX_CACHE_LINE) imex_real scale; /* H / h */
    imex_real *entries;
    imex_factor *factors;
    bool factored;

    /* How large each component could be through its neighbours, even where it is zero itself:
     * the scale of its rounding noise. `reach_basis` is the state's largest entry at that time. */
    imex_real *reach;
    imex_real reach_basis;

    long taken_in;         /* the step in which J was evaluated, or -1 */
    long trusted_in;       /* the latest step in which Newton tested the matrix, or -1 */
    int usual_iterations;  /* of a solve while J was new; 0 until there has been one */
    long extra_iterations; /* beyond those, since then */
    imex_real peak;        /* the largest entry of any solution so far */
} imex_system;

imex_status imex_linear_validate(imex_worker *worker, const imex_method *method,
                                 const imex_problem *problem);
struct imex_linear *imex_linear_create(const imex_setup *setup, imex_arena *arena);
size_t imex_linear_scratch_vectors(const imex_setup *setup);
const char *imex_linear_memory_advice(const imex_setup *setup);

/* Drops every Jacobian, so that a run does not depend on the one before. */
void imex_linear_forget(const imex_setup *setup);

imex_system *imex_linear_system(const imex_worker *worker, int matrix);

/* Evaluates J at (t, y) and factorises. */
imex_status imex_linear_refresh(imex_worker *worker, int matrix, imex_real t, const imex_real *y);

/* Roughly what a refresh costs, in Newton iterations. */
long imex_linear_refresh_cost(const imex_worker *worker);

/* Applies the inverse of the product of all factors to a real vector. */
imex_status imex_linear_solve_product(imex_worker *worker, int matrix, imex_real *x);

#endif
