/* @COMMAND@
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_@NAME@_H
#define IMEX_METHOD_@NAME@_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method @NAME@; /* order ORDER */

#ifdef __cplusplus
}
#endif

#endif
