#include "linear/box/product.h"

#include "base/vector.h"

enum { ROWS = 4 }; /* of a tile, whose sums stay in registers */

IMEX_SPECIALISED void multiply_tile(imex_product of, size_t row, size_t column, size_t quartets)
{
    vector_quartet sums[ROWS][2] = {{{0}}};
    for (size_t k = 0; k < of.inner; k++) {
        const vector_quartet *b = (const vector_quartet *)(of.b + k * of.stride + column);
#pragma GCC unroll 4
        for (size_t i = 0; i < ROWS; i++)
#pragma GCC unroll 2
            for (size_t q = 0; q < quartets; q++)
                sums[i][q] += of.a[(row + i) * of.a_stride + k] * b[q];
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < ROWS; i++)
#pragma GCC unroll 2
        for (size_t q = 0; q < quartets; q++)
            ((vector_quartet *)(of.c + (row + i) * of.stride + column))[q] = sums[i][q];
}

/* The last tile in each direction moves back, and repeats some entries. */
IMEX_DISPATCHED static void multiply_in_tiles(imex_product of)
{
    for (size_t next = 0; next < of.rows; next += ROWS) {
        const size_t row = next + ROWS <= of.rows ? next : of.rows - ROWS;
        size_t column = 0;
        for (; column + 8 <= of.columns; column += 8)
            multiply_tile(of, row, column, 2);
        for (; column < of.columns; column += 4)
            multiply_tile(of, row, column + 4 <= of.columns ? column : of.columns - 4, 1);
    }
}

void imex_multiply_matrices(imex_product of)
{
    if (of.rows >= ROWS && of.columns >= 4) {
        multiply_in_tiles(of);
        return;
    }
    for (size_t i = 0; i < of.rows; i++) {
        imex_real *row = of.c + i * of.stride;
        vector_zero(row, of.columns);
        for (size_t k = 0; k < of.inner; k++)
            vector_add(row, of.a[i * of.a_stride + k], of.b + k * of.stride, of.columns);
    }
}
