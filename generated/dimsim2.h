/* imexgen emit dimsim2
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_dimsim2_H
#define IMEX_METHOD_dimsim2_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "dimsim2 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method dimsim2; /* order 2 */

#ifdef __cplusplus
}
#endif

#endif
