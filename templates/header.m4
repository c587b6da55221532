/* @COMMAND@
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_@NAME@_H
#define IMEX_METHOD_@NAME@_H

IF(IS_QUAD, `#ifndef IMEX_QUAD
#define IMEX_QUAD
#endif
')#include <imex.h>

#if IMEX_REAL_BITS != IF(IS_QUAD, 113, 53)
#error "IF(IS_QUAD, `@NAME@ is in quad: include its header before imex.h, and in a file without double kernels',
    `@NAME@ is in doubles: use it in a file without IMEX_QUAD and quad kernels')"
#endif

#ifdef __cplusplus
extern "C" {
#endif

IF(HAS_METHOD, `extern const imex_method @NAME@IF(IS_QUAD, ` __asm__("@NAME@_quad")'); /* order ORDER */
')IF(HAS_MODEL, `extern const imex_model @NAME@_model`'IF(IS_QUAD, ` __asm__("@NAME@_model_quad")');

/* The lengths of the state and of the array of parameters, which is never empty. */
enum { @NAME@_size = UNKNOWNS_OF_MODEL, @NAME@_parameter_count = IF(PARAMETERS > 0, PARAMETERS, 1) };
')
#ifdef __cplusplus
}
#endif

#endif
