#include "run/cache/key.h"

#include "emit/locations.h"
#include "run/cache/hash.h"
#include "run/compiler.h"
#include "support/files.h"
#include "support/programs.h"
#include "tableau/write.h"

#include <glob.h>
#include <string.h>

static void add_folder(text *key, const char *folder, const char *files)
{
    text pattern = {0};
    glob_t found;
    for (; *folder; folder++)
        text_format(&pattern, "%s%c", strchr("*?[\\", *folder) ? "\\" : "", *folder);
    text_format(&pattern, "/%s", files);
    if (glob(pattern.bytes, 0, NULL, &found) == 0) {
        for (size_t k = 0; k < found.gl_pathc; k++) {
            files_read(key, found.gl_pathv[k]);
            text_add_bytes(key, "", 1);
        }
        globfree(&found);
    }
    text_clear(&pattern);
}

/* The other parameters are given when the model runs. */
static void add_sizes(text *key, const model *equations)
{
    for (int k = 0; k < equations->parameter_count; k++) {
        const setting *given = model_setting(equations, equations->parameters[k].name);
        if (given && equations->parameters[k].node == NO_NODE) {
            text_format(key, "\n%s=", given->name);
            rational_write(key, &given->value);
        }
    }
}

bool cache_write_key(text *hash, const compiled *wanted, const model *equations,
                     const tableau *method)
{
    text key = {0};
    if (!programs_identify(&key, programs_own_path()))
        return false;
    text_format(&key, "%s\n%s %d %s\n", PACKAGE_VERSION, wanted->method_name, (int)wanted->reals,
                linear_solver_names[wanted->solver]);
    if (method->file.length)
        tableau_write_text(&key, method, 0);
    compiler_identify(&key, wanted->for_batch);
    add_sizes(&key, equations);
    add_folder(&key, location_of_templates(), "*.m4");
    add_folder(&key, location_of_headers(), "imex*.h");
    text_add(&key, text_string(&equations->text.file.contents));
    hash_write(hash, key.bytes, key.length);
    text_clear(&key);
    return true;
}
