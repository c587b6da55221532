/* imexgen emit obreshkov9 --model model.ode --name fused --precision quad
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_fused_H
#define IMEX_METHOD_fused_H

#ifndef IMEX_QUAD
#define IMEX_QUAD
#endif
#include <imex.h>

#if IMEX_REAL_BITS != 113
#error "fused is in quad: include its header before imex.h, and in a file without double kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method fused __asm__("fused_quad"); /* order 9 */
extern const imex_model fused_model __asm__("fused_model_quad");

/* The lengths of the state and of the array of parameters, which is never empty. */
enum { fused_size = 1, fused_parameter_count = 1 };

#ifdef __cplusplus
}
#endif

#endif
