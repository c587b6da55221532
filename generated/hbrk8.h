/* imexgen emit hbrk8
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_hbrk8_H
#define IMEX_METHOD_hbrk8_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "hbrk8 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method hbrk8; /* order 8 */

#ifdef __cplusplus
}
#endif

#endif
