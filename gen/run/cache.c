/* A library is built in a folder of its own and renamed into place, so runs that race each see a
 * whole one. */
#include "run/cache.h"

#include "emit/adopt.h"
#include "emit/kernel.h"
#include "emit/locations.h"
#include "methods/methods.h"
#include "run/compiler.h"
#include "support/files.h"
#include "tableau/write.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define KERNEL_NAME "kernel"

static void add_file(text *key, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (file) {
        files_read_stream(key, file);
        (void)fclose(file);
    }
    text_add_bytes(key, "", 1);
}

static void add_folder(text *key, const char *folder, const char *files)
{
    text pattern = {0};
    glob_t found;
    for (; *folder; folder++)
        text_format(&pattern, "%s%c", strchr("*?[\\", *folder) ? "\\" : "", *folder);
    text_format(&pattern, "/%s", files);
    if (glob(pattern.bytes, 0, NULL, &found) == 0) {
        for (size_t k = 0; k < found.gl_pathc; k++)
            add_file(key, found.gl_pathv[k]);
        globfree(&found);
    }
    text_clear(&pattern);
}

/* Everything that the library depends on. */
static void write_key(text *key, const compiled *self, const model *equations,
                      const tableau *method)
{
    struct stat generator = {0};
    (void)stat("/proc/self/exe", &generator);
    text_format(key, "%s %lld %lld.%ld\n%s %d\n", PACKAGE_VERSION, (long long)generator.st_size,
                (long long)generator.st_mtim.tv_sec, generator.st_mtim.tv_nsec, self->method_name,
                (int)self->reals);
    if (method->file.length)
        tableau_write_text(key, method, 0);
    compiler_describe(key, self->for_batch);
    for (int k = 0; k < equations->parameter_count; k++) {
        const setting *given = model_setting(equations, equations->parameters[k].name);
        if (given && equations->parameters[k].node == NO_NODE) {
            text_format(key, "\n%s=", given->name);
            rational_write(key, &given->value);
        }
    }
    add_folder(key, location_of_templates(), "*.m4");
    add_folder(key, location_of_headers(), "imex*.h");
    text_add(key, text_string(&equations->text.file.contents));
}

/* FNV-1a with 128 bits. */
static void write_hash(text *output, const text *key)
{
    __extension__ typedef unsigned __int128 wide;
    wide hash = (wide)UINT64_C(0x6c62272e07bb0142) << 64 | UINT64_C(0x62b821756295c58d);
    for (size_t k = 0; k < key->length; k++)
        hash = (hash ^ (unsigned char)key->bytes[k]) * ((wide)1 << 88 | 0x13b);
    text_format(output, "%016llx%016llx", (unsigned long long)(hash >> 64),
                (unsigned long long)hash);
}

/* False if there is no usable one. */
static bool find_cache_folder(text *folder)
{
    const char *chosen = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    failure ignored;
    if (chosen && chosen[0] == '/')
        text_format(folder, "%s/imexgen", chosen);
    else if (home && home[0] == '/')
        text_format(folder, "%s/.cache/imexgen", home);
    const mode_t mask = umask(077); /* its contents are run */
    const bool usable = folder->length && files_make_folder(folder->bytes, &ignored) &&
                        access(folder->bytes, W_OK) == 0;
    umask(mask);
    return usable;
}

static bool open_library(compiled *self, const char *path)
{
    const bool is_quad = self->reals == PRECISION_QUAD;
    self->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    self->method =
        self->library ? dlsym(self->library, is_quad ? KERNEL_NAME "_quad" : KERNEL_NAME) : NULL;
    self->model = self->library ? dlsym(self->library,
                                        is_quad ? KERNEL_NAME "_model_quad" : KERNEL_NAME "_model")
                                : NULL;
    const char *warnings = self->library ? dlsym(self->library, KERNEL_NAME "_warnings") : NULL;
    if (warnings)
        text_add(&self->warnings, warnings);
    return self->method && self->model && warnings;
}

static bool write_sources(const compiled *self, const char *const paths[2], model *equations,
                          tableau *method, failure *why)
{
    kernel files = {0};
    bool ok = (method->file.length ? method_adopt(method, self->reals, why)
                                   : method_derive(method, self->method_name, why)) &&
              kernel_generate(&files, method, equations, KERNEL_NAME, self->reals, why);
    text_add(&files.source, "\nconst char " KERNEL_NAME "_warnings[] = {");
    for (size_t k = 0; k < method->warnings.length; k++)
        text_format(&files.source, "%d, ", method->warnings.bytes[k]);
    text_add(&files.source, "0};\n");
    const file_update updates[] = {{paths[0], &files.source}, {paths[1], &files.header}};
    ok = ok && files_replace(updates, 2, why);
    kernel_clear(&files);
    return ok;
}

/* Without the sync, a crash could leave a short file under the final name. */
static void keep_library(const char *built, const char *kept)
{
    const int descriptor = open(built, O_RDONLY);
    if (descriptor >= 0 && fsync(descriptor) == 0)
        (void)rename(built, kept);
    if (descriptor >= 0)
        close(descriptor);
}

/* `kept` may be NULL. */
static bool build(compiled *self, const char *parent, const char *kept, model *equations,
                  tableau *method, failure *why)
{
    static const char *const endings[] = {"c", "h", "so"};
    text folder = {0}, paths[3] = {{0}};
    text_format(&folder, "%s/imexgen-XXXXXX", parent);
    bool ok = mkdtemp(folder.bytes) ||
              fail_work(why, "cannot create a folder in '%s': %s", parent, strerror(errno));
    for (int k = 0; k < 3; k++)
        text_format(&paths[k], "%s/" KERNEL_NAME ".%s", folder.bytes, endings[k]);
    ok = ok &&
         write_sources(self, (const char *[]){paths[0].bytes, paths[1].bytes}, equations, method,
                       why) &&
         compiler_build_library(paths[2].bytes, paths[0].bytes, self->for_batch, why);
    if (ok && !open_library(self, paths[2].bytes))
        ok = fail_work(why, "cannot load the compiled model: %s", dlerror());
    if (ok && kept)
        keep_library(paths[2].bytes, kept);
    for (int k = 0; k < 3; k++) {
        unlink(paths[k].bytes);
        text_clear(&paths[k]);
    }
    rmdir(folder.bytes);
    text_clear(&folder);
    return ok;
}

static bool find_or_build(compiled *self, model *equations, tableau *method, failure *why)
{
    text folder = {0}, key = {0}, path = {0};
    bool ok = false;
    if (find_cache_folder(&folder)) {
        write_key(&key, self, equations, method);
        text_format(&path, "%s/", folder.bytes);
        write_hash(&path, &key);
        text_add(&path, ".so");
        ok = open_library(self, path.bytes) ||
             build(self, folder.bytes, path.bytes, equations, method, why);
    } else {
        const char *temporary = getenv("TMPDIR");
        (void)fputs("imexgen: warning: no cache folder can be written, so every run compiles; set "
                    "XDG_CACHE_HOME\n",
                    stderr);
        ok = build(self, temporary && temporary[0] == '/' ? temporary : "/tmp", NULL, equations,
                   method, why);
    }
    text_clear(&folder);
    text_clear(&key);
    text_clear(&path);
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
