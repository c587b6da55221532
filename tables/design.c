#include "commands.h"

#include "design/search.h"
#include "methods/methods.h"
#include "support/files.h"
#include "support/words.h"
#include "tableau/write.h"

#include <limits.h>

static void report(long evaluations, double merit)
{
    (void)fprintf(stderr, "imextab: %ld evaluations, best merit %.4f\n", evaluations, merit);
}

static void report_shares(const tableau *method)
{
    two_parts table;
    double total = 0;
    two_parts_from(&table, method);
    (void)fputs("imextab: stable share:", stderr);
    for (int k = 0; k < KAPPAS; k++) {
        const double share = two_parts_stable_share(&table, two_parts_kappas[k]);
        (void)fprintf(stderr, " %.3f at kappa = %g,", share, two_parts_kappas[k]);
        total += share;
    }
    (void)fprintf(stderr, " mean %.3f\n", total / KAPPAS);
}

static bool design(text *output, tableau *method, const arguments *given, failure *why)
{
    search_request asked = {.report = report};
    if (method->shape != SHAPE_TWO_STEP || method->order < 2 || method->order > MOST_DESIGN_ORDER)
        return fail_input(
            why,
            "design starts from a tsrk method of order 2 to %d, as in 'design tsrk4:variant=local'",
            MOST_DESIGN_ORDER);
    if (!words_read_count(&asked.seed, arguments_value(given, "--seed", "1"), 0, INT_MAX, "--seed",
                          why) ||
        !words_read_count(&asked.evaluations, arguments_value(given, "--evaluations", "20000"), 1,
                          INT_MAX, "--evaluations", why) ||
        !design_search(method, &asked, why))
        return false;
    text_format(&method->name, ", designed with seed %ld and %ld evaluations", asked.seed,
                asked.evaluations);
    tableau_write_text(output, method, 0);
    report_shares(method);
    return true;
}

static bool run(text *output, const arguments *given, failure *why)
{
    const char *path = arguments_value(given, "-o", NULL);
    tableau method;
    tableau_init(&method);
    bool ok = method_derive(&method, given->operand, why) && design(output, &method, given, why);
    if (ok && path && (ok = files_replace(&(file_update){path, output}, 1, why)))
        text_clear(output); /* but if the file cannot be written, the work is not lost */
    tableau_clear(&method);
    return ok;
}

static const flag flags[] = {
    {"--seed", "N", "default: 1", false},
    {"--evaluations", "N", "about a thousand a second; default: 20000", false},
    {"-o", "FILE", "default: standard output", false},
    {0},
};

const command design_command = {
    .name = "design",
    .operand = "METHOD",
    .example = "tsrk4:variant=local",
    .help = "Search from a tsrk method for a more stable one, and write its table.",
    .flags = flags,
    .run = run,
};
