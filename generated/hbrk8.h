/* imexgen emit hbrk8
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_hbrk8_H
#define IMEX_METHOD_hbrk8_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method hbrk8; /* order 8 */

#ifdef __cplusplus
}
#endif

#endif
