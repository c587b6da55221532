/* imexgen emit tsrk3:variant=local
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_tsrk3_H
#define IMEX_METHOD_tsrk3_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "tsrk3 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method tsrk3; /* order 3 */

#ifdef __cplusplus
}
#endif

#endif
