/* imexgen emit hbpc8
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_hbpc8_H
#define IMEX_METHOD_hbpc8_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "hbpc8 is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method hbpc8; /* order 8 */

#ifdef __cplusplus
}
#endif

#endif
