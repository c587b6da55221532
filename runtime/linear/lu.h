/* LU with partial pivoting of a dense or banded, real or complex matrix, in LAPACK's layouts. */
#ifndef IMEX_LU_H
#define IMEX_LU_H

#include "base/arena.h"

typedef struct imex_lu {
    size_t n, lower, upper; /* both widths are n - 1 if dense */
    bool is_banded;
    bool is_plain;     /* if small, it is not handed to LAPACK; this changes the bits */
    size_t parts;      /* reals in an entry: 1, or 2 for (re, im) */
    size_t leading;    /* entries in a stored column */
    size_t used_upper; /* U's nonzero diagonals above the main one; pivoting can widen the band */
    imex_real *values;
    imex_real *inverse_diagonal;
    int *pivots;
} imex_lu;

imex_lu *imex_lu_create_dense(size_t n, bool is_complex, imex_arena *arena);
imex_lu *imex_lu_create_banded(size_t n, size_t lower, size_t upper, bool is_complex,
                               imex_arena *arena);

static inline imex_real *imex_lu_entry(const imex_lu *lu, size_t i, size_t j)
{
    const size_t row = lu->is_banded ? lu->lower + lu->upper + i - j : i;
    return lu->values + (j * lu->leading + row) * lu->parts;
}

void imex_lu_clear(imex_lu *lu);

/* IMEX_SINGULAR, or IMEX_UNSUPPORTED if LAPACK refuses its arguments; neither has a message. */
imex_status imex_lu_factorise(imex_lu *lu);

/* For imex_lu_factorise: each leaves the factors, and pivots that count from 1, as LAPACK does. */
imex_status imex_lu_eliminate_plainly(imex_lu *lu);
imex_status imex_lu_eliminate_by_lapack(imex_lu *lu);
void imex_lu_invert(imex_real *inverse, const imex_real *value, size_t parts);

static inline void imex_lu_multiply(imex_real *restrict x, const imex_real *restrict factor,
                                    size_t parts)
{
    const imex_real re = parts == 2 ? x[0] * factor[0] - x[1] * factor[1] : x[0] * factor[0];
    if (parts == 2)
        x[1] = x[0] * factor[1] + x[1] * factor[0];
    x[0] = re;
}

/* Rows i and j of x, each of `width` reals. */
static inline void imex_lu_swap(imex_real *x, size_t i, size_t j, size_t width)
{
    for (size_t lane = 0; lane < width && i != j; lane++) {
        const imex_real kept = x[i * width + lane];
        x[i * width + lane] = x[j * width + lane];
        x[j * width + lane] = kept;
    }
}

enum { IMEX_LU_LANES = 8 };

/* Solves for `count` vectors. Real ones go through the factors together, interleaved in `scratch`
 * (IMEX_LU_LANES vectors), and each gets the bits that it would get alone. */
void imex_lu_solve(const imex_lu *lu, imex_real *x, size_t count, imex_real *scratch);

#endif
