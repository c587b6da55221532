/* The elimination in doubles. The routines are declared here so that any LAPACK will do, also one
 * without lapack.h. */
#include "linear/lu.h"

/* Up to these sizes the unblocked routines are about as fast, and they start no BLAS threads, which
 * would compete with ours. */
enum { UNBLOCKED_SIZE = 256, UNBLOCKED_BAND = 64 };

typedef void dense_routine(const int *m, const int *n, double *a, const int *leading, int *pivots,
                           int *info);
typedef void band_routine(const int *m, const int *n, const int *lower, const int *upper,
                          double *band, const int *leading, int *pivots, int *info);
dense_routine dgetf2_, dgetrf_, zgetf2_, zgetrf_;
band_routine dgbtf2_, dgbtrf_, zgbtf2_, zgbtrf_;

bool imex_lu_eliminate(imex_lu *lu)
{
    static dense_routine *const dense[2][2] = {{dgetf2_, dgetrf_}, {zgetf2_, zgetrf_}};
    static band_routine *const banded[2][2] = {{dgbtf2_, dgbtrf_}, {zgbtf2_, zgbtrf_}};
    const int n = (int)lu->n, leading = (int)lu->leading;
    const int lower = (int)lu->lower, upper = (int)lu->upper;
    const bool is_complex = lu->parts == 2;
    int info = 0;
    if (lu->is_banded)
        banded[is_complex][lower > UNBLOCKED_BAND](&n, &n, &lower, &upper, lu->values, &leading,
                                                   lu->pivots, &info);
    else
        dense[is_complex][n > UNBLOCKED_SIZE](&n, &n, lu->values, &leading, lu->pivots, &info);
    return info == 0;
}
