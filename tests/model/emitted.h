/* Emits, compiles and loads a model, for the tests that call its functions themselves. */
#ifndef EMITTED_H
#define EMITTED_H

#include "support/process.h"
#include "support/testing.h"

#include <dlfcn.h>
#include <imex.h>
#include <unistd.h>

static const imex_model *compile(const text *model, const char *flag)
{
    const char *script =
        "d=$(mktemp -d) && \"$BUILD/imexgen\" emit --model - --name m -o \"$d\" && "
        "$CC \"$0\" -Wall -Wextra -Werror -shared -fPIC -I\"$SOURCE/runtime\" \"$d/m.c\" "
        "-o \"$d/m.so\" -lm && rm \"$d\"/m.[ch] && printf %s \"$d/m.so\"";
    process_result result = process_run((const char *[]){"sh", "-c", script, flag, NULL}, model);
    require(result.exit_status == 0 && result.output.bytes, "%s", text_string(&result.errors));
    void *library = dlopen(result.output.bytes, RTLD_NOW);
    require(library, "%s", dlerror());
    unlink(result.output.bytes);
    result.output.bytes[result.output.length - strlen("/m.so")] = '\0';
    rmdir(result.output.bytes);
    process_result_clear(&result);
    return dlsym(library, "m_model");
}

#endif
