/* imexgen emit dimsim6
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_dimsim6_H
#define IMEX_METHOD_dimsim6_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "dimsim6 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method dimsim6; /* order 6 */

#ifdef __cplusplus
}
#endif

#endif
