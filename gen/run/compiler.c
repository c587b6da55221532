#include "run/compiler.h"

#include "emit/locations.h"
#include "run/processor.h"
#include "support/memory.h"
#include "support/process.h"
#include "support/programs.h"

#include <stdlib.h>
#include <string.h>

enum { SHOWN_BYTES = 1200 };

/* The library finds the runtime in imexgen, when it is loaded. */
#ifdef __APPLE__
#define SHARED "-shared -undefined dynamic_lookup"
#else
#define SHARED "-shared"
#endif

static const char *chosen_compiler(void)
{
    const char *compiler = getenv("CC");
    return compiler && compiler[strspn(compiler, " \t")] ? compiler : "cc";
}

/* Not -march=native: the nodes of a cluster share a cache, but not always a processor. The
 * visibility comes last, since a library whose names are hidden is of no use. */
static void write_command(text *command, bool for_batch)
{
    const char *flags = getenv("CFLAGS");
    text_format(command,
                "%s -std=c11 -O2 -fno-math-errno -fPIC " SHARED " %s%s -fvisibility=default",
                chosen_compiler(), for_batch ? "" : "-DIMEX_WITHOUT_BATCH ", flags ? flags : "");
}

/* Any word of CC may be a program, as in "ccache gcc". A wrapper that bears the compiler's own name
 * runs the next of that name in PATH, so all of them count. */
static void identify_programs(text *identity)
{
    text words = {0}, path = {0};
    text_add(&words, chosen_compiler());
    for (char *rest = NULL, *word = strtok_r(words.bytes, " \t", &rest); word;
         word = strtok_r(NULL, " \t", &rest))
        for (const char *cursor = programs_search_path(); programs_find_next(&path, word, &cursor);)
            programs_identify(identity, path.bytes);
    text_clear(&words);
}

void compiler_identify(text *identity, bool for_batch)
{
    static const char *const search_paths[] = {"CPATH",         "C_INCLUDE_PATH",  "LIBRARY_PATH",
                                               "COMPILER_PATH", "GCC_EXEC_PREFIX", NULL};
    text command = {0};
    write_command(&command, for_batch);
    text_format(identity, "%s\n", command.bytes);
    identify_programs(identity);
    for (const char *const *name = search_paths; *name; name++) {
        const char *value = getenv(*name);
        text_format(identity, "%s\n", value ? value : "");
    }
    if (strstr(command.bytes, "native") || strstr(command.bytes, "-xHost"))
        processor_identify(identity);
    text_clear(&command);
}

bool compiler_build_library(const char *library, const char *source, bool for_batch, failure *why)
{
    text command = {0};
    write_command(&command, for_batch);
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
