/* The part of `check` that is about step control. */
#include "control.h"

#include "order/step_control.h"

/* The order that `emit` gives the table's kernel. */
static long kernel_order(const tableau *method, const verdict *result)
{
    const long order = result->near_order ? result->near_order : result->order;
    const long stage_order = result->near_order ? result->near_stage_order : result->stage_order;
    return method->shape == SHAPE_TWO_STEP ? FLINT_MIN(order, stage_order + 1) : order;
}

static json_t *describe(const tableau *method, bool *holds)
{
    const char *obstacle = history_obstacle(method);
    if (obstacle)
        return json_pack("{s:b, s:s, s:n, s:n, s:n, s:n}", "available", false, "reason", obstacle,
                         "change_order", "keeps_order", "estimate_order", "estimate_may_vanish");
    control_numbers numbers;
    control_numbers_init(&numbers, method);
    const control_verdict found = control_check(method, &numbers);
    control_numbers_clear(&numbers);
    *holds = control_holds(&found);
    return json_pack("{s:b, s:n, s:i, s:b, s:i, s:b}", "available", true, "reason", "change_order",
                     (int)FLINT_MIN(found.change_order, method->order), "keeps_order",
                     found.change_order >= method->order, "estimate_order",
                     (int)found.estimate_order, "estimate_may_vanish", found.may_be_blind);
}

bool control_gather(json_t *report, tableau *method, const verdict *result, failure *why)
{
    bool holds = true;
    const bool has_memory = method->shape == SHAPE_PARALLEL_GLM || method->shape == SHAPE_TWO_STEP;
    method->order = kernel_order(method, result);
    if (method->shape == SHAPE_PARALLEL_GLM)
        matrix_make_rational(tableau_block(method, "c", 0), &method->field);
    json_object_set_new(report, "step_control",
                        has_memory ? describe(method, &holds) : json_null());
    return holds || fail_work(why,
                              "%.100s: its change of step or its estimate lacks the order that its "
                              "kernel assumes; use fixed steps",
                              text_string(&method->short_name));
}

void control_write_text(text *output, const json_t *report)
{
    const json_t *control = json_object_get(report, "step_control");
    const char *reason = json_string_value(json_object_get(control, "reason"));
    if (reason)
        text_format(output, "step control: none, as %s\n", reason);
    if (!json_is_true(json_object_get(control, "available")))
        return;
    text_format(output, "step control: a change of step keeps %sorder %ld for every ratio\n",
                json_is_true(json_object_get(control, "keeps_order")) ? "" : "only ",
                (long)json_integer_value(json_object_get(control, "change_order")));
    text_format(output, "              the estimate has order %ld%s\n",
                (long)json_integer_value(json_object_get(control, "estimate_order")),
                json_is_true(json_object_get(control, "estimate_may_vanish"))
                    ? ", but its leading term may vanish at some ratio"
                    : " for every ratio");
}
