/* imexgen emit hermite8
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_hermite8_H
#define IMEX_METHOD_hermite8_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "hermite8 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method hermite8; /* order 8 */

#ifdef __cplusplus
}
#endif

#endif
