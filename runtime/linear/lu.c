/* LAPACK factorises. The substitutions are done here: with one right-hand side LAPACK makes a BLAS
 * call for each column, which costs more than the column. */
#include "linear/lu.h"

#include "vector.h"

#include <lapack.h>

/* Up to this size the unblocked routine is about as fast, and it never starts BLAS threads, which
 * would compete with ours. */
enum { UNBLOCKED_SIZE = 256 };

static imex_lu *create(imex_lu shape, bool is_complex, imex_arena *arena)
{
    imex_lu *lu = imex_arena_take(arena, 1, sizeof *lu);
    if (!lu)
        return NULL;
    *lu = shape;
    lu->parts = is_complex ? 2 : 1;
    lu->values = imex_arena_vectors(arena, lu->parts * lu->leading, lu->n);
    lu->inverse_diagonal = imex_arena_vectors(arena, lu->parts, lu->n);
    lu->pivots = imex_arena_take(arena, lu->n, sizeof *lu->pivots);
    return lu;
}

imex_lu *imex_lu_create_dense(size_t n, bool is_complex, imex_arena *arena)
{
    const imex_lu shape = {.n = n, .lower = n - 1, .upper = n - 1, .leading = n};
    return create(shape, is_complex, arena);
}

imex_lu *imex_lu_create_banded(size_t n, size_t lower, size_t upper, bool is_complex,
                               imex_arena *arena)
{
    const imex_lu shape = {.n = n,
                           .lower = lower,
                           .upper = upper,
                           .is_banded = true,
                           .leading = 2 * lower + upper + 1};
    return create(shape, is_complex, arena);
}

void imex_lu_clear(imex_lu *lu) { vector_zero(lu->values, lu->parts * lu->leading * lu->n); }

static int call_lapack(imex_lu *lu)
{
    const int n = (int)lu->n, leading = (int)lu->leading;
    const int lower = (int)lu->lower, upper = (int)lu->upper;
    lapack_complex_double *pairs = (lapack_complex_double *)lu->values;
    const bool is_complex = lu->parts == 2;
    int info = 0;
    if (lu->is_banded && is_complex)
        LAPACK_zgbtrf(&n, &n, &lower, &upper, pairs, &leading, lu->pivots, &info);
    else if (lu->is_banded)
        LAPACK_dgbtrf(&n, &n, &lower, &upper, lu->values, &leading, lu->pivots, &info);
    else if (is_complex)
        (n <= UNBLOCKED_SIZE ? LAPACK_zgetf2 : LAPACK_zgetrf)(&n, &n, pairs, &leading, lu->pivots,
                                                              &info);
    else
        (n <= UNBLOCKED_SIZE ? LAPACK_dgetf2 : LAPACK_dgetrf)(&n, &n, lu->values, &leading,
                                                              lu->pivots, &info);
    return info;
}

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static void invert(imex_real *inverse, const imex_real *value, size_t parts)
{
    if (parts == 1) {
        inverse[0] = 1 / value[0];
        return;
    }
    const imex_real size = real_abs(value[0]) + real_abs(value[1]); /* avoids overflow */
    const imex_real re = value[0] / size, im = value[1] / size;
    const imex_real scale = 1 / (size * (re * re + im * im));
    inverse[0] = re * scale;
    inverse[1] = -im * scale;
}

bool imex_lu_factorise(imex_lu *lu)
{
    if (call_lapack(lu) != 0)
        return false;
    size_t farthest_swap = 0;
    for (size_t j = 0; j < lu->n; j++) {
        const size_t distance = (size_t)--lu->pivots[j] - j;
        farthest_swap = distance > farthest_swap ? distance : farthest_swap;
        invert(lu->inverse_diagonal + j * lu->parts, imex_lu_entry(lu, j, j), lu->parts);
    }
    lu->used_upper = lu->upper + farthest_swap;
    return vector_is_finite(lu->inverse_diagonal, lu->n * lu->parts);
}

/* x[0 .. count) -= column * multiple */
static inline void eliminate(imex_real *restrict x, const imex_real *restrict column,
                             const imex_real *restrict multiple, size_t count, size_t parts)
{
    if (parts == 1) {
        vector_add(x, -multiple[0], column, count);
        return;
    }
    const imex_real re = multiple[0], im = multiple[1], minus_im = -im;
    for (size_t i = 0; i < 2 * count; i += 2) {
        x[i] -= column[i] * re + column[i + 1] * minus_im;
        x[i + 1] -= column[i + 1] * re + column[i] * im;
    }
}

static inline void multiply(imex_real *restrict x, const imex_real *restrict factor, size_t parts)
{
    if (parts == 1) {
        x[0] *= factor[0];
        return;
    }
    const imex_real re = x[0] * factor[0] - x[1] * factor[1];
    x[1] = x[0] * factor[1] + x[1] * factor[0];
    x[0] = re;
}

static inline void swap_rows(imex_real *x, size_t i, size_t j, size_t width)
{
    for (size_t c = 0; c < width && i != j; c++) {
        const imex_real kept = x[i * width + c];
        x[i * width + c] = x[j * width + c];
        x[j * width + c] = kept;
    }
}

static inline void substitute(const imex_lu *lu, imex_real *x, size_t parts)
{
    const size_t n = lu->n;
    /* A dense L has all swaps applied to it; a banded one has each column as it was made. */
    for (size_t j = 0; j < n && !lu->is_banded; j++)
        swap_rows(x, j, (size_t)lu->pivots[j], parts);
    for (size_t j = 0; j + 1 < n; j++) {
        if (lu->is_banded)
            swap_rows(x, j, (size_t)lu->pivots[j], parts);
        eliminate(x + (j + 1) * parts, imex_lu_entry(lu, j + 1, j), x + j * parts,
                  smaller(lu->lower, n - 1 - j), parts);
    }
    for (size_t j = n; j-- > 0;) {
        const size_t count = smaller(lu->used_upper, j);
        multiply(x + j * parts, lu->inverse_diagonal + j * parts, parts);
        eliminate(x + (j - count) * parts, imex_lu_entry(lu, j - count, j), x + j * parts, count,
                  parts);
    }
}

void imex_lu_solve(const imex_lu *lu, imex_real *x)
{
    if (lu->parts == 1) /* a constant lets the compiler specialise the loops */
        substitute(lu, x, 1);
    else
        substitute(lu, x, 2);
}
