#include "run/csv.h"

#include <float.h>
#include <stdlib.h>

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

static void write_real(double value)
{
    char digits[32];
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        (void)snprintf(digits, sizeof digits, "%.*g", count, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    (void)fputs(digits, stdout);
}

void csv_write_row(double t, const double *y, size_t n)
{
    write_real(t);
    for (size_t i = 0; i < n; i++) {
        (void)putchar(',');
        write_real(y[i]);
    }
    (void)putchar('\n');
}
