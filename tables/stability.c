#include "commands.h"

#include "methods/legendre.h"
#include "methods/methods.h"
#include "stability/regions.h"
#include "support/svg.h"
#include "tableau/entry.h"
#include "tableau/write.h"

#include <math.h>
#include <string.h>

static json_t *answer_or_null(answer given)
{
    return given == ANSWER_UNKNOWN ? json_null() : json_boolean(given == ANSWER_YES);
}

/* Rounded entries would give long fractions that mean nothing beyond their digits. */
static void write_coefficient(text *output, const number *x, const tableau *method,
                              const reading *how)
{
    const slong digits = how->digits ? how->digits : how->fraction_bits * 3 / 5;
    if (how->kind == READ_EXACTLY || number_bits(x) < 8)
        entry_write_exact(output, method, x);
    else
        number_write_decimal(output, x, &method->field, digits);
}

static json_t *list_coefficients(const polynomial *p, int sign, const tableau *method,
                                 const stability *found)
{
    json_t *all = json_array();
    fmpq_poly_t x;
    fmpq_poly_init(x);
    for (slong k = 0; k < FLINT_MAX(p->columns, 1); k++) {
        text entry = {0};
        if (p->columns)
            fmpq_poly_scalar_mul_si(x, &p->entries[k], sign);
        write_coefficient(&entry, x, method, &found->reading);
        json_array_append_new(all, json_take_string(&entry));
    }
    fmpq_poly_clear(x);
    return all;
}

static void add_polynomial(json_t *report, const tableau *method, const stability *found)
{
    const characteristic *p = &found->polynomial;
    if (found->reading.kind == READ_EXACTLY && entry_generator_name(method)) {
        text root = {0}, minimal = {0};
        entry_write_generator(&root, &minimal, method);
        json_object_set_new(report, "generator",
                            json_sprintf("%s = %s", entry_generator_name(method), root.bytes));
        text_clear(&root);
        text_clear(&minimal);
    }
    if (p->degree == 1) {
        json_object_set_new(report, "numerator", list_coefficients(&p->of_w[0], -1, method, found));
        json_object_set_new(report, "denominator",
                            list_coefficients(&p->of_w[1], 1, method, found));
        return;
    }
    json_t *rows = json_array();
    for (slong k = 0; k <= p->degree; k++)
        json_array_append_new(rows, list_coefficients(&p->of_w[k], 1, method, found));
    json_object_set_new(report, "polynomial", rows);
}

static json_t *gather(const tableau *method, const stability *found, const regions *measured)
{
    const angle *sector = &found->sector;
    json_t *report =
        json_pack("{s:s, s:o, s:o, s:f, s:o, s:b, s:f, s:o}", "method", text_string(&method->name),
                  "a_stable", answer_or_null(found->a_stable), "l_stable",
                  answer_or_null(found->l_stable), "alpha", sector->degrees, "alpha_proved",
                  json_real_or_null(sector->proved), "vanishes_at_infinity",
                  found->vanishes_at_infinity, "allowance", found->allowance, "unstable_at",
                  sector->has_witness ? json_pack("[f, f]", sector->witness[0], sector->witness[1])
                                      : json_null());
    json_object_set_new(report, "real_extent", json_real_or_null(measured->real_extent));
    json_t *sectors = json_array();
    for (const constrained *each = measured->sectors; each < measured->sectors + measured->count;
         each++)
        json_array_append_new(sectors, json_pack("{s:f, s:f, s:o}", "alpha", each->degrees, "area",
                                                 each->area, "real_extent",
                                                 json_real_or_null(each->real_extent)));
    json_object_set_new(report, "constrained_regions", sectors);
    json_t *shares = json_array();
    for (int k = 0; k < KAPPAS && measured->has_shares; k++)
        json_array_append_new(shares, json_pack("{s:f, s:f}", "kappa", two_parts_kappas[k], "share",
                                                measured->shares[k]));
    json_object_set_new(report, "stable_shares", shares);
    add_polynomial(report, method, found);
    return report;
}

static void write_in_z(text *output, const char *name, const json_t *coefficients)
{
    bool is_first = true;
    text_format(output, "  %s:", name);
    for (size_t k = 0; k < json_array_size(coefficients); k++) {
        const char *entry = json_string_value(json_array_get(coefficients, k));
        const bool is_sum = strpbrk(entry, "lsp") && strpbrk(entry + 1, "+-"),
                   is_negative = !is_sum && *entry == '-';
        if (strcmp(entry, "0") == 0 && json_array_size(coefficients) > 1)
            continue;
        text_add(output, is_first ? is_negative ? " -" : " " : is_negative ? " - " : " + ");
        if (k == 0 || strcmp(entry + is_negative, "1") != 0)
            text_format(output, is_sum ? "(%s)%s" : "%s%s", entry + is_negative, k ? " " : "");
        if (k > 0)
            text_format(output, k > 1 ? "z^%zu" : "z", k);
        is_first = false;
    }
    text_add(output, "\n");
}

static void write_polynomial(text *output, const json_t *report)
{
    const json_t *rows = json_object_get(report, "polynomial");
    text_add(output, rows ? "stability polynomial, by powers of the eigenvalue w:\n"
                          : "stability function:\n");
    for (size_t k = json_array_size(rows); k-- > 0;) {
        char name[32];
        (void)snprintf(name, sizeof name, "w^%zu", k);
        write_in_z(output, name, json_array_get(rows, k));
    }
    if (!rows) {
        write_in_z(output, "numerator", json_object_get(report, "numerator"));
        write_in_z(output, "denominator", json_object_get(report, "denominator"));
    }
    if (json_object_get(report, "generator"))
        text_format(output, "  where %s\n",
                    json_string_value(json_object_get(report, "generator")));
}

static void write_angle(text *output, const angle *sector)
{
    const int places = sector->degrees > 0 && sector->degrees < 90
                           ? (int)fmin(14, fmax(4, 2 - log10(90 - sector->degrees)))
                           : 0;
    text_format(output, "alpha: %.*f degrees", places, sector->degrees);
    if (isnan(sector->proved))
        text_add(output, " at most, from a search; a proof is out of reach");
    else if (sector->proved < sector->degrees)
        text_format(output, " at most, and proved to be at least %.4f",
                    floor(1e4 * sector->proved) / 1e4);
    text_add(output, "\n");
    if (sector->has_witness && sector->degrees > 0)
        text_format(output, "set by: z = %.6g + %.6gi\n", sector->witness[0], sector->witness[1]);
}

static void write_text(text *output, const json_t *report, const tableau *method,
                       const stability *found, const regions *measured)
{
    static const char *const answers[] = {"no", "yes", "not decided"};
    text_format(output, "method: %s\n%sA-stable: %s\nL-stable: %s\n", text_string(&method->name),
                method_is_imex(method) ? "part: implicit\n" : "", answers[found->a_stable],
                answers[found->l_stable]);
    write_angle(output, &found->sector);
    if (found->reading.kind != READ_EXACTLY) {
        text_format(output, "allowance: a spectral radius of 1 + %.1g, for ", found->allowance);
        reading_describe(output, &found->reading);
        text_add(output, "\n");
    }
    if (isfinite(measured->real_extent))
        text_format(output, "%sstable on: [-%.4g, 0]\n",
                    method_is_imex(method) ? "explicit part " : "", measured->real_extent);
    for (const constrained *each = measured->sectors; each < measured->sectors + measured->count;
         each++)
        text_format(output, "S_%.0f: area %.2g, holds [-%.3g, 0]\n", each->degrees, each->area,
                    each->real_extent);
    double total = 0;
    for (int k = 0; k < KAPPAS && measured->has_shares; total += measured->shares[k++])
        text_format(output, "stable share at kappa = %g: %.3f\n", two_parts_kappas[k],
                    measured->shares[k]);
    if (measured->has_shares)
        text_format(output, "mean stable share: %.3f\n", total / KAPPAS);
    write_polynomial(output, report);
}

static bool run(text *output, const arguments *given, failure *why)
{
    const char *plot = arguments_value(given, "--plot", NULL);
    tableau method;
    stability found = {0};
    bool json = false;
    tableau_init(&method);
    bool ok = svg_check_path(plot, why) && wants_json(&json, given, why) &&
              method_load(&method, given->operand, why);
    if (ok && method.is_legendre && method.blocks[0]->spellings)
        legendre_make_rational_twin(&method);
    ok = ok && stability_analyse(&found, &method, why);
    if (ok) {
        regions measured;
        figure drawing = {.title = text_string(&method.name)};
        regions_measure(&measured, plot ? &drawing : NULL, &method, &found);
        json_t *report = gather(&method, &found, &measured);
        if (json)
            write_json_object(output, json_incref(report));
        else
            write_text(output, report, &method, &found, &measured);
        json_decref(report);
        ok = !plot || figure_save(&drawing, plot, why);
        figure_clear(&drawing);
    }
    stability_clear(&found);
    tableau_clear(&method);
    return ok;
}

static const flag flags[] = {
    {"--plot", "FILE.svg", "also draw the regions", false},
    {"--format", "text|json", "default: text", false},
    {0},
};

const command stability_command = {
    .name = "stability",
    .operand = "METHOD|FILE",
    .example = "dimsim4",
    .help = "Decide A- and L-stability, and measure the angle and the regions.",
    .flags = flags,
    .run = run,
};
