/* imexgen emit obreshkov7
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_obreshkov7_H
#define IMEX_METHOD_obreshkov7_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method obreshkov7; /* order 7 */

#ifdef __cplusplus
}
#endif

#endif
