/* imexgen emit ars443.txt --name table
 *
 * Generated code: do not edit. */
#ifndef IMEX_METHOD_table_H
#define IMEX_METHOD_table_H

#include <imex.h>

#if IMEX_REAL_BITS != 53
#error "table is in doubles: use it in a file without IMEX_QUAD and quad kernels"
#endif

#ifdef __cplusplus
extern "C" {
#endif

extern const imex_method table; /* order 3 */

#ifdef __cplusplus
}
#endif

#endif
