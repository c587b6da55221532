/* imexgen emit --model bar.ode --name bar
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_bar_H
#define IMEX_METHOD_bar_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "bar is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_model bar_model;

/* The lengths of the state and of the array of parameters, which is never empty. */
enum { bar_size = 5, bar_parameter_count = 2 };

#ifdef __cplusplus
}
#endif

#endif
