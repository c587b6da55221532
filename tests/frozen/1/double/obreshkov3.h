/* imexgen emit obreshkov3
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_obreshkov3_H
#define IMEX_METHOD_obreshkov3_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "obreshkov3 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method obreshkov3; /* order 3 */

#ifdef __cplusplus
}
#endif

#endif
