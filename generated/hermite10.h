/* imexgen emit hermite10
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_hermite10_H
#define IMEX_METHOD_hermite10_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "hermite10 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method hermite10; /* order 10 */

#ifdef __cplusplus
}
#endif

#endif
