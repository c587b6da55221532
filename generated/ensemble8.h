/* imexgen emit ensemble8
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_ensemble8_H
#define IMEX_METHOD_ensemble8_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method ensemble8; /* order 8 */

#ifdef __cplusplus
}
#endif

#endif
