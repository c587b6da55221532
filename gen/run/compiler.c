#include "run/compiler.h"

#include "emit/locations.h"
#include "support/memory.h"
#include "support/process.h"

#include <stdlib.h>
#include <string.h>

enum { SHOWN_BYTES = 1200 };

/* Not -march=native: the nodes of a cluster share a cache, but not always a processor. */
void compiler_describe(text *command, bool for_batch)
{
    const char *compiler = getenv("CC"), *flags = getenv("CFLAGS");
    const bool is_named = compiler && compiler[strspn(compiler, " \t")];
    text_format(command, "%s -std=c11 -O2 -fno-math-errno -fPIC -shared %s%s",
                is_named ? compiler : "cc", for_batch ? "" : "-DIMEX_WITHOUT_BATCH ",
                flags ? flags : "");
}

bool compiler_build_library(const char *library, const char *source, bool for_batch, failure *why)
{
    text command = {0};
    compiler_describe(&command, for_batch);
    const char *files[] = {"-I", location_of_headers(), source, "-o", library, "-lm", NULL};
    const char **arguments =
        memory_zeroed(command.length + sizeof files / sizeof *files, sizeof *arguments);
    size_t count = 0;
    for (char *rest = NULL, *word = strtok_r(command.bytes, " \t", &rest); word;
         word = strtok_r(NULL, " \t", &rest))
        arguments[count++] = word;
    memcpy(arguments + count, files, sizeof files);
    process_result result = process_run(arguments, &(text){0});
    const bool ok = !result.start_error && result.exit_status == 0;
    if (result.start_error)
        process_fail_to_start(why, &result, "the C compiler ", arguments[0],
                              "install one (package gcc), or set CC");
    else if (!ok)
        fail_work(why, "the C compiler '%s' failed with status %d\n%.*s", arguments[0],
                  result.exit_status, SHOWN_BYTES, text_string(&result.errors));
    process_result_clear(&result);
    free(arguments);
    text_clear(&command);
    return ok;
}
