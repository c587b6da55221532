/* The solvers among which IMEX_AUTO chooses, and what it keeps for them. */
#ifndef IMEX_SOLVERS_H
#define IMEX_SOLVERS_H

#include "linear/sparse/krylov.h"

#include <pthread.h>

typedef enum imex_way {
    IMEX_BY_TRANSFORMS,
    IMEX_BY_BAND,
    IMEX_BY_KLU,
    IMEX_BY_SUPERNODES,
    IMEX_BY_INCOMPLETE_LU,
    IMEX_WAYS
} imex_way;

typedef struct imex_choice {
    const char *name;
    imex_way way;
    bool iterates; /* with those factors as the preconditioner */
} imex_choice;

/* Each way's analysis is made when it is first wanted: an ordering can cost more than a run by
 * transforms. */
typedef struct imex_analyses {
    imex_pattern pattern;
    pthread_mutex_t lock;
    bool has_lock;
    struct imex_analysed {
        bool is_tried;
        void *analysis; /* NULL for want of memory */
        imex_work work;
        imex_arena arena;
    } of_way[IMEX_WAYS];
} imex_analyses;

/* A factor's storage. */
typedef struct imex_chosen {
    const imex_choice *choice;
    imex_real gamma; /* the size for which it was chosen */
    long jacobian;   /* and the number of that J */

    imex_sparse_storage of_way[IMEX_WAYS];
    imex_sparse_storage for_products;
    long jacobian_of_products;
} imex_chosen;

/* NULL if there is no such solver. */
const imex_choice *imex_choice_named(const char *name);
const imex_factoriser *imex_factoriser_of(imex_way way);

/* NULL if this build lacks the way, or for want of memory. */
const struct imex_analysed *imex_analyse_way(imex_worker *worker, imex_way way);

/* These fail as imex_factoriser.factorise does. A choice needs its way's factors and, if it
 * iterates, the products with J. */
imex_status imex_factorise_by(imex_way way, imex_worker *worker, const imex_held_jacobian *jacobian,
                              const imex_factor *factor);
imex_status imex_ready_products(imex_worker *worker, const imex_held_jacobian *jacobian,
                                const imex_factor *factor);
imex_status imex_choice_factorise(const imex_choice *choice, imex_worker *worker,
                                  const imex_held_jacobian *jacobian, const imex_factor *factor);

/* For a solver that iterates. `weights` may be NULL. */
imex_krylov_outcome imex_choice_iterate(const imex_choice *choice, imex_worker *worker,
                                        const imex_factor *factor, imex_right_sides side,
                                        long most_iterations);

/* Chooses a solver, and leaves its factors. Fails as imex_factoriser.factorise does, or as f does.
 */
imex_status imex_choose(imex_worker *worker, const imex_held_jacobian *jacobian,
                        const imex_factor *factor);

#endif
