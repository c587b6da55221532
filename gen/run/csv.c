#include "run/csv.h"

void csv_write_header(const model *equations)
{
    (void)fputs("t", stdout);
    for (const model_state *state = equations->states;
         state < equations->states + equations->state_count; state++)
        for (long k = 0; k < state->size; k++) {
            text name = {0};
            model_write_entry_name(&name, state, k);
            (void)printf(state->dimensions > 1 ? ",\"%s\"" : ",%s",
                         name.bytes); /* u[1,2] holds a comma */
            text_clear(&name);
        }
    (void)putchar('\n');
}

void csv_write_row(double t, const double *y, size_t n)
{
    text row = {0};
    text_add_double(&row, t);
    for (size_t i = 0; i < n; i++) {
        text_add(&row, ",");
        text_add_double(&row, y[i]);
    }
    (void)puts(row.bytes);
    text_clear(&row);
}
