/* Matrices over a field. A vector is a matrix with one row. */
#ifndef MATRIX_H
#define MATRIX_H

#include "exact/field.h"

typedef struct matrix {
    slong rows, columns;
    number *entries;
} matrix;

void matrix_init(matrix *self, slong rows, slong columns); /* zero */
void matrix_init_identity(matrix *self, slong size);
void matrix_clear(matrix *self);

void matrix_add(matrix *sum, const matrix *left, const matrix *right);
void matrix_subtract(matrix *difference, const matrix *left, const matrix *right);
void matrix_scale(matrix *self, const number *factor, const field *in);

/* basis inner basis^-1; the basis must be invertible. */
void matrix_conjugate(matrix *result, const fmpq_mat_t basis, const matrix *inner);

/* Replaces each irrational entry by a rational that no kernel can tell from it. */
void matrix_make_rational(const matrix *self, const field *in);

bool matrix_is_zero(const matrix *self);
double matrix_largest(const matrix *self, const field *in); /* in magnitude */

static inline number *matrix_entry(const matrix *self, slong row, slong column)
{
    return &self->entries[row * self->columns + column];
}

#endif
