#include "cli/commands.h"

#include "model/read.h"
#include "support/words.h"

#include <string.h>

void print_warnings(const char *method_name, const text *warnings)
{
    for (const char *line = text_string(warnings); *line; line += strcspn(line, "\n") + 1)
        (void)fprintf(stderr, "imexgen: warning: %.*s: %.*s\n", (int)strcspn(method_name, ":"),
                      method_name, (int)strcspn(line, "\n"), line);
}

bool read_precision(precision *reals, const arguments *given, failure *why)
{
    static const char *const names[] = {
        [PRECISION_DOUBLE] = "double", [PRECISION_QUAD] = "quad", NULL};
    int index = 0;
    const bool ok = words_choose(&index, names, arguments_value(given, "--precision", "double"),
                                 "precision", why);
    *reals = (precision)index;
    return ok;
}

bool read_solver(linear_solver *solver, const arguments *given, failure *why)
{
    int index = 0;
    const bool ok = words_choose(&index, linear_solver_names,
                                 arguments_value(given, "--solver", "auto"), "solver", why);
    *solver = (linear_solver)index;
    return ok;
}

bool read_model(model *equations, const char *path, const arguments *given, failure *why)
{
    for (size_t k = 0; k < given->count; k++)
        if (strcmp(given->names[k], "--set") == 0 &&
            !model_add_setting(equations, given->values[k], why))
            return false;
    return model_read(equations, path, why);
}
