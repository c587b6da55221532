/* An implicit stage's equation gives g = h f_I + (its explicit weight / its implicit one) h f_E.
 * The weights of f_E are changed to allow for that; for a table without parts they vanish. */
#include "emit/shapes.h"

/* A part's A, with b and b - bhat as two more rows. */
static void init_rows(matrix *rows, const tableau *method, tableau_part part)
{
    const slong s = tableau_stages(method);
    const block *weights = tableau_find_part(method, "b", part),
                *embedded = tableau_find_part(method, "bhat", part);
    matrix_init(rows, s + 2, s);
    for (slong k = 0; k < s * s; k++)
        fmpq_poly_set(&rows->entries[k], &tableau_find_part(method, "A", part)->values.entries[k]);
    for (slong j = 0; j < s; j++) {
        fmpq_poly_set(matrix_entry(rows, s, j), &weights->values.entries[j]);
        if (embedded && method->embedded_order > 0)
            fmpq_poly_sub(matrix_entry(rows, s + 1, j), &weights->values.entries[j],
                          &embedded->values.entries[j]);
    }
}

static bool ends_on_last_stage(const matrix *rows)
{
    const slong s = rows->columns;
    for (slong j = 0; j < s; j++)
        if (!fmpq_poly_equal(matrix_entry(rows, s, j), matrix_entry(rows, s - 1, j)))
            return false;
    return true;
}

static bool spans_the_step(const tableau *method, const matrix *rows, tableau_part part)
{
    const matrix *nodes = &tableau_find_part(method, "c", part)->values;
    return fmpq_poly_is_zero(rows->entries) && fmpq_poly_is_zero(nodes->entries) &&
           fmpq_poly_is_one(&nodes->entries[nodes->columns - 1]);
}

static void allow_for_explicit_weight(matrix *f, const matrix *g, slong j, const field *in)
{
    fmpq_poly_t ratio, term;
    fmpq_poly_init(ratio);
    fmpq_poly_init(term);
    number_invert(ratio, matrix_entry(g, j, j), in);
    number_multiply(ratio, ratio, matrix_entry(f, j, j), in);
    for (slong i = j + 1; i < f->rows; i++) {
        number_multiply(term, ratio, matrix_entry(g, i, j), in);
        fmpq_poly_sub(matrix_entry(f, i, j), matrix_entry(f, i, j), term);
    }
    fmpq_poly_clear(ratio);
    fmpq_poly_clear(term);
}

/* Returns whether any later row uses the stage. */
static bool define_column(definitions *self, const char *name, const matrix *rows, slong j,
                          const field *in)
{
    bool is_used = false;
    for (slong i = j + 1; i < rows->rows; i++) {
        define_number(self, (cell){name, i, j}, matrix_entry(rows, i, j), in);
        is_used |= !fmpq_poly_is_zero(matrix_entry(rows, i, j));
    }
    return is_used;
}

/* Stages with the same diagonal entry share a matrix. */
static void define_matrices(definitions *self, const matrix *g, const field *in)
{
    slong firsts[TABLEAU_MOST_STAGES], count = 0;
    for (slong j = 0; j < g->columns; j++) {
        const number *diagonal = matrix_entry(g, j, j);
        slong k = 0;
        while (k < count && !fmpq_poly_equal(diagonal, matrix_entry(g, firsts[k], firsts[k])))
            k++;
        if (k == count && !fmpq_poly_is_zero(diagonal)) {
            define_number(self, (cell){"SCALE", 0, count}, diagonal, in);
            firsts[count++] = j;
        }
        define_indexed_count(self, "MATRIX", j, fmpq_poly_is_zero(diagonal) ? -1 : k);
    }
    define_count(self, "MATRICES", count);
}

void define_runge_kutta(definitions *self, const tableau *method)
{
    const field *in = &method->field;
    const slong s = tableau_stages(method);
    const bool is_pair = tableau_is_pair(method);
    matrix f, g;
    init_rows(&f, method, PART_EXPLICIT);
    init_rows(&g, method, PART_IMPLICIT);
    const bool ends_on_stage = ends_on_last_stage(&f) && ends_on_last_stage(&g);
    const bool reuses_last = ends_on_stage && s > 1 && spans_the_step(method, &f, PART_EXPLICIT) &&
                             spans_the_step(method, &g, PART_IMPLICIT) &&
                             (!is_pair || fmpq_poly_is_zero(matrix_entry(&f, s - 1, s - 1)));
    for (slong j = 0; j < s; j++) {
        const bool is_carried = reuses_last && (j == 0 || j == s - 1);
        if (!fmpq_poly_is_zero(matrix_entry(&g, j, j)))
            allow_for_explicit_weight(&f, &g, j, in);
        define_number(self, (cell){"F_DIAGONAL", 0, j}, matrix_entry(&f, j, j), in);
        define_number(self, (cell){"F_NODE", 0, j},
                      &tableau_find_part(method, "c", PART_EXPLICIT)->values.entries[j], in);
        define_number(self, (cell){"G_NODE", 0, j},
                      &tableau_find_part(method, "c", PART_IMPLICIT)->values.entries[j], in);
        define_indexed_count(self, "NEEDS_F", j,
                             is_pair && (define_column(self, "F_WEIGHT", &f, j, in) || is_carried));
        define_indexed_count(self, "NEEDS_G", j,
                             define_column(self, "G_WEIGHT", &g, j, in) || is_carried);
    }
    define_matrices(self, &g, in);
    define_count(self, "STAGES", s);
    define_count(self, "IS_PAIR", is_pair);
    define_count(self, "ENDS_ON_STAGE", ends_on_stage);
    define_count(self, "REUSES_LAST", reuses_last);
    define_count(self, "ESTIMATE_ORDER",
                 FLINT_MAX(0, FLINT_MIN(method->order, method->embedded_order)));
    matrix_clear(&f);
    matrix_clear(&g);
}
