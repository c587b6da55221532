#include "emit/kernel.h"

#include "emit/identifier.h"
#include "emit/m4.h"
#include "emit/shapes.h"

#include <float.h>
#include <string.h>

static const struct {
    const char *template;
    void (*define)(definitions *self, const tableau *method);
} shapes[] = {
    [SHAPE_COLLOCATION] = {"collocation", define_collocation},
    [SHAPE_PREDICTOR_CORRECTOR] = {"predictor_corrector", define_predictor_corrector},
    [SHAPE_PARALLEL_GLM] = {"parallel_glm", define_parallel_glm},
};

/* Names go in after m4 has run, so that none of them can be taken for a macro. */
static bool render(text *output, const char *template, const definitions *given,
                   const tableau *method, const char *name, failure *why)
{
    text command = {0}, expanded = {0}, named = {0}, described = {0};
    text_format(&command, "imexgen emit %s", text_string(&method->name));
    if (strcmp(name, text_string(&method->short_name)) != 0)
        text_format(&command, " --name %s", name);
    const bool ok = m4_expand(&expanded, template, &given->m4, why);
    text_add_replaced(&named, text_string(&expanded), "@NAME@", name);
    text_add_replaced(&described, text_string(&named), "@METHOD@", text_string(&method->name));
    text_add_replaced(output, text_string(&described), "@COMMAND@", text_string(&command));
    text_clear(&command);
    text_clear(&expanded);
    text_clear(&named);
    text_clear(&described);
    return ok;
}

bool kernel_generate(kernel *result, const tableau *method, const char *name, failure *why)
{
    if (!identifier_check(name, why))
        return false;
    definitions given = {.bits = DBL_MANT_DIG};
    define_count(&given, "ORDER", method->order);
    bool ok = render(&result->header, "header", &given, method, name, why);
    if (ok)
        shapes[method->shape].define(&given, method);
    if (given.out_of_range)
        ok = fail_input(why,
                        "%s: a coefficient is beyond the range of a double; spread the nodes "
                        "more evenly over [0, 1]",
                        text_string(&method->short_name));
    ok = ok && render(&result->source, shapes[method->shape].template, &given, method, name, why);
    text_clear(&given.m4);
    return ok;
}

void kernel_clear(kernel *self)
{
    text_clear(&self->source);
    text_clear(&self->header);
}
