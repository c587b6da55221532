/* imexgen emit ensemble2
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_ensemble2_H
#define IMEX_METHOD_ensemble2_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method ensemble2; /* order 2 */

#ifdef __cplusplus
}
#endif

#endif
