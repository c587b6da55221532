#include "emit/inline_shape.h"

#include "emit/series.h"
#include "model/elimination.h"
#include "support/memory.h"

#include <stdlib.h>

/* Beyond these, compiling takes more seconds than most runs would save. */
enum { MOST_OPERATIONS = 8000, MOST_UPDATES = 600 };

/* f_E + f_I, for each state in turn. Newton converges faster with the Jacobian of both. */
static assignments sum_of_parts(model *of)
{
    assignments whole = {memory_zeroed((size_t)of->size, sizeof(assignment)), (size_t)of->size};
    const assignments *parts[] = {&of->explicit_part, &of->implicit_part};
    for (int i = 0; i < of->state_count; i++)
        whole.items[i] = (assignment){ROOT_SCOPE, graph_load(&of->graph, i, NULL, 0),
                                      graph_integer(&of->graph, 0)};
    for (int part = 0; part < 2; part++)
        for (size_t k = 0; k < parts[part]->count; k++) {
            const assignment *term = &parts[part]->items[k];
            assignment *sum = &whole.items[of->graph.nodes[term->target].which];
            sum->value = graph_add(&of->graph, sum->value, term->value);
            sum->scope = term->scope == ROOT_SCOPE ? sum->scope : term->scope;
        }
    return whole;
}

/* Doolittle's order: each entry is finished at once, while it is in a register. */
static void write_factor_entry(text *output, const elimination *plan, int i, int j)
{
    const int place = plan->place[i][j];
    if (j == i)
        text_format(output, "    a[%d].re += 1;\n    entry = a[%d];\n", place, place);
    for (int k = 0; k < i && k < j; k++)
        if (plan->place[i][k] != NO_ENTRY && plan->place[k][j] != NO_ENTRY)
            text_format(output, "    imex_pairs_reduce(a + %d, a + %d, a + %d);\n", place,
                        plan->place[i][k], plan->place[k][j]);
    if (j < i)
        text_format(output, "    imex_pairs_scale(a + %d, a + %d);\n", place, plan->place[j][j]);
    if (j == i)
        text_format(output, "    imex_pairs_invert(a + %d, entry, check);\n", place);
}

static void write_factorisation(text *output, const elimination *plan)
{
    for (int i = 0; i < plan->size; i++)
        for (int j = 0; j < plan->size; j++)
            if (plan->place[i][j] != NO_ENTRY)
                write_factor_entry(output, plan, i, j);
}

static void write_reduction(text *output, const elimination *plan, int i, int j)
{
    if (plan->place[i][j] != NO_ENTRY)
        text_format(output, "    imex_pairs_reduce(x + %d, a + %d, x + %d);\n", plan->state[i],
                    plan->place[i][j], plan->state[j]);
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
                    plan->place[i][i]);
    }
}

static bool define_pieces(definitions *self, marks *bodies, model *of, const assignments *whole,
                          const assignments *entries, int depth)
{
    elimination plan;
    elimination_plan(&plan, of, entries);
    define_count(self, "JACOBIAN_ENTRIES", (long)entries->count);
    define_count(self, "FACTOR_ENTRIES", plan.places);
    write_factorisation(marks_add(bodies, "inline_factorisation"), &plan);
    write_substitution(marks_add(bodies, "inline_substitution"), &plan);
    const long operations = write_series(marks_add(bodies, "inline_series"), of, whole, depth) +
                            write_series(marks_add(bodies, "inline_jacobian"), of, entries, 1);
    return plan.updates <= MOST_UPDATES && operations <= MOST_OPERATIONS;
}

bool define_inline_model(definitions *self, marks *bodies, model *of, int depth)
{
    if (!sparsity_is_small_and_scalar(of))
        return false;
    assignments whole = sum_of_parts(of), entries = {0};
    const bool fits = sparsity_differentiate(&entries, of, &whole) && entries.count > 0 &&
                      define_pieces(self, bodies, of, &whole, &entries, depth);
    free(whole.items);
    free(entries.items);
    return fits;
}
