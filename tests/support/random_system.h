/* y' = A y with a random banded A, offered through every kind of imex_matrix. */
#ifndef RANDOM_SYSTEM_H
#define RANDOM_SYSTEM_H

#include <imex.h>

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct random_system {
    size_t n, lower, upper;
    double *a;                 /* dense, by rows */
    int *row_starts, *columns; /* its nonzero entries, each row backward */
    const imex_matrix_kind *kind;
    atomic_int prepared, released;
} random_system;

typedef enum solver_choice {
    USE_DENSE,
    USE_BANDED,
    USE_CUSTOM,
    USE_CUSTOM_REAL,
    USE_GMRES,
    USE_GMRES_PRECONDITIONED,
    USE_SPARSE, /* last, since a build may lack it */
    SOLVER_CHOICES
} solver_choice;

/* SOLVER_CHOICES, or one fewer without KLU. */
int solver_choices(void);

/* Entries are uniform up to `size`, a fifth of them are zero, and `shift` is added to the diagonal.
 */
void random_system_init(random_system *system, uint64_t *seed, size_t n, size_t lower, size_t upper,
                        double size, double shift);
void random_system_clear(random_system *system);
void random_system_apply(const random_system *system, const double *y, double *f);

/* `exact` supplies the Jacobian or its product, where the solver takes one. */
imex_problem random_system_problem(random_system *system, solver_choice choice, bool exact);

#endif
