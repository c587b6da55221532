/* imexgen emit dimsim2
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_dimsim2_H
#define IMEX_METHOD_dimsim2_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method dimsim2; /* order 2 */

#ifdef __cplusplus
}
#endif

#endif
