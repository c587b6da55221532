/* @COMMAND@
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_@NAME@_H
#define IMEX_METHOD_@NAME@_H

#include <imex.h>

#ifdef __cplusplus
extern "C" {
#endif

IF(HAS_METHOD, `extern const imex_method @NAME@; /* order ORDER */
')IF(HAS_MODEL, `extern const imex_model @NAME@_model;

/* The lengths of the state and of the array of parameters, which is never empty. */
enum { @NAME@_size = UNKNOWNS_OF_MODEL, @NAME@_parameter_count = IF(PARAMETERS > 0, PARAMETERS, 1) };
')
#ifdef __cplusplus
}
#endif

#endif
