/* The user's callbacks for I - gamma J, as a solver or as GMRES's preconditioner. */
#ifndef IMEX_CUSTOM_H
#define IMEX_CUSTOM_H

#include "linear/backend.h"

imex_shifted_system imex_custom_describe(const imex_worker *worker, const imex_operator *op,
                                         const imex_factor *factor, imex_real tolerance);

/* Calls one of them on x. */
imex_status imex_custom_call(imex_worker *worker, imex_system_solver *callback,
                             const imex_shifted_system *system, imex_real *x);

/* Turns a nonzero return value into a failure. */
imex_status imex_custom_check(imex_worker *worker, int result, const char *name,
                              const imex_shifted_system *system);

void *imex_custom_allocate(const imex_linear *linear, bool is_complex, imex_arena *arena);
imex_status imex_custom_prepare(imex_worker *worker, const imex_operator *op, imex_factor *factor);
imex_status imex_custom_solve(imex_worker *worker, const imex_operator *op,
                              const imex_factor *factor, imex_right_sides sides);
void imex_custom_release(const imex_linear *linear, imex_factor *factor);

#endif
