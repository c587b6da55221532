#include "emit/inline_shape.h"

#include "emit/series.h"

/* Doolittle's order: each entry is finished at once, while it is in a register. */
static void write_factor_entry(text *output, const elimination *plan, int i, int j)
{
    const int place = elimination_place(plan, i, j);
    if (j == i)
        text_format(output, "    a[%d].re += 1;\n    entry = a[%d];\n", place, place);
    for (int k = 0; k < i && k < j; k++)
        if (elimination_place(plan, i, k) != NO_ENTRY && elimination_place(plan, k, j) != NO_ENTRY)
            text_format(output, "    imex_pairs_reduce(a + %d, a + %d, a + %d);\n", place,
                        elimination_place(plan, i, k), elimination_place(plan, k, j));
    if (j < i)
        text_format(output, "    imex_pairs_scale(a + %d, a + %d);\n", place,
                    elimination_place(plan, j, j));
    if (j == i)
        text_format(output, "    imex_pairs_invert(a + %d, entry, check);\n", place);
}

static void write_factorisation(text *output, const elimination *plan)
{
    for (int i = 0; i < plan->size; i++)
        for (int j = 0; j < plan->size; j++)
            if (elimination_place(plan, i, j) != NO_ENTRY)
                write_factor_entry(output, plan, i, j);
}

static void write_reduction(text *output, const elimination *plan, int i, int j)
{
    if (elimination_place(plan, i, j) != NO_ENTRY)
        text_format(output, "    imex_pairs_reduce(x + %d, a + %d, x + %d);\n", plan->state[i],
                    elimination_place(plan, i, j), plan->state[j]);
}

static void write_substitution(text *output, const elimination *plan)
{
    for (int i = 0; i < plan->size; i++)
        for (int j = 0; j < i; j++)
            write_reduction(output, plan, i, j);
    for (int i = plan->size; i-- > 0;) {
        for (int j = plan->size - 1; j > i; j--)
            write_reduction(output, plan, i, j);
        text_format(output, "    imex_pairs_scale(x + %d, a + %d);\n", plan->state[i],
                    elimination_place(plan, i, i));
    }
}

void define_inline_model(definitions *self, marks *bodies, const inline_plan *plan)
{
    define_count(self, "JACOBIAN_ENTRIES", (long)plan->jacobian.needed.output_count);
    define_count(self, "FACTOR_ENTRIES", plan->factors.places);
    write_factorisation(marks_add(bodies, "inline_factorisation"), &plan->factors);
    write_substitution(marks_add(bodies, "inline_substitution"), &plan->factors);
    write_series(marks_add(bodies, "inline_series"), &plan->series);
    write_series(marks_add(bodies, "inline_jacobian"), &plan->jacobian);
}
