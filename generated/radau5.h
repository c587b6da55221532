/* imexgen emit radau5
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_radau5_H
#define IMEX_METHOD_radau5_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "radau5 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method radau5; /* order 5 */

#ifdef __cplusplus
}
#endif

#endif
