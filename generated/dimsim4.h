/* imexgen emit dimsim4
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_dimsim4_H
#define IMEX_METHOD_dimsim4_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method dimsim4; /* order 4 */

#ifdef __cplusplus
}
#endif

#endif
