/* What an emitted kernel and the runtime know of each other. Programs need only imex.h.
 *
 * Users keep emitted kernels, so nothing here changes meaning: structs grow at the end, with zero
 * as the old behaviour, and each addition raises IMEX_KERNEL_VERSION.
 * A vector is problem.size reals, and vectors in a group follow each other without gaps. */
#ifndef IMEX_KERNEL_H
#define IMEX_KERNEL_H

#include "imex.h"

#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

#define IMEX_KERNEL_VERSION 1

/* IMEX_SUM marks a function that is one pass over vectors, and IMEX_INDEPENDENT its loop. At -O2
 * GCC would otherwise leave a loop of unknown length scalar. */
#if defined(__clang__)
#define IMEX_SUM static
#define IMEX_INDEPENDENT
#elif defined(__GNUC__)
#define IMEX_SUM __attribute__((optimize("tree-vectorize", "vect-cost-model=dynamic"))) static
#define IMEX_INDEPENDENT _Pragma("GCC ivdep")
#else
#define IMEX_SUM static
#define IMEX_INDEPENDENT
#endif

static inline void imex_copy(imex_real *to, const imex_real *from, size_t count)
{
    memcpy(to, from, count * sizeof *to);
}

typedef struct imex_worker imex_worker; /* one thread's share of a solver */

/* A step is a chain of tasks. Each writes a record of vectors, of which the first is its value
 * at t_next; the last task's is the solution. A task reads only the records named here, and uses
 * Newton matrices that no other task uses, so the bits do not depend on who runs it. */
typedef struct imex_task {
    size_t size;
    int index;
    long step; /* from 0 */
    imex_real t, t_next, h;
    imex_real *record;
    const imex_real *before; /* this task's record of the previous step */
    const imex_real *below;  /* task index - 1, this step; NULL for the first task */
    const imex_real *above;  /* task index + 1, previous step, if the method reads_above;
                                otherwise, and for the last task, `before` */
    imex_real *scratch;      /* holds nothing from one call to the next */
} imex_task;

/* The factor I - (re + i im) H J of a Newton matrix. A complex one stands for its conjugate too. */
typedef struct imex_shift {
    imex_real re, im;
} imex_shift;

struct imex_method {
    int version; /* the IMEX_KERNEL_VERSION that the kernel was written for */
    const char *name;
    int order;
    int derivative_order; /* the highest time derivative of f that it evaluates */

    int tasks;
    int reads_above;
    int record_vectors;
    int scratch_vectors;

    int unknown_vectors; /* of its largest imex_equation */
    int matrices;        /* each has a Jacobian and a factorisation for every shift */
    int shift_count;
    const imex_shift *shifts;
    int scale_count; /* H is scales[k] * h for matrix k < scale_count, and h for the others */
    const imex_real *scales;

    /* Optional: completes a record whose first vector is y(t). Each task begins with a copy. */
    imex_status (*start)(imex_worker *worker, const imex_task *task);
    imex_status (*step)(imex_worker *worker, const imex_task *task);
};

/* t + c h; exactly t_next for c = 1, and never beyond it for c < 1. */
imex_real imex_stage_time(const imex_task *task, imex_real c);

/* Differentiates the solution through (t, y), where y is the first of 1 + 3 count vectors. The
 * others receive y', ..., y^(count); then f_E, ..., f_E^(count-1); then the same of f_I. */
imex_status imex_differentiate(imex_worker *worker, int count, imex_real t, imex_real *jet);

/* For any curve v(x) = sum of curve[k] x^k, writes the first `count` Taylor coefficients in x of
 * h f(t + x h, v(x)), with f = f_E + f_I. */
imex_status imex_expand(imex_worker *worker, int count, imex_real t, const imex_real *curve,
                        imex_real *coefficients);

/* residual(x) = 0, where x is `vectors` vectors and the first is a state at time t. */
typedef struct imex_equation {
    int vectors;
    int matrix;
    imex_real t;
    imex_status (*residual)(imex_worker *worker, void *data, const imex_real *x, imex_real *r);
    /* Overwrites r with M^-1 r, for an M near the residual's Jacobian, through imex_solve_shift.
     * NULL means that M is the product of the factors. */
    imex_status (*solve)(imex_worker *worker, void *data, imex_real *r);
    void *data;
} imex_equation;

/* Improves the guess x in place. The first residual is taken at the guess; none need be taken at
 * the solution. */
imex_status imex_newton(imex_worker *worker, const imex_equation *equation, imex_real *x);

/* Solves in place with one factor. For a complex shift, x holds (re, im) pairs. */
imex_status imex_solve_shift(imex_worker *worker, int matrix, int shift, imex_real *x);

/* Zero if the problem has no f_I. */
int imex_has_implicit_part(const imex_worker *worker);

#ifdef __cplusplus
}
#endif

#endif
