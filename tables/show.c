#include "commands.h"

#include "methods/methods.h"
#include "support/words.h"
#include "tableau/write.h"

enum { MOST_DIGITS = 10000 };

static bool run(text *output, const arguments *given, failure *why)
{
    static const char *const formats[] = {"text", "json", "latex", "c", NULL};
    static void (*const writers[])(text *, const tableau *, slong) = {
        tableau_write_text, tableau_write_json, tableau_write_latex, tableau_write_c};
    const char *digits_word = arguments_value(given, "--digits", NULL);
    long digits = 0;
    int format = 0;
    if (!words_choose(&format, formats, arguments_value(given, "--format", "text"), "format",
                      why) ||
        (digits_word && !words_read_count(&digits, digits_word, 1, MOST_DIGITS, "--digits", why)))
        return false;
    tableau method;
    tableau_init(&method);
    method.wanted_digits = digits;
    const bool ok = method_load(&method, given->operand, why);
    if (ok)
        writers[format](output, &method, digits);
    tableau_clear(&method);
    return ok;
}

static const flag flags[] = {
    {"--format", "text|json|latex|c", "default: text", false},
    {"--digits", "N", "round to N significant digits; default: exact", false},
    {0},
};

const command show_command = {
    .name = "show",
    .operand = "METHOD|FILE",
    .example = "hbpc6",
    .help = "Print the method's coefficients.",
    .flags = flags,
    .run = run,
};
