#include "commands.h"

#include "methods/methods.h"
#include "support/words.h"
#include "tableau/write.h"

enum { MOST_DIGITS = 10000 };

static bool run(text *output, const arguments *given, failure *why)
{
    const char *digits_word = arguments_value(given, "--digits", NULL);
    long digits = 0;
    bool json = false;
    if (!wants_json(&json, given, why) ||
        (digits_word && !words_read_count(&digits, digits_word, 1, MOST_DIGITS, "--digits", why)))
        return false;
    tableau method;
    tableau_init(&method);
    const bool ok = method_derive(&method, given->operand, why);
    if (ok)
        (json ? tableau_write_json : tableau_write_text)(output, &method, digits);
    tableau_clear(&method);
    return ok;
}

static const flag flags[] = {
    {"--format", "text|json", "default: text", false},
    {"--digits", "N", "round to N significant digits; default: exact", false},
    {0},
};

const command show_command = {
    .name = "show",
    .operand = "METHOD",
    .example = "hbpc6",
    .help = "Print the method's coefficients.",
    .flags = flags,
    .run = run,
};
