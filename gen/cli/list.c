#include "cli/commands.h"

#include "methods/methods.h"

#include <string.h>

enum { LINE_WIDTH = 80 };

static void add_wrapped(text *output, const char *words)
{
    size_t column = 0;
    for (size_t length; (length = strcspn(words += strspn(words, " "), " ")); words += length) {
        if (column + length >= LINE_WIDTH) {
            text_add(output, "\n");
            column = 0;
        }
        text_format(output, "%s%.*s", column ? " " : "  ", (int)length, words);
        column += length + (column ? 1 : 2);
    }
    text_add(output, "\n");
}

static bool run(text *output, const arguments *given, failure *why)
{
    (void)given;
    (void)why;
    text_add(output,
             "A method is FAMILY ORDER [:key=value,...], as in hbpc8:sweeps=15,variant=serial.\n"
             "Each option's default comes first.\n\n");
    methods_describe(output);
    text_add(output, "\nStock kernels, ready in libimex_methods:\n");
    add_wrapped(output, STOCK_METHODS);
    return true;
}

static const flag flags[] = {{0}};

const command list_command = {
    .name = "list",
    .help = "List the families, their options and the stock kernels.",
    .flags = flags,
    .run = run,
};
