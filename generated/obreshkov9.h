/* imexgen emit obreshkov9
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_obreshkov9_H
#define IMEX_METHOD_obreshkov9_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "obreshkov9 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method obreshkov9; /* order 9 */

#ifdef __cplusplus
}
#endif

#endif
