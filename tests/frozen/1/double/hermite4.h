/* imexgen emit hermite4
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_hermite4_H
#define IMEX_METHOD_hermite4_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "hermite4 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method hermite4; /* order 4 */

#ifdef __cplusplus
}
#endif

#endif
