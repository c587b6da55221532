/* Matrices over a field. A vector is a matrix with one row. */
#ifndef MATRIX_H
#define MATRIX_H

#include "exact/field.h"

typedef struct matrix {
    slong rows, columns;
    number *entries;
} matrix;

void matrix_init(matrix *self, slong rows, slong columns); /* zero */
void matrix_init_rational(matrix *self, const fmpq_mat_t source);
void matrix_clear(matrix *self);

static inline number *matrix_entry(const matrix *self, slong row, slong column)
{
    return &self->entries[row * self->columns + column];
}

#endif
