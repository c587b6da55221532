/* Tranquilli, Ricketson, Haut and Hittinger, "Stage-local partitioned two-step Runge-Kutta
 * methods", sections 3 and 5. */
#include "methods/nodes.h"
#include "methods/two_step.h"
#include "support/memory.h"
#include "tableau/read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ORDER = 16, FROM_PAPER = 0, FROM_DESIGN, FROM_PARAMETERS, LARGEST_PARAMETER = 1000 };

static const char *const parameters[] = {"nodes", "theta", "u", "ghost_u", "lambda"};

/* Leaves the defaults if the option is not given. */
static bool read_list(number *values, slong count, request *wanted, const char *key, failure *why)
{
    const char *list = request_value(wanted, key);
    if (list && nodes_count(list) != count)
        return fail_input(why, "%s takes %ld value%s here, with colons between them", key,
                          (long)count, count == 1 ? "" : "s");
    fmpq_t value;
    text exact = {0};
    fmpq_init(value);
    bool ok = true;
    for (slong k = 0; k < count && list && ok; k++) {
        char *word = memory_string(list, strcspn(list, ":"));
        ok = read_small_rational(value, word, key, why) &&
             (fabs(fmpq_get_d(value)) <= LARGEST_PARAMETER ||
              fail_input(why, "%s must lie between -%d and %d", key, LARGEST_PARAMETER,
                         LARGEST_PARAMETER));
        fmpq_poly_set_fmpq(&values[k], value);
        text_add(&exact, k ? ":" : "");
        rational_write(&exact, value);
        list += strlen(word) + 1;
        free(word);
    }
    if (list && ok)
        request_note(wanted, key, exact.bytes);
    text_clear(&exact);
    fmpq_clear(value);
    return ok;
}

/* All weights but the diagonal start from zero, so they come out as small as they can be. */
static bool take_parameters(tableau *method, request *wanted, bool is_local, failure *why)
{
    const slong s = FLINT_MAX(wanted->order, 2);
    two_step_add_blocks(method, s);
    number *nodes = tableau_block(method, "c", 0)->entries,
           *ghost_u = tableau_block(method, "u_ghost", 0)->entries;
    const matrix *a = tableau_block(method, "A", 0);
    for (slong j = 0; j < s; j++) {
        fmpq_poly_set_si(&nodes[j], j + 1);
        fmpq_poly_scalar_div_si(&nodes[j], &nodes[j], s);
    }
    fmpq_poly_one(ghost_u);
    fmpq_poly_set_si(a->entries, is_local);
    fmpq_poly_scalar_div_si(a->entries, a->entries, 2);
    if (!is_local && request_value(wanted, "lambda"))
        return fail_input(why, "lambda is the diagonal of variant=local");
    const bool ok =
        read_list(nodes, s, wanted, "nodes", why) &&
        read_list(tableau_block(method, "theta", 0)->entries, 1, wanted, "theta", why) &&
        read_list(tableau_block(method, "u", 0)->entries, s, wanted, "u", why) &&
        read_list(ghost_u + 1, s - 1, wanted, "ghost_u", why) &&
        read_list(a->entries, 1, wanted, "lambda", why);
    for (slong j = 1; j < s; j++)
        fmpq_poly_set(matrix_entry(a, j, j), a->entries);
    return ok;
}

static bool take_table(tableau *method, const char *table, failure *why)
{
    tableau rounded;
    tableau_init(&rounded);
    const bool ok = tableau_read_text(&rounded, table, "the built-in table", why);
    if (ok)
        two_step_add_blocks(method, tableau_stages(&rounded));
    for (size_t k = 0; k < method->block_count; k++)
        matrix_add(&method->blocks[k]->values, &method->blocks[k]->values,
                   tableau_block(&rounded, method->blocks[k]->label, 0));
    tableau_clear(&rounded);
    return ok;
}

static bool derive(tableau *method, request *wanted, failure *why)
{
    static const char *const variants[] = {"async", "local", NULL}, *const sources[] = {
                                                                        "paper", "designed",
                                                                        "derived", NULL};
    bool has_parameters = false;
    for (size_t k = 0; k < sizeof parameters / sizeof *parameters; k++)
        has_parameters |= request_value(wanted, parameters[k]) != NULL;
    int is_local = 0, source = has_parameters       ? FROM_PARAMETERS
                               : wanted->order == 3 ? FROM_PAPER
                               : wanted->order == 4 ? FROM_DESIGN
                                                    : FROM_PARAMETERS;
    if (!request_choice(&is_local, wanted, "variant", variants, why) ||
        !request_choice(&source, wanted, "table", sources, why))
        return false;
    const char *table = source == FROM_PARAMETERS
                            ? NULL
                            : two_step_table(wanted->order, is_local, source == FROM_DESIGN);
    if (source != FROM_PARAMETERS && (!table || has_parameters))
        return fail_input(why, "table=paper has order 3 and table=designed orders 3 and 4, and "
                               "neither takes parameters");
    method->order = wanted->order;
    if (!(table ? take_table(method, table, why)
                : take_parameters(method, wanted, is_local, why)) ||
        !two_step_is_zero_stable(method, why))
        return false;
    if (!two_step_correct(method, table ? DIAGONAL_MOVES : DIAGONAL_STAYS))
        return fail_input(why,
                          "the conditions have no solution on these nodes; make them distinct");
    nodes_warn_if_outside(method);
    if (!table && wanted->order > 2)
        text_add(
            &method->warnings,
            "this table was not chosen for stability; see imextab stability, and imextab design\n");
    return true;
}

const family tsrk_family = {
    .name = "tsrk",
    .summary = "stage-local partitioned two-step Runge-Kutta",
    .most_order = MOST_ORDER,
    .options = {{"variant", "async, or local for locally implicit"},
                {"table", "paper at order 3, designed at 4 (and 3), otherwise derived from these:"},
                {"nodes", "1/s to 1 for s = order stages, or rationals as 0:1/3:1"},
                {"theta", "0, or above -1 and up to 1"},
                {"u", "zeros, or s rationals"},
                {"ghost_u", "zeros, or s - 1 rationals; the first stage has 1"},
                {"lambda", "1/2, or any rational"}},
    .derive = derive,
};
