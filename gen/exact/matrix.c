#include "exact/matrix.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

enum { RATIONAL_BITS = 192 };

void matrix_init(matrix *self, slong rows, slong columns)
{
    *self = (matrix){rows, columns, memory_zeroed((size_t)(rows * columns), sizeof(number))};
    for (slong k = 0; k < rows * columns; k++)
        fmpq_poly_init(&self->entries[k]);
}

void matrix_init_identity(matrix *self, slong size)
{
    matrix_init(self, size, size);
    for (slong i = 0; i < size; i++)
        fmpq_poly_one(matrix_entry(self, i, i));
}

void matrix_clear(matrix *self)
{
    for (slong k = 0; k < self->rows * self->columns; k++)
        fmpq_poly_clear(&self->entries[k]);
    free(self->entries);
    *self = (matrix){0};
}

void matrix_add(matrix *sum, const matrix *left, const matrix *right)
{
    for (slong k = 0; k < sum->rows * sum->columns; k++)
        fmpq_poly_add(&sum->entries[k], &left->entries[k], &right->entries[k]);
}

void matrix_subtract(matrix *difference, const matrix *left, const matrix *right)
{
    for (slong k = 0; k < difference->rows * difference->columns; k++)
        fmpq_poly_sub(&difference->entries[k], &left->entries[k], &right->entries[k]);
}

void matrix_scale(matrix *self, const number *factor, const field *in)
{
    for (slong k = 0; k < self->rows * self->columns; k++)
        number_multiply(&self->entries[k], &self->entries[k], factor, in);
}

/* The basis is rational, so each power of lambda is conjugated on its own. */
void matrix_conjugate(matrix *result, const fmpq_mat_t basis, const matrix *inner)
{
    const slong size = inner->rows;
    fmpq_mat_t inverse, slice, half;
    fmpq_mat_init(inverse, size, size);
    fmpq_mat_init(slice, size, size);
    fmpq_mat_init(half, size, size);
    fmpq_mat_inv(inverse, basis);
    slong length = 0;
    for (slong k = 0; k < size * size; k++) {
        length = FLINT_MAX(length, fmpq_poly_length(&inner->entries[k]));
        fmpq_poly_zero(&result->entries[k]);
    }
    for (slong power = 0; power < length; power++) {
        for (slong k = 0; k < size * size; k++)
            fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(slice, k / size, k % size), &inner->entries[k],
                                     power);
        fmpq_mat_mul(half, slice, inverse);
        fmpq_mat_mul(slice, basis, half);
        for (slong k = 0; k < size * size; k++)
            fmpq_poly_set_coeff_fmpq(&result->entries[k], power,
                                     fmpq_mat_entry(slice, k / size, k % size));
    }
    fmpq_mat_clear(inverse);
    fmpq_mat_clear(slice);
    fmpq_mat_clear(half);
}

bool matrix_is_zero(const matrix *self)
{
    for (slong k = 0; k < self->rows * self->columns; k++)
        if (!fmpq_poly_is_zero(&self->entries[k]))
            return false;
    return true;
}

double matrix_largest(const matrix *self, const field *in)
{
    double largest = 0;
    for (slong k = 0; k < self->rows * self->columns; k++)
        largest = fmax(largest, fabs(number_approximate(&self->entries[k], in)));
    return largest;
}

void matrix_make_rational(const matrix *self, const field *in)
{
    arb_t ball;
    fmpq_t near;
    arb_init(ball);
    fmpq_init(near);
    for (number *entry = self->entries; entry < self->entries + self->rows * self->columns;
         entry++) {
        if (number_is_rational(entry))
            continue;
        number_enclose(ball, entry, in, RATIONAL_BITS);
        arb_set_round(ball, ball, RATIONAL_BITS);
        arf_get_fmpq(near, arb_midref(ball));
        fmpq_poly_set_fmpq(entry, near);
    }
    arb_clear(ball);
    fmpq_clear(near);
}
