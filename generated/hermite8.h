/* imexgen emit hermite8
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_hermite8_H
#define IMEX_METHOD_hermite8_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method hermite8; /* order 8 */

#ifdef __cplusplus
}
#endif

#endif
