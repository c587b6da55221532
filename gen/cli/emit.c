#include "cli/commands.h"

#include "emit/kernel.h"
#include "methods/methods.h"
#include "support/files.h"
#include "support/words.h"

#include <string.h>

static const char *const precisions[] = {"double", NULL};

static void print_warnings(const tableau *method)
{
    for (const char *line = text_string(&method->warnings); *line; line += strcspn(line, "\n") + 1)
        (void)fprintf(stderr, "imexgen: warning: %s: %.*s\n", text_string(&method->short_name),
                      (int)strcspn(line, "\n"), line);
}

static bool save(const kernel *files, const char *folder, const char *name, failure *why)
{
    text source_path = {0}, header_path = {0};
    text_format(&source_path, "%s/%s.c", folder, name);
    text_format(&header_path, "%s/%s.h", folder, name);
    const file_update updates[] = {{source_path.bytes, &files->source},
                                   {header_path.bytes, &files->header}};
    const bool ok = files_make_folder(folder, why) && files_replace(updates, 2, why);
    text_clear(&source_path);
    text_clear(&header_path);
    return ok;
}

static bool run(text *output, const arguments *given, failure *why)
{
    (void)output;
    tableau method;
    kernel files = {0};
    int precision = 0;
    tableau_init(&method);
    bool ok = words_choose(&precision, precisions, arguments_value(given, "--precision", "double"),
                           "precision", why) &&
              method_derive(&method, given->operand, why);
    const char *name = arguments_value(given, "--name", text_string(&method.short_name));
    ok = ok && kernel_generate(&files, &method, name, why) &&
         save(&files, arguments_value(given, "-o", "."), name, why);
    if (ok)
        print_warnings(&method);
    kernel_clear(&files);
    tableau_clear(&method);
    return ok;
}

static const flag flags[] = {
    {"--name", "NAME", "the C name; default: family and order", false},
    {"--precision", "double", "the type of imex_real", false},
    {"-o", "DIR", "where to write; default: here", false},
    {0},
};

const command emit_command = {
    .name = "emit",
    .operand = "METHOD",
    .example = "hbpc8",
    .help = "Write the method's kernel as NAME.c and NAME.h.",
    .flags = flags,
    .run = run,
};
