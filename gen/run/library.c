#include "run/library.h"

#include "run/scratch.h"
#include "support/files.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool find_symbols(compiled *self)
{
    const bool is_quad = self->reals == PRECISION_QUAD;
    const char *warnings = dlsym(self->library, KERNEL_NAME "_warnings");
    if (!warnings)
        return false;
    self->method = dlsym(self->library, is_quad ? KERNEL_NAME "_quad" : KERNEL_NAME);
    if (!self->method)
        return false;
    self->model = dlsym(self->library, is_quad ? KERNEL_NAME "_model_quad" : KERNEL_NAME "_model");
    if (self->model)
        text_add(&self->warnings, warnings);
    return self->model != NULL;
}

static bool load_in_place(compiled *self, const char *path, failure *why)
{
    self->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (self->library && find_symbols(self))
        return true;
    fail_work(why, "cannot load the compiled model: %s", dlerror());
    if (self->library)
        dlclose(self->library);
    self->library = NULL;
    return false;
}

/* As on a file system that is mounted noexec. */
static bool may_not_run(const char *path) { return access(path, X_OK) != 0 && errno == EACCES; }

static bool copy_program(const char *copy, const char *path, failure *why)
{
    text contents = {0};
    const bool ok = (files_read(&contents, path) ||
                     fail_work(why, "cannot read '%s': %s", path, strerror(errno))) &&
                    files_replace(&(file_update){copy, &contents}, 1, why);
    if (ok)
        (void)chmod(copy, S_IRWXU);
    text_clear(&contents);
    return ok;
}

static bool load_a_copy(compiled *self, const char *path, failure *why)
{
    scratch place;
    bool ok = scratch_open(&place, scratch_usual_parent(), why) &&
              copy_program(place.library.bytes, path, why);
    if (ok && may_not_run(place.library.bytes))
        ok = fail_work(why,
                       "cannot load the compiled model: no program may run from the cache or from "
                       "'%s' (noexec); set XDG_CACHE_HOME or TMPDIR to a folder where one may",
                       scratch_usual_parent());
    ok = ok && load_in_place(self, place.library.bytes, why);
    scratch_close(&place);
    return ok;
}

bool library_load(compiled *self, const char *path, failure *why)
{
    return may_not_run(path) ? load_a_copy(self, path, why) : load_in_place(self, path, why);
}
