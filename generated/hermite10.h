/* imexgen emit hermite10
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_hermite10_H
#define IMEX_METHOD_hermite10_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method hermite10; /* order 10 */

#ifdef __cplusplus
}
#endif

#endif
