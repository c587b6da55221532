/* Failed conditions and repairs, in the words of the table. */
#include "order/order.h"

#include "tableau/entry.h"

static const char *suffix_of(const tableau *method, int colour)
{
    if (tableau_is_pair(method) && method->shape != SHAPE_PREDICTOR_CORRECTOR)
        return tableau_part_suffixes[colour == EXPLICIT_COLOUR ? PART_EXPLICIT : PART_IMPLICIT];
    return colour == EXPLICIT_COLOUR && tableau_find(method, "A_ghost", 0) ? "_ghost" : "";
}

static void describe_row(text *output, const tableau *method, const condition *which)
{
    const long row = (long)which->row, stages = (long)tableau_stages(method);
    const char *suffix = suffix_of(method, which->colour);
    if (which->is_of_sweeps)
        text_add(output, "the last sweep");
    else if (row < stages && method->shape == SHAPE_RUNGE_KUTTA)
        text_format(output, "row %ld of A%s", row + 1, suffix);
    else if (row < stages && method->shape == SHAPE_TWO_STEP)
        text_format(output, "row %ld of u%s, A%s and B%s", row + 1, suffix, suffix, suffix);
    else if (row < stages)
        text_format(output, "stage %ld", row + 1);
    else if (method->shape == SHAPE_PARALLEL_GLM ||
             (method->shape == SHAPE_GENERAL_LINEAR && which->order == 0))
        text_format(output, "row %ld of V and B%s", row - stages + 1, suffix);
    else if (method->shape == SHAPE_TWO_STEP || method->shape == SHAPE_GENERAL_LINEAR)
        text_add(output, "the step");
    else
        text_format(output, "%s%s", row > stages ? "bhat" : "b", suffix);
}

static void describe_tree(text *output, const tableau *method, const condition *which)
{
    const char *marks = which->kind.colours == 1          ? NULL
                        : method->shape == SHAPE_TWO_STEP ? "GV"
                                                          : "EI";
    forest trees = {.kind = which->kind};
    while (trees.order < which->order)
        forest_grow(&trees);
    if (method->shape == SHAPE_RUNGE_KUTTA) {
        fmpq_t exact;
        fmpq_init(exact);
        fmpq_one(exact);
        fmpq_div_fmpz(exact, exact, &trees.trees[which->tree].density);
        forest_write_sum(output, &trees, which->tree,
                         which->row > tableau_stages(method) ? "bhat" : "b", marks);
        text_add(output, " misses ");
        rational_write(output, exact);
        fmpq_clear(exact);
    } else {
        describe_row(output, method, which);
        text_add(output, " misses the tree ");
        forest_write_brackets(output, &trees, which->tree, marks);
    }
    forest_clear(&trees);
}

void miss_describe(text *output, const tableau *method, const miss *failed)
{
    const condition *which = &failed->which;
    if (which->tree != NO_TREE) {
        describe_tree(output, method, which);
    } else {
        describe_row(output, method, which);
        if (which->order == 1 && which->row < tableau_stages(method))
            text_add(output, " misses its c");
        else if (which->order < 2)
            text_add(output, which->order ? " misses y = t" : " misses y = 1");
        else if (failed->size > 0)
            text_format(output, " misses y = t^%ld/%ld", which->order, which->order);
        else
            text_format(output, " misses a polynomial y of degree %ld", which->order);
    }
    if (failed->size > 0)
        text_format(output, " by %.2g", failed->size);
    if (failed->size > 0 && failed->tolerance > 0)
        text_format(output, " (tolerance %.1g)", failed->tolerance);
}

void repair_describe(text *output, const tableau *method, const repair *change)
{
    const block *each = change->block;
    text_add(output, each->label);
    if (each->dimensions == 2)
        text_format(output, "(%ld,%ld)", (long)(change->index / each->values.columns + 1),
                    (long)(change->index % each->values.columns + 1));
    else if (each->dimensions == 1)
        text_format(output, "(%ld)", (long)change->index + 1);
    text_add(output, " is ");
    entry_write(output, method, each, change->index, 0);
    text_format(output, "; with %s the %s is %ld", text_string(&change->value),
                method->shape == SHAPE_PREDICTOR_CORRECTOR ? "rule's order" : "order",
                change->order);
}
