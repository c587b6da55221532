/* imexgen emit ensemble3
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_ensemble3_H
#define IMEX_METHOD_ensemble3_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "ensemble3 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method ensemble3; /* order 3 */

#ifdef __cplusplus
}
#endif

#endif
