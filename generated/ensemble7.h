/* imexgen emit ensemble7
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_ensemble7_H
#define IMEX_METHOD_ensemble7_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "ensemble7 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method ensemble7; /* order 7 */

#ifdef __cplusplus
}
#endif

#endif
