/* The generator holds no order conditions, so that the checker stays independent of it. It runs the
 * checker instead. */
#include "emit/verify.h"

#include "emit/locations.h"
#include "support/process.h"
#include "tableau/write.h"

#include <string.h>

static const char *first_string(const json_t *report, const char *key, const char *member)
{
    const json_t *first = json_array_get(json_object_get(report, key), 0);
    return json_string_value(member ? json_object_get(first, member) : first);
}

static bool take_report(tableau *method, long *stage_order, precision reals, const json_t *report,
                        failure *why)
{
    const json_t *near = json_object_get(report, "with_fewer_digits"),
                 *orders = json_is_object(near) ? near : report;
    const json_t *embedded = json_object_get(orders, "embedded_order");
    const char *cause = first_string(report, "limited_by", NULL),
               *repair = first_string(report, "repairs", "text");
    const char *doubt = json_string_value(json_object_get(report, "doubt"));
    const long claimed = method->order;
    method->order = (long)json_integer_value(json_object_get(orders, "order"));
    method->embedded_order = (long)json_integer_value(embedded);
    *stage_order = (long)json_integer_value(json_object_get(orders, "stage_order"));
    if (method->order < FLINT_MAX(claimed, 1))
        return fail_input(why, "its order is %ld, below %ld: %s%s%s", method->order,
                          FLINT_MAX(claimed, 1),
                          doubt   ? doubt
                          : cause ? cause
                                  : "its nodes do not fit",
                          repair ? "; " : "", repair ? repair : "");
    if (orders == near)
        text_format(&method->warnings, "it has order %ld only to about %ld digits\n", method->order,
                    (long)json_integer_value(json_object_get(near, "digits")));
    else if (repair)
        text_format(&method->warnings, "its order is %ld, and an entry is likely mistyped: %s\n",
                    method->order, repair);
    else if (doubt)
        text_format(&method->warnings, "its order is %ld at least; %s\n", method->order, doubt);
    if (json_is_integer(embedded) && method->embedded_order == 0)
        text_add(&method->warnings,
                 "the embedded weights have order 0, so it takes only fixed steps\n");
    const double residual = json_number_value(json_object_get(report, "residual"));
    if (residual > (reals == PRECISION_QUAD ? 1e-31 : 1e-13))
        text_format(&method->warnings,
                    "it meets its order conditions only to %.1g, which limits the accuracy; give "
                    "more digits\n",
                    residual);
    return true;
}

bool method_verify(tableau *method, long *stage_order, precision reals, failure *why)
{
    text table = {0};
    tableau_write_json(&table, method, 0);
    process_result check = process_run(
        (const char *[]){location_of_checker(), "check", "-", "--format", "json", NULL}, &table);
    json_t *report = json_loads(text_string(&check.output), 0, NULL);
    const bool ok = report ? take_report(method, stage_order, reals, report, why)
                           : fail_work(why, "%s could not check it: %s", location_of_checker(),
                                       check.start_error ? strerror(check.start_error)
                                                         : text_string(&check.errors));
    json_decref(report);
    process_result_clear(&check);
    text_clear(&table);
    return ok;
}
