/* imexgen emit ensemble3
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_ensemble3_H
#define IMEX_METHOD_ensemble3_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method ensemble3; /* order 3 */

#ifdef __cplusplus
}
#endif

#endif
