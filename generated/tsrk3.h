/* imexgen emit tsrk3
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_tsrk3_H
#define IMEX_METHOD_tsrk3_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method tsrk3; /* order 3 */

#ifdef __cplusplus
}
#endif

#endif
