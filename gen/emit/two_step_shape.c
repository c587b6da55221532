#include "emit/shapes.h"

static void define_table(definitions *self, const char *name, const tableau *method,
                         tableau_part part)
{
    static const char *const stems[] = {"u", "A", "B"}, *const final_stems[] = {"theta", "v", "w"};
    const slong s = tableau_stages(method);
    for (int k = 0; k < 3; k++) {
        const matrix *values = &tableau_find_part(method, stems[k], part)->values,
                     *last = tableau_block(method, final_stems[k], 0);
        text table = {0};
        text_format(&table, "%s_%c", name, "UAB"[k]);
        define_matrix(self, table.bytes, values, &method->field);
        for (slong j = 0; j < last->columns && part == PART_NONE; j++)
            define_number(self, (cell){table.bytes, k ? s : 0, k ? j : s}, &last->entries[j],
                          &method->field);
        text_clear(&table);
    }
}

/* Equation 3.2: no stage's ghosts need the stage just before, be that of the previous step. */
static bool lags_by_a_stage(const tableau *method)
{
    const matrix *a = &tableau_find_part(method, "A", PART_GHOST)->values;
    bool lags =
        a->rows > 1 &&
        fmpq_poly_is_one(tableau_find_part(method, "u", PART_GHOST)->values.entries) &&
        fmpq_poly_is_zero(&tableau_find_part(method, "B", PART_GHOST)->values.entries[a->rows - 1]);
    for (slong i = 1; i < a->rows; i++)
        lags &= fmpq_poly_is_zero(matrix_entry(a, i, i - 1));
    return lags;
}

static void define_nodes(definitions *self, const matrix *nodes, const field *in)
{
    define_matrix(self, "NODE", nodes, in);
    for (slong j = 0; j < nodes->columns; j++) {
        slong place = 0;
        for (slong k = 0; k < nodes->columns; k++)
            place += number_compare(&nodes->entries[k], &nodes->entries[j], in) < (k < j);
        define_number(self, (cell){"SORTED_NODE", 0, place}, &nodes->entries[j], in);
        define_indexed_count(self, "SORTED_PLACE", j, place);
    }
}

void define_two_step(definitions *self, const tableau *method)
{
    const matrix *a = tableau_block(method, "A", 0);
    define_count(self, "STAGES", a->rows);
    define_count(self, "LAG", 1 + lags_by_a_stage(method));
    define_nodes(self, tableau_block(method, "c", 0), &method->field);
    define_history(self, method);
    define_table(self, "VALID", method, PART_NONE);
    define_table(self, "GHOST", method, PART_GHOST);
    for (slong j = 0; j < a->rows; j++) {
        define_number(self, (cell){"DIAGONAL", 0, j}, matrix_entry(a, j, j), &method->field);
        define_number(self, (cell){"LAMBDA", 0, 0}, matrix_entry(a, j, j), &method->field);
    }
}
