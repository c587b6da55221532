/* imexgen emit tsrk4
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_tsrk4_H
#define IMEX_METHOD_tsrk4_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method tsrk4; /* order 4 */

#ifdef __cplusplus
}
#endif

#endif
