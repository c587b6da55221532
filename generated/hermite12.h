/* imexgen emit hermite12
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_hermite12_H
#define IMEX_METHOD_hermite12_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "hermite12 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method hermite12; /* order 12 */

#ifdef __cplusplus
}
#endif

#endif
