#include "commands.h"

#include "methods/methods.h"
#include "order/order.h"
#include "support/words.h"
#include "tableau/write.h"

#include <limits.h>

static void write_json(text *output, const tableau *method, const verdict *found)
{
    json_t *report =
        json_pack("{s:s, s:i, s:i, s:n, s:b, s:f}", "method", text_string(&method->name), "order",
                  (int)found->order, "stage_order", (int)found->stage_order, "embedded_order",
                  "exact", found->residual == 0, "residual", found->residual);
    if (found->embedded_order >= 0)
        json_object_set_new(report, "embedded_order", json_integer(found->embedded_order));
    if (found->quadrature_order)
        json_object_set_new(report, "quadrature_order", json_integer(found->quadrature_order));
    if (found->has_nilpotency)
        json_object_set_new(report, "nilpotent_at_infinity", json_boolean(found->nilpotent));
    write_json_object(output, report);
}

static void write_text(text *output, const tableau *method, const verdict *found)
{
    text_format(output, "method: %s\norder: %ld\nstage order: %ld\n", text_string(&method->name),
                found->order, found->stage_order);
    if (found->embedded_order >= 0)
        text_format(output, "embedded order: %ld\n", found->embedded_order);
    if (found->quadrature_order)
        text_format(output, "quadrature order: %ld\n", found->quadrature_order);
    if (found->has_nilpotency)
        text_format(output, "nilpotent at infinity: %s\n", found->nilpotent ? "yes" : "no");
    if (found->residual == 0)
        text_add(output, "residual: 0 (exact)\n");
    else
        text_format(output, "residual: %.2g\n", found->residual);
    text_format(output, "limited by: %s\n", text_string(&found->limit));
}

static bool read_tolerance(fmpq_t tolerance, const arguments *given, failure *why)
{
    const char *word = arguments_value(given, "--tol", "0");
    if (rational_read(tolerance, word) && fmpq_sgn(tolerance) >= 0 && fmpq_cmp_si(tolerance, 1) < 0)
        return true;
    return fail_input(why, "--tol must be a number from 0 to below 1, such as 1e-12, not '%.40s'",
                      word);
}

static bool report(text *output, const tableau *method, const fmpq_t tolerance, long wanted,
                   bool json, failure *why)
{
    verdict found = {0};
    order_check(&found, method, tolerance);
    (json ? write_json : write_text)(output, method, &found);
    const bool ok =
        found.order >= wanted ||
        fail_work(why, "%s has order %ld, below %ld; limited by %s",
                  text_string(&method->short_name), found.order, wanted, text_string(&found.limit));
    verdict_clear(&found);
    return ok;
}

static bool run(text *output, const arguments *given, failure *why)
{
    tableau method;
    fmpq_t tolerance;
    long wanted = 0;
    bool json = false;
    tableau_init(&method);
    fmpq_init(tolerance);
    const bool ok = wants_json(&json, given, why) && read_tolerance(tolerance, given, why) &&
                    words_read_count(&wanted, arguments_value(given, "--order", "0"), 0, INT_MAX,
                                     "--order", why) &&
                    method_derive(&method, given->operand, why) &&
                    report(output, &method, tolerance, wanted, json, why);
    fmpq_clear(tolerance);
    tableau_clear(&method);
    return ok;
}

static const flag flags[] = {
    {"--order", "P", "exit with status 1 if the order is below P", false},
    {"--tol", "X", "the largest residual that passes; default: 0", false},
    {"--format", "text|json", "default: text", false},
    {0},
};

const command check_command = {
    .name = "check",
    .operand = "METHOD",
    .example = "hbpc6",
    .help = "Evaluate the order conditions exactly and report the order.",
    .flags = flags,
    .run = run,
};
