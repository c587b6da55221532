/* imexgen emit radau9
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_radau9_H
#define IMEX_METHOD_radau9_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "radau9 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method radau9; /* order 9 */

#ifdef __cplusplus
}
#endif

#endif
