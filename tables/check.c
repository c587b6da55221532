#include "commands.h"

#include "control.h"
#include "methods/methods.h"
#include "order/order.h"
#include "support/words.h"
#include "tableau/entry.h"
#include "tableau/write.h"

#include <limits.h>
#include <math.h>

static bool is_exact(const verdict *result) { return result->residual == 0; }

/* Stages that miss a higher degree are no fault, and an embedded rule is meant to have a low order.
 */
static void list_misses(json_t *lines, const tableau *method, const verdict *result)
{
    for (int rows = 0; rows < GROUPS; rows++) {
        const finding *own = &result->found.of[rows];
        for (int k = 0; k < own->miss_count && (rows == OF_STEP || own->possible < 1); k++) {
            text line = {0};
            miss_describe(&line, method, &own->misses[k]);
            json_array_append_new(lines, json_string(line.bytes));
            text_clear(&line);
        }
    }
    if (method->shape == SHAPE_PREDICTOR_CORRECTOR && result->order < result->found.quadrature)
        json_array_insert_new(
            lines, 0,
            json_sprintf("%ld sweep%s of variant %s after a predictor of order %ld", method->sweeps,
                         method->sweeps == 1 ? "" : "s", sweep_variant_names[method->variant],
                         (long)tableau_derivatives(method)));
}

static void write_evidence(text *output, const tableau *method, const verdict *result)
{
    const findings *found = &result->found;
    if (found->tree_order > 0)
        text_format(output, "all %ld trees up to order %ld", found->tree_count, found->tree_order);
    if (found->tree_order >= result->order && found->tree_order > 0)
        return;
    text_add(output, found->tree_order > 0 ? ", then " : "");
    text_add(output, method->shape == SHAPE_PREDICTOR_CORRECTOR
                         ? "the rule's order and the gain of each sweep"
                         : "stage order and quadrature");
}

static void write_doubt(text *output, const verdict *result)
{
    const finding *step = &result->found.of[OF_STEP];
    if (step->doubted <= step->possible)
        text_format(output, "the digits are too few to decide order %ld", result->order + 1);
    else
        text_format(output, "order %ld has too many trees to decide", result->order + 1);
    if (step->possible < UNBOUNDED)
        text_format(output, "; it is at most %ld", step->possible);
}

static json_t *count_or_null(long count)
{
    return count >= 0 && count < UNBOUNDED ? json_integer(count) : json_null();
}

static json_t *list_repairs(const tableau *method, const verdict *result)
{
    json_t *all = json_array();
    for (const repair *each = result->repairs.found;
         each < result->repairs.found + result->repairs.count; each++) {
        text line = {0};
        const slong columns = each->block->values.columns;
        repair_describe(&line, method, each);
        json_array_append_new(
            all, json_pack("{s:s, s:i, s:i, s:s, s:i, s:o}", "block", each->block->label, "row",
                           (int)(each->index / columns + 1), "column",
                           (int)(each->index % columns + 1), "value", text_string(&each->value),
                           "order", (int)each->order, "text", json_take_string(&line)));
    }
    return all;
}

/* The text form is written from this too. */
static json_t *gather(const tableau *method, const verdict *result)
{
    const finding *step = &result->found.of[OF_STEP];
    const bool is_decided = step->sure >= step->possible;
    text words = {0};
    json_t *report = json_pack("{s:s, s:i, s:i, s:o}", "method", text_string(&method->name),
                               "order", (int)result->order, "stage_order", (int)result->stage_order,
                               "embedded_order", count_or_null(result->embedded_order));
    if (tableau_derivatives(method) > 0)
        json_object_set_new(report, "quadrature_order", json_integer(result->found.quadrature));
    for (int colour = 0; colour < COLOURS && result->part_orders[colour] >= 0; colour++)
        json_object_set_new(report, colour ? "implicit_order" : "explicit_order",
                            json_integer(result->part_orders[colour]));
    json_object_set_new(report, "error_norm", json_real_or_null(result->error_norm));
    json_object_set_new(report, "largest_coefficient",
                        json_real_or_null(result->largest_coefficient));
    json_object_set_new(report, "exact", json_boolean(is_exact(result)));
    json_object_set_new(report, "residual", json_real(result->residual));
    json_object_set_new(report, "tolerance", json_real(is_exact(result) ? 0 : result->tolerance));
    reading_describe(&words, &result->reading);
    json_object_set_new(report, "tolerance_from",
                        is_exact(result) ? json_null() : json_string(words.bytes));
    text_clear(&words);
    write_evidence(&words, method, result);
    json_object_set_new(report, "shown_by", json_take_string(&words));
    json_object_set_new(report, "decided", json_boolean(is_decided));
    write_doubt(&words, result);
    json_object_set_new(report, "doubt", is_decided ? json_null() : json_string(words.bytes));
    text_clear(&words);
    json_object_set_new(report, "limited_by", json_array());
    list_misses(json_object_get(report, "limited_by"), method, result);
    json_object_set_new(report, "repairs", list_repairs(method, result));
    json_object_set_new(
        report, "with_fewer_digits",
        !result->near_order
            ? json_null()
            : json_pack("{s:i, s:i, s:i, s:o}", "digits", result->near_reading.digits, "order",
                        (int)result->near_order, "stage_order",
                        (int)FLINT_MIN(result->near_stage_order, result->near_order),
                        "embedded_order", count_or_null(result->near_embedded_order)));
    return report;
}

static const char *string_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static void write_text(text *output, const json_t *report, const verdict *result)
{
    static const char *const counts[][2] = {{"stage_order", "stage order"},
                                            {"embedded_order", "embedded order"},
                                            {"quadrature_order", "quadrature order"},
                                            {"explicit_order", "explicit part alone"},
                                            {"implicit_order", "implicit part alone"}};
    const char *doubt = string_at(report, "doubt");
    text_format(output, "method: %s\norder: %ld%s%s\n", string_at(report, "method"), result->order,
                doubt ? " at least; " : "", doubt ? doubt : "");
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++)
        if (json_is_integer(json_object_get(report, counts[k][0])))
            text_format(output, "%s: %ld\n", counts[k][1],
                        (long)json_integer_value(json_object_get(report, counts[k][0])));
    if (isfinite(result->error_norm))
        text_format(output, "leading error norm: %.4g\n", result->error_norm);
    text_format(output, "largest coefficient: %.4g\n", result->largest_coefficient);
    if (is_exact(result))
        text_add(output, "residual: 0 (exact)\n");
    else
        text_format(output, "residual: %.2g\ntolerance: up to %.2g, from %s\n", result->residual,
                    result->tolerance, string_at(report, "tolerance_from"));
    text_format(output, "shown by: %s\n", string_at(report, "shown_by"));
    size_t k = 0;
    const json_t *each = NULL;
    json_array_foreach (json_object_get(report, "limited_by"), k, each)
        text_format(output, "%s %s\n", k ? "           " : "limited by:", json_string_value(each));
    json_array_foreach (json_object_get(report, "repairs"), k, each)
        text_format(output, "%s %s\n",
                    k ? "             or:" : "likely mistyped:", string_at(each, "text"));
    if (result->near_order)
        text_format(output, "near miss: if only %d digits are right, the order is %ld\n",
                    result->near_reading.digits, result->near_order);
    control_write_text(output, report);
}

static bool read_request(order_request *asked, const arguments *given, failure *why)
{
    const char *word = arguments_value(given, "--tol", NULL);
    fmpq_t tolerance;
    fmpq_init(tolerance);
    const bool ok = !word || (rational_read(tolerance, word) && fmpq_sgn(tolerance) >= 0 &&
                              fmpq_cmp_si(tolerance, 1) < 0);
    *asked = (order_request){.has_tolerance = word != NULL, .tolerance = rational_round(tolerance)};
    fmpq_clear(tolerance);
    return ok ? words_read_count(&asked->wanted, arguments_value(given, "--order", "0"), 0, INT_MAX,
                                 "--order", why)
              : fail_input(why,
                           "--tol must be a number from 0 to below 1, such as 1e-12, not '%.40s'",
                           word);
}

static bool report(text *output, tableau *method, const order_request *asked, bool json,
                   failure *why)
{
    verdict result;
    bool ok = order_check(&result, method, asked, why);
    json_t *all = ok ? gather(method, &result) : NULL;
    ok = ok && control_gather(all, method, &result, why);
    if (ok && result.order < asked->wanted) {
        const char *cause =
            json_string_value(json_array_get(json_object_get(all, "limited_by"), 0));
        if (asked->wanted <= result.found.of[OF_STEP].possible)
            ok = fail_work(why, "%.100s: %s", text_string(&method->short_name),
                           string_at(all, "doubt"));
        else
            ok = fail_work(why, "%.100s has order %ld, below %ld; limited by %s",
                           text_string(&method->short_name), result.order, asked->wanted,
                           cause ? cause : "its nodes");
    }
    if (all && json)
        write_json_object(output, json_incref(all));
    else if (all)
        write_text(output, all, &result);
    json_decref(all);
    verdict_clear(&result);
    return ok;
}

static bool run(text *output, const arguments *given, failure *why)
{
    tableau method;
    order_request asked;
    bool json = false;
    tableau_init(&method);
    bool ok = wants_json(&json, given, why) && read_request(&asked, given, why) &&
              method_load(&method, given->operand, why);
    if (ok && method.file.length && !arguments_value(given, "--order", NULL))
        asked.wanted = method.order;
    ok = ok && report(output, &method, &asked, json, why);
    tableau_clear(&method);
    return ok;
}

static const flag flags[] = {
    {"--order", "P", "exit with status 1 if the order is below P", false},
    {"--tol", "X", "the largest residual that passes; default: from the digits", false},
    {"--format", "text|json", "default: text", false},
    {0},
};

const command check_command = {
    .name = "check",
    .operand = "METHOD|FILE",
    .example = "hbpc6",
    .help = "Evaluate the order conditions, and look for a mistyped entry.",
    .flags = flags,
    .run = run,
};
