/* What each kind of imex_matrix implements, and what the files of this folder share. */
#ifndef IMEX_BACKEND_H
#define IMEX_BACKEND_H

#include "linear/linear.h"

struct imex_matrix_kind {
    const char *unavailable; /* why, if this build lacks it; nothing else is then set */
    bool has_pattern;
    bool is_approximate; /* so each factorisation is tested, as one of the user's is */
    bool takes_weights;

    /* NULL if the fields of problem.matrix suit this kind; otherwise what is wrong. */
    const char *(*fault)(const imex_problem *problem);

    /* Describes itself in `linear`. A failed allocation sets arena->failed. */
    void (*analyse)(imex_linear *linear, imex_arena *arena);
    void *(*allocate)(const imex_linear *linear, bool is_complex, imex_arena *arena); /* optional */

    /* Returns IMEX_SINGULAR without a message. */
    imex_status (*factorise)(imex_worker *worker, const imex_held_jacobian *jacobian,
                             imex_factor *factor);

    /* Several workers may solve with one factor at a time. */
    imex_status (*solve)(imex_worker *worker, const imex_held_jacobian *jacobian,
                         const imex_factor *factor, imex_right_sides sides);

    /* Stores column j of J as change / increment, in the rows that the pattern gives it.
     * NULL if J is not stored. */
    void (*store_column)(const imex_linear *linear, size_t j, const imex_real *change,
                         imex_real increment, imex_real *entries);

    /* J(i, i). NULL if J is not stored. */
    imex_real (*diagonal)(const imex_linear *linear, const imex_real *entries, size_t i);

    /* Optional: free what allocate and analyse hold outside the arena. */
    void (*release_factor)(const imex_linear *linear, imex_factor *factor);
    void (*release_analysis)(imex_linear *linear);

    const char *name; /* of its solver, unless a factor names another */

    /* Optional: turns the sizes of the components into those of their rounding noise, as a solve
     * would, and for less. */
    void (*spread)(imex_worker *worker, const imex_factor *factor, imex_real *sizes);

    void *reserved[3];
};

/* The dynamic linker may copy a kind into a program, with the size that it had then. */
_Static_assert(sizeof(imex_matrix_kind) == 16 * sizeof(void *), "take new fields from `reserved`");

/* Parts of a worker's linear.scratch, in vectors. A test uses no stand-in. */
enum { IMEX_PAIRS_AT = 0, IMEX_STAND_IN_AT = 2, IMEX_TEST_AT = 2, IMEX_LINEAR_SCRATCH_VECTORS = 6 };

/* Writes an entry of I - gamma J, one real or two, from that of J. */
static inline void imex_factor_entry(imex_real *entry, const imex_factor *factor, bool on_diagonal,
                                     imex_real value)
{
    entry[0] = (on_diagonal ? 1 : 0) - factor->gamma.re * value;
    if (factor->is_complex)
        entry[1] = -factor->gamma.im * value;
}

/* Solves with the factor as it was made, and counts. */
imex_status imex_factor_solve(imex_worker *worker, const imex_operator *op,
                              const imex_factor *factor, imex_right_sides sides);

/* Takes J from the user's callback or by finite differences. */
imex_status imex_evaluate_jacobian(imex_worker *worker, imex_operator *op, imex_real t,
                                   const imex_real *y);

/* True if differences at y may use too large an increment. */
bool imex_jacobian_is_a_guess(const imex_worker *worker, const imex_operator *op,
                              const imex_real *y);

/* A change of y that a linear f_I, of value f there, shows with no loss of digits. */
imex_real imex_linear_increment(const imex_worker *worker, const imex_real *y, const imex_real *f);

/* Diagnoses the response, for factors that were just made at (t, y). */
imex_status imex_measure_response(imex_worker *worker, imex_operator *op, imex_real t,
                                  const imex_real *y);

/* Fails unless the factors solve the equations of an f_I that is declared linear. */
imex_status imex_require_linear(imex_worker *worker, const imex_operator *op, imex_real t,
                                const imex_real *y);

/* The user's callbacks for I - gamma J, as a solver or as GMRES's preconditioner. */

imex_shifted_system imex_custom_describe(const imex_worker *worker,
                                         const imex_held_jacobian *jacobian,
                                         const imex_factor *factor, imex_real tolerance);

/* Calls one of them on x. */
imex_status imex_custom_call(imex_worker *worker, imex_system_solver *callback,
                             const imex_shifted_system *system, imex_real *x);

/* Turns a nonzero return value into a failure. */
imex_status imex_custom_check(imex_worker *worker, int result, const char *name,
                              const imex_shifted_system *system);

void *imex_custom_allocate(const imex_linear *linear, bool is_complex, imex_arena *arena);
imex_status imex_custom_prepare(imex_worker *worker, const imex_held_jacobian *jacobian,
                                imex_factor *factor);
imex_status imex_custom_solve(imex_worker *worker, const imex_held_jacobian *jacobian,
                              const imex_factor *factor, imex_right_sides sides);
void imex_custom_release(const imex_linear *linear, imex_factor *factor);

#endif
