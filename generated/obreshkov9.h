/* imexgen emit obreshkov9
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_obreshkov9_H
#define IMEX_METHOD_obreshkov9_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method obreshkov9; /* order 9 */

#ifdef __cplusplus
}
#endif

#endif
