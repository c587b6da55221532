#include "cli/commands.h"

#include "emit/adopt.h"
#include "emit/kernel.h"
#include "methods/methods.h"
#include "support/files.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

/* orbit.c may well be the program that uses orbit.ode. */
static bool may_replace(const char *path, failure *why)
{
    return !files_hold_other(path, "/* imexgen emit ") ||
           fail_input(why,
                      "'%s' is not a file of imexgen's; give another --name or -o, or remove it",
                      path);
}

static bool save(const kernel *files, const char *folder, const char *name, failure *why)
{
    text source_path = {0}, header_path = {0};
    text_format(&source_path, "%s/%s.c", folder, name);
    text_format(&header_path, "%s/%s.h", folder, name);
    const file_update updates[] = {{source_path.bytes, &files->source},
                                   {header_path.bytes, &files->header}};
    const bool ok = may_replace(source_path.bytes, why) && may_replace(header_path.bytes, why) &&
                    files_make_folder(folder, why) && files_replace(updates, 2, why);
    text_clear(&source_path);
    text_clear(&header_path);
    return ok;
}

/* The file's name without its folder and its ending. */
static void name_after_file(text *name, const char *path)
{
    path = files_base_name(path);
    char *stem = memory_string(path, strcspn(path, "."));
    text_add_harmless(name, stem, "");
    free(stem);
}

static bool emit(const arguments *given, const tableau *method, model *equations,
                 kernel_request wanted, failure *why)
{
    text usual = {0};
    kernel files = {0};
    if (method)
        text_add_harmless(&usual, text_string(&method->short_name), "");
    else
        name_after_file(&usual, equations->text.file.path);
    wanted.name = arguments_value(given, "--name", text_string(&usual));
    const bool ok = kernel_generate(&files, method, equations, wanted, why) &&
                    save(&files, arguments_value(given, "-o", "."), wanted.name, why);
    if (ok && method)
        print_warnings(text_string(&method->short_name), &method->warnings);
    kernel_clear(&files);
    text_clear(&usual);
    return ok;
}

static bool run(text *output, const arguments *given, failure *why)
{
    (void)output;
    const char *path = arguments_value(given, "--model", NULL);
    if (!path && !given->operand)
        return fail_input(
            why, "emit needs a method or a model, as in 'emit hbpc8' or 'emit --model orbit.ode'");
    if (!path && arguments_value(given, "--set", NULL))
        return fail_input(why, "--set needs --model");
    if (!path && arguments_value(given, "--solver", NULL))
        return fail_input(why, "--solver needs --model");
    kernel_request wanted = {0};
    tableau method;
    model equations = {.settings_are_defaults = true};
    tableau_init(&method);
    const bool ok =
        read_precision(&wanted.reals, given, why) && read_solver(&wanted.solver, given, why) &&
        (!given->operand ||
         (method_load(&method, given->operand, why) && method_adopt(&method, wanted.reals, why))) &&
        (!path || read_model(&equations, path, given, why)) &&
        emit(given, given->operand ? &method : NULL, path ? &equations : NULL, wanted, why);
    model_clear(&equations);
    tableau_clear(&method);
    return ok;
}

static const flag flags[] = {
    {"--model", "MODEL", "also, or only, the code of a model file", false},
    {"--set", "PARAM=VALUE", "changes a default or a size of the model", true},
    {"--solver", "SOLVER", SOLVER_HELP, false},
    {"--name", "NAME", "the C name; default: family and order, or the file's name", false},
    {"--precision", "double|quad", "the type of imex_real; default: double", false},
    {"-o", "DIR", "where to write; default: here", false},
    {0},
};

const command emit_command = {
    .name = "emit",
    .operand = "[METHOD|FILE]",
    .help = "Write a method's kernel, a model's code or both as NAME.c and NAME.h.",
    .flags = flags,
    .run = run,
};
