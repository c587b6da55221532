/* imexgen emit obreshkov11
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_obreshkov11_H
#define IMEX_METHOD_obreshkov11_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "obreshkov11 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method obreshkov11; /* order 11 */

#ifdef __cplusplus
}
#endif

#endif
