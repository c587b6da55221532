/* What each kind of imex_matrix implements. */
#ifndef IMEX_BACKEND_H
#define IMEX_BACKEND_H

#include "linear/linear.h"

typedef struct imex_linear imex_linear;

typedef struct imex_backend {
    imex_status (*validate)(imex_worker *worker, const imex_problem *problem);

    /* Sets the counts in `linear`. */
    void (*analyse)(imex_linear *linear, imex_arena *arena);
    void *(*allocate)(const imex_linear *linear, bool is_complex, imex_arena *arena);

    /* Returns IMEX_SINGULAR without a message. */
    imex_status (*factorise)(imex_worker *worker, const imex_system *system, imex_factor *factor);
    imex_status (*solve)(imex_worker *worker, const imex_system *system, const imex_factor *factor,
                         imex_real *x);

    /* Stores column j of J as change / increment, in the rows that the pattern gives it. */
    void (*store_column)(const imex_linear *linear, size_t j, const imex_real *change,
                         imex_real increment, imex_real *entries);
} imex_backend;

struct imex_linear {
    const imex_problem *problem;
    const imex_backend *backend; /* NULL without an implicit part: every factor is I */
    imex_system *systems;
    size_t entry_count;
    size_t solves_per_factorisation; /* the ratio of their costs, roughly */
    size_t colours;                  /* columns j with the same j % colours share no row */
};

extern const imex_backend imex_direct_backend;

enum { IMEX_JACOBIAN_SCRATCH_VECTORS = 3 };

/* Fills system->entries from the user's callback or by finite differences. */
imex_status imex_evaluate_jacobian(imex_worker *worker, imex_system *system, imex_real t,
                                   const imex_real *y);

/* True if the differences just taken may have used too large an increment. */
bool imex_jacobian_was_guessed(const imex_worker *worker, const imex_system *system,
                               const imex_real *y);

#endif
