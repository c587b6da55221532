#include "exact/matrix.h"

#include "support/memory.h"

#include <stdlib.h>

void matrix_init(matrix *self, slong rows, slong columns)
{
    *self = (matrix){rows, columns, memory_zeroed((size_t)(rows * columns), sizeof(number))};
    for (slong k = 0; k < rows * columns; k++)
        fmpq_poly_init(&self->entries[k]);
}

void matrix_init_rational(matrix *self, const fmpq_mat_t source)
{
    matrix_init(self, fmpq_mat_nrows(source), fmpq_mat_ncols(source));
    for (slong i = 0; i < self->rows; i++)
        for (slong j = 0; j < self->columns; j++)
            fmpq_poly_set_fmpq(matrix_entry(self, i, j), fmpq_mat_entry(source, i, j));
}

void matrix_clear(matrix *self)
{
    for (slong k = 0; k < self->rows * self->columns; k++)
        fmpq_poly_clear(&self->entries[k]);
    free(self->entries);
    *self = (matrix){0};
}
