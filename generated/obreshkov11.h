/* imexgen emit obreshkov11
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_obreshkov11_H
#define IMEX_METHOD_obreshkov11_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method obreshkov11; /* order 11 */

#ifdef __cplusplus
}
#endif

#endif
