#include "run/solve/solve.h"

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

void csv_write_row(imex_real t, const imex_real *y, size_t n)
{
    char digits[IMEX_REAL_TEXT_SIZE];
    (void)fputs(imex_real_text(digits, t), stdout);
    for (size_t i = 0; i < n; i++)
        (void)printf(",%s", imex_real_text(digits, y[i]));
    (void)putchar('\n');
}
