#include "run/compiled.h"

#include "emit/adopt.h"
#include "emit/kernel.h"
#include "methods/methods.h"
#include "run/cache/key.h"
#include "run/cache/prune.h"
#include "run/cache/store.h"
#include "run/compiler.h"
#include "run/library.h"
#include "run/scratch.h"
#include "support/files.h"

#include <dlfcn.h>
#include <stdio.h>

/* The library holds the method's warnings, so that a later run repeats them. */
static bool generate(kernel *files, const compiled *self, model *equations, tableau *method,
                     failure *why)
{
    const kernel_request wanted = {KERNEL_NAME, self->reals, self->solver};
    const bool ok = (method->file.length ? method_adopt(method, self->reals, why)
                                         : method_derive(method, self->method_name, why)) &&
                    kernel_generate(files, method, equations, wanted, why);
    text_add(&files->source, "\nconst char " KERNEL_NAME "_warnings[] = {");
    for (size_t k = 0; k < method->warnings.length; k++)
        text_format(&files->source, "%d, ", method->warnings.bytes[k]);
    text_add(&files->source, "0};\n");
    return ok;
}

/* `entry` is where to keep the library, or NULL. */
static bool compile_and_load(compiled *self, const kernel *files, const char *parent,
                             const char *entry, failure *why)
{
    scratch place;
    bool ok = scratch_open(&place, parent, why);
    const file_update updates[] = {{place.source.bytes, &files->source},
                                   {place.header.bytes, &files->header}};
    ok = ok && files_replace(updates, 2, why) &&
         compiler_build_library(place.library.bytes, place.source.bytes, self->for_batch, why) &&
         library_load(self, place.library.bytes, why);
    if (ok && entry)
        cache_keep(entry, place.library.bytes);
    scratch_close(&place);
    return ok;
}

/* Warns if there is no cache to use. */
static bool find_entry(text *entry, text *folder, const compiled *self, const model *equations,
                       const tableau *method)
{
    failure why;
    text key = {0};
    const bool ok = cache_find_folder(folder, &why) &&
                    (cache_write_key(&key, self, equations, method) ||
                     fail_work(&why, "imexgen cannot find its own file; call it by its path"));
    if (ok)
        text_format(entry, "%s/%s" CACHE_ENDING, folder->bytes, key.bytes);
    else
        (void)fprintf(stderr, "imexgen: warning: every run compiles, since %s\n", why.message);
    text_clear(&key);
    return ok;
}

static bool find_or_build(compiled *self, model *equations, tableau *method, failure *why)
{
    text folder = {0}, entry = {0};
    kernel files = {0};
    failure ignored;
    const bool has_cache = find_entry(&entry, &folder, self, equations, method);
    bool ok =
        has_cache && cache_check_entry(entry.bytes) && library_load(self, entry.bytes, &ignored);
    if (!ok && has_cache)
        cache_prune(folder.bytes);
    ok = ok || (generate(&files, self, equations, method, why) &&
                compile_and_load(self, &files, has_cache ? folder.bytes : scratch_usual_parent(),
                                 entry.bytes, why));
    kernel_clear(&files);
    text_clear(&folder);
    text_clear(&entry);
    return ok;
}

/* A file is read at once, and a built-in method derived only if its kernel is not at hand. */
bool compiled_load(compiled *self, model *equations, failure *why)
{
    tableau method;
    tableau_init(&method);
    const bool ok =
        (!method_is_file(self->method_name) || method_load(&method, self->method_name, why)) &&
        find_or_build(self, equations, &method, why);
    tableau_clear(&method);
    return ok;
}

void compiled_clear(compiled *self)
{
    if (self->library)
        dlclose(self->library);
    text_clear(&self->warnings);
}
