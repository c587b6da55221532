/* The elimination in doubles. The routines are declared here so that any LAPACK will do, also one
 * without lapack.h. */
#include "linear/lu.h"

/* Up to this size the unblocked routines are about as fast, and OpenBLAS's start no threads. */
enum { UNBLOCKED_SIZE = 256 };

typedef void dense_routine(const int *m, const int *n, double *a, const int *leading, int *pivots,
                           int *info);
typedef void band_routine(const int *m, const int *n, const int *lower, const int *upper,
                          double *band, const int *leading, int *pivots, int *info);
dense_routine dgetf2_, dgetrf_, zgetf2_, zgetrf_;
band_routine dgbtrf_, zgbtrf_;

/* A LAPACK with 64-bit integers has the same names. It reads each of these pairs as a negative
 * number and refuses it, before it touches any array. */
imex_status imex_lu_eliminate_by_lapack(imex_lu *lu)
{
    static dense_routine *const dense[2][2] = {{dgetf2_, dgetrf_}, {zgetf2_, zgetrf_}};
    const int n[2] = {(int)lu->n, -1}, leading[2] = {(int)lu->leading, -1};
    const int lower[2] = {(int)lu->lower, -1}, upper[2] = {(int)lu->upper, -1};
    const bool is_complex = lu->parts == 2;
    int info[2] = {0};
    if (lu->is_banded)
        (is_complex ? zgbtrf_ : dgbtrf_)(n, n, lower, upper, lu->values, leading, lu->pivots, info);
    else
        dense[is_complex][lu->n > UNBLOCKED_SIZE](n, n, lu->values, leading, lu->pivots, info);
    return *info < 0 ? IMEX_UNSUPPORTED : *info > 0 ? IMEX_SINGULAR : IMEX_OK;
}
