/* The triangular solves. LAPACK makes a BLAS call for each column of a band, which costs more than
 * the column, and passes over the factors once for each right-hand side. */
#include "linear/lu.h"

#include "base/vector.h"

/* What a row of x holds: one real, one complex number, or several reals side by side. Every use has
 * a constant here, for which the compiler specialises the loops. */
typedef struct layout {
    size_t width;
    bool is_complex;
} layout;

/* Columns are taken DEPTH at a time, which keeps x in registers. Each entry still meets them in
 * order, so the bits do not depend on it. */
enum { DEPTH = 4, NARROW = 2, LINE_REALS = IMEX_CACHE_LINE / sizeof(imex_real) };

/* `depth` columns, each from the first row that they act on, and the rows of x that they multiply.
 */
typedef struct panel {
    size_t depth;
    const imex_real *columns[DEPTH], *pivots[DEPTH];
} panel;

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

IMEX_SPECIALISED void eliminate_lanes(imex_real *restrict x, panel by, size_t count, size_t width)
{
    for (size_t first = 0; first < width; first += 4) {
        vector_quartet factors[DEPTH];
        for (size_t c = 0; c < by.depth; c++)
            factors[c] = *(const vector_quartet *)(by.pivots[c] + first);
        for (size_t i = 0; i < count; i++) {
            vector_quartet *lanes = (vector_quartet *)(x + i * width + first), value = *lanes;
            for (size_t c = 0; c < by.depth; c++)
                value -= by.columns[c][i] * factors[c];
            *lanes = value;
        }
    }
}

IMEX_SPECIALISED void eliminate(imex_real *restrict x, panel by, size_t count, layout row)
{
    if (row.width >= 4) {
        eliminate_lanes(x, by, count, row.width);
        return;
    }
    imex_real re[DEPTH], im[DEPTH], minus_im[DEPTH];
    for (size_t c = 0; c < by.depth; c++) {
        re[c] = by.pivots[c][0];
        im[c] = by.pivots[c][row.width - 1];
        minus_im[c] = -im[c];
    }
    IMEX_INDEPENDENT
    for (size_t i = 0; i < count * row.width; i += row.width)
        for (size_t c = 0; c < by.depth; c++) {
            const imex_real *entry = by.columns[c] + i;
            if (row.is_complex) {
                x[i] -= entry[0] * re[c] + entry[1] * minus_im[c];
                x[i + 1] -= entry[1] * re[c] + entry[0] * im[c];
            } else {
                x[i] -= entry[0] * re[c];
            }
        }
}

/* Rows first .. end - 1 lose `depth` columns from j on, upward or downward. */
IMEX_SPECIALISED void apply_columns(const imex_lu *lu, imex_real *x, size_t first, size_t end,
                                    size_t j, size_t depth, layout row)
{
    panel by = {.depth = depth};
    for (size_t c = 0; c < depth; c++) {
        const size_t column = first > j ? j + c : j - c;
        by.columns[c] = imex_lu_entry(lu, first, column);
        by.pivots[c] = x + column * row.width;
    }
    /* A pass reads a third of every stored column, a pattern that the hardware does not foresee. */
    const bool prefetches =
        depth == DEPTH && lu->is_banded && j >= 2 * DEPTH && j + 2 * DEPTH < lu->n;
    const ptrdiff_t ahead = (first > j ? DEPTH : -DEPTH) * (ptrdiff_t)(lu->leading * lu->parts);
    for (size_t c = 0; c < depth && prefetches; c++)
        for (size_t i = 0; i < (end - first) * lu->parts + LINE_REALS; i += LINE_REALS)
            __builtin_prefetch(by.columns[c] + ahead + i);
    eliminate(x + first * row.width, by, end - first, row);
}

IMEX_SPECIALISED void multiply(imex_real *restrict x, const imex_real *restrict factor, layout row)
{
    if (row.is_complex)
        imex_lu_multiply(x, factor, 2);
    else
        vector_scale(x, factor[0], row.width);
}

/* A panel reads a few entries past the ends of a band's columns. Those are LAPACK's room for
 * pivoting, and zero if there was none. */
static bool takes_panels(const imex_lu *lu)
{
    return lu->lower >= 2 * DEPTH && lu->upper >= DEPTH &&
           (!lu->is_banded || lu->used_upper == lu->upper);
}

IMEX_SPECIALISED void solve_lower(const imex_lu *lu, imex_real *x, layout row)
{
    const size_t n = lu->n;
    size_t j = 0;
    /* A dense L has all swaps applied to it; a banded one has each column as it was made. */
    for (size_t i = 0; i < n && !lu->is_banded; i++)
        imex_lu_swap(x, i, (size_t)lu->pivots[i], row.width);
    for (; j + DEPTH < n && takes_panels(lu); j += DEPTH) {
        for (size_t k = j; k + 1 < j + DEPTH; k++)
            apply_columns(lu, x, k + 1, j + DEPTH, k, 1, row);
        apply_columns(lu, x, j + DEPTH, smaller(j + DEPTH + lu->lower, n), j, DEPTH, row);
    }
    for (; j + 1 < n; j++) {
        if (lu->is_banded)
            imex_lu_swap(x, j, (size_t)lu->pivots[j], row.width);
        apply_columns(lu, x, j + 1, smaller(j + 1 + lu->lower, n), j, 1, row);
    }
}

IMEX_SPECIALISED void solve_upper(const imex_lu *lu, imex_real *x, layout row)
{
    size_t end = lu->n;
    for (; end > DEPTH && takes_panels(lu); end -= DEPTH) {
        const size_t top = end - DEPTH;
        for (size_t k = end; k-- > top;) {
            multiply(x + k * row.width, lu->inverse_diagonal + k * lu->parts, row);
            apply_columns(lu, x, top, k, k, 1, row);
        }
        apply_columns(lu, x, top - smaller(lu->upper, top), top, end - 1, DEPTH, row);
    }
    for (size_t j = end; j-- > 0;) {
        multiply(x + j * row.width, lu->inverse_diagonal + j * lu->parts, row);
        apply_columns(lu, x, j - smaller(lu->used_upper, j), j, j, 1, row);
    }
}

IMEX_SPECIALISED void substitute(const imex_lu *lu, imex_real *x, layout row)
{
    solve_lower(lu, x, row);
    solve_upper(lu, x, row);
}

/* Lanes beyond `count` repeat the first vector. */
IMEX_SPECIALISED void substitute_together(const imex_lu *lu, imex_real *x, size_t count,
                                          imex_real *lanes, size_t width)
{
    const size_t n = lu->n;
    for (size_t i = 0; i < n; i++)
        for (size_t lane = 0; lane < width; lane++)
            lanes[i * width + lane] = x[(lane < count ? lane * n : 0) + i];
    substitute(lu, lanes, (layout){width, false});
    for (size_t lane = 0; lane < count; lane++)
        for (size_t i = 0; i < n; i++)
            x[lane * n + i] = lanes[i * width + lane];
}

IMEX_SPECIALISED void advance(imex_real *last, imex_real *x, imex_real given, imex_real near,
                              imex_real far, size_t width)
{
    *x = (width == 2 ? given - far * last[1] : given) - near * last[0];
    last[1] = last[0];
    last[0] = *x;
}

/* A row of a narrow band waits for the one before. So the last values stay in registers, and
 * several vectors' recurrences overlap where they lie. */
IMEX_SPECIALISED void substitute_narrow(const imex_lu *lu, imex_real *x, size_t count, size_t width)
{
    const size_t n = lu->n, leading = 3 * width + 1;
    const imex_real *diagonal = lu->values + 2 * width;
    imex_real last[IMEX_LU_LANES][NARROW] = {{0}};
    for (size_t i = 0; i < n; i++) {
        const imex_real near = i >= 1 ? diagonal[(i - 1) * leading + 1] : 0,
                        far = width == 2 && i >= 2 ? diagonal[(i - 2) * leading + 2] : 0;
#pragma GCC unroll 8
        for (size_t k = 0; k < count; k++)
            advance(last[k], x + k * n + i, x[k * n + i], near, far, width);
    }
    memset(last, 0, sizeof last);
    for (size_t i = n; i-- > 0;) {
        const imex_real inverse = lu->inverse_diagonal[i],
                        near = i + 1 < n ? inverse * diagonal[(i + 1) * leading - 1] : 0,
                        far =
                            width == 2 && i + 2 < n ? inverse * diagonal[(i + 2) * leading - 2] : 0;
#pragma GCC unroll 8
        for (size_t k = 0; k < count; k++)
            advance(last[k], x + k * n + i, inverse * x[k * n + i], near, far, width);
    }
}

IMEX_SPECIALISED void solve_narrow(const imex_lu *lu, imex_real *x, size_t count, size_t width)
{
    for (; count >= 4; count -= 4, x += 4 * lu->n)
        substitute_narrow(lu, x, 4, width);
    if (count == 3)
        substitute_narrow(lu, x, 3, width);
    else if (count == 2)
        substitute_narrow(lu, x, 2, width);
    else if (count == 1)
        substitute_narrow(lu, x, 1, width);
}

static bool is_narrow(const imex_lu *lu)
{
    return lu->is_banded && lu->parts == 1 && lu->lower == lu->upper &&
           lu->used_upper == lu->upper && lu->lower >= 1 && lu->lower <= NARROW;
}

IMEX_DISPATCHED static void solve_some(const imex_lu *lu, imex_real *x, size_t count,
                                       imex_real *scratch)
{
    if (lu->parts == 2)
        substitute(lu, x, (layout){2, true});
    else if (is_narrow(lu) && lu->lower == 1)
        solve_narrow(lu, x, count, 1);
    else if (is_narrow(lu))
        solve_narrow(lu, x, count, 2);
    else if (count == 1)
        substitute(lu, x, (layout){1, false});
    else if (count <= IMEX_LU_LANES / 2)
        substitute_together(lu, x, count, scratch, IMEX_LU_LANES / 2);
    else
        substitute_together(lu, x, count, scratch, IMEX_LU_LANES);
}

void imex_lu_solve(const imex_lu *lu, imex_real *x, size_t count, imex_real *scratch)
{
    const size_t most = lu->parts == 2 ? 1 : IMEX_LU_LANES;
    for (size_t done = 0; done < count; done += most)
        solve_some(lu, x + done * lu->parts * lu->n, smaller(count - done, most), scratch);
}
