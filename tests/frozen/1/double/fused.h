/* imexgen emit obreshkov5 --model model.ode --name fused
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_fused_H
#define IMEX_METHOD_fused_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "fused is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method fused; /* order 5 */
extern const imex_model fused_model;

/* The lengths of the state and of the array of parameters, which is never empty. */
enum { fused_size = 1, fused_parameter_count = 1 };

#ifdef __cplusplus
}
#endif

#endif
