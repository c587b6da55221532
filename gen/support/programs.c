#include "support/programs.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef HAVE_STRUCT_STAT_ST_MTIMESPEC /* macOS */
#define MODIFIED st_mtimespec
#else
#define MODIFIED st_mtim
#endif

static const char *own_name;

const char *programs_search_path(void)
{
    const char *folders = getenv("PATH");
    return folders ? folders : "/bin:/usr/bin";
}

static bool is_program(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

bool programs_find_next(text *path, const char *name, const char **cursor)
{
    const bool has_folder = strchr(name, '/') != NULL;
    while (*cursor) {
        const char *folder = *cursor;
        const int length = has_folder ? 0 : (int)strcspn(folder, ":");
        *cursor = !has_folder && folder[length] ? folder + length + 1 : NULL;
        text_clear(path);
        text_format(path, "%.*s%s%s", length, folder, length ? "/" : "", name);
        if (is_program(path->bytes))
            return true;
    }
    text_clear(path);
    return false;
}

void programs_note_own_name(const char *name) { own_name = name; }

const char *programs_own_path(void)
{
    static const char link[] = "/proc/self/exe";
    static char target[PATH_MAX];
    static text found;
    if (realpath(link, target)) /* an emulator redirects this, but not stat */
        return target;
    if (access(link, F_OK) == 0) /* the file has been replaced since the start */
        return link;
    if (!found.length && own_name)
        programs_find_next(&found, own_name, &(const char *){programs_search_path()});
    return text_string(&found);
}

bool programs_identify(text *identity, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    char *real = realpath(path, NULL);
    text_format(identity, "%s %lld %lld.%ld\n", real ? real : path, (long long)status.st_size,
                (long long)status.MODIFIED.tv_sec, (long)status.MODIFIED.tv_nsec);
    free(real);
    return true;
}
