/* Holds the fitted stencils against J, entry by entry: a solver that is taken for exact is not
 * corrected. */
#include "linear/box/stencil.h"

#define ROUNDING (64 * REAL_EPSILON) /* of the sum of the entries between two fields in a row */

enum { MOST_TAPS = 128 }; /* nonzero ones in a row; a stencil with more counts as inexact */

/* A stencil's row at one index of the first axis. */
typedef struct row_of_taps {
    imex_tap taps[MOST_TAPS];
    imex_real values[MOST_TAPS], allowed[IMEX_MOST_COUPLED];
    int count;
} row_of_taps;

static bool list_taps(row_of_taps *row, const imex_stencil *stencil, int index, int a)
{
    imex_tap tap = imex_first_tap(stencil, index, a, true);
    row->count = 0;
    vector_zero(row->allowed, IMEX_MOST_COUPLED);
    do {
        const imex_real value = stencil->taps[imex_tap_number(stencil, tap)];
        if (value == 0)
            continue;
        if (row->count == MOST_TAPS)
            return false;
        row->allowed[tap.b] += ROUNDING * real_abs(value);
        row->taps[row->count] = tap;
        row->values[row->count++] = value;
    } while (imex_next_tap(stencil, &tap, true));
    return true;
}

/* The unknown that a tap reads from a point, and the sign of its mirror image. */
static int follow(size_t *column, const imex_shape *shape, const imex_stencil *stencil,
                  const imex_tap *tap, const int *at)
{
    int there[IMEX_AXES], sign = 1;
    for (int axis = 0; axis < IMEX_AXES; axis++) {
        there[axis] = at[axis] + tap->offsets[axis];
        if (there[axis] < 0 || there[axis] >= shape->sides[axis])
            sign *= imex_axis_fold(&stencil->axes[axis], &there[axis]);
    }
    *column = imex_unknown_at(shape, (size_t)stencil->fields[tap->b], sign ? there : at);
    return sign;
}

/* Notes both diagonal entries. `rest` is zero before and after. Returns the entries of J that it
 * has met. */
static size_t compare_row(imex_fit *fit, const imex_grid_matrix *matrix,
                          const imex_stencil *stencil, const row_of_taps *row, size_t i,
                          imex_real *rest)
{
    const int *starts = matrix->pattern->row_starts, *columns = matrix->pattern->columns;
    size_t read[MOST_TAPS], met = 0;
    for (int k = 0; k < row->count; k++) {
        const int sign =
            follow(&read[k], matrix->shape, stencil, &row->taps[k], matrix->places[i].at);
        rest[read[k]] += sign * row->values[k];
    }
    fit->diagonals[matrix->pattern->n + i] = rest[i];
    for (int p = starts[i]; p < starts[i + 1]; p++) {
        rest[columns[p]] -= matrix->entries[p];
        met += matrix->entries[p] != 0;
    }
    for (int k = 0; k < row->count; k++) {
        fit->is_exact &= real_abs(rest[read[k]]) <= row->allowed[row->taps[k].b];
        rest[read[k]] = 0;
    }
    for (int p = starts[i]; p < starts[i + 1]; p++) {
        fit->is_exact &= rest[columns[p]] == 0;
        rest[columns[p]] = 0;
    }
    return met;
}

static size_t compare_field(imex_fit *fit, const imex_grid_matrix *matrix,
                            const imex_stencil *stencil, int a, imex_real *rest)
{
    const imex_shape *shape = matrix->shape;
    size_t i = imex_field_start(shape, (size_t)stencil->fields[a]), met = 0;
    for (int index = 0; index < shape->sides[0]; index++) {
        row_of_taps row;
        fit->is_exact &= list_taps(&row, stencil, index, a);
        for (int k = 0; k < shape->sides[1] * shape->sides[2]; k++, i += shape->stride)
            met += compare_row(fit, matrix, stencil, &row, i, rest);
    }
    return met;
}

void imex_fit_compare(imex_fit *fit, const imex_grid_matrix *matrix, imex_real *scratch)
{
    const imex_pattern *pattern = matrix->pattern;
    size_t met = 0, nonzero = 0;
    fit->is_exact = true;
    vector_zero(scratch, pattern->n);
    for (size_t k = 0; k < fit->count; k++)
        for (int a = 0; a < fit->stencils[k].count; a++)
            met += compare_field(fit, matrix, &fit->stencils[k], a, scratch);
    for (size_t i = 0; i < pattern->n; i++)
        for (int p = pattern->row_starts[i]; p < pattern->row_starts[i + 1]; p++) {
            nonzero += matrix->entries[p] != 0;
            if ((size_t)pattern->columns[p] == i)
                fit->diagonals[i] = matrix->entries[p];
        }
    fit->is_exact &= met == nonzero; /* or some lie in rows that have no stencil */
}
