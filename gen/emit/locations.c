#include "emit/locations.h"

#include "support/programs.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool runs_from_build_folder(void)
{
    struct stat self, built;
    if (stat(programs_own_path(), &self) != 0) /* then prefer what is installed */
        return access(INSTALLED_TEMPLATES, F_OK) != 0;
    return stat(BUILD_FOLDER "/imexgen", &built) == 0 && self.st_dev == built.st_dev &&
           self.st_ino == built.st_ino;
}

/* The same place relative to the running program, if it is there: the installation may be staged
 * under DESTDIR, or have been moved. */
static const char *relocate(char moved[PATH_MAX], const char *configured)
{
    static const char program[] = INSTALLED_PROGRAMS "/imexgen";
    size_t shared = 0;
    for (size_t k = 0; program[k] && program[k] == configured[k]; k++)
        shared = program[k] == '/' ? k : shared;
    if (!realpath(programs_own_path(), moved))
        return configured;
    for (const char *slash = program + shared; slash && strrchr(moved, '/');
         slash = strchr(slash + 1, '/'))
        *strrchr(moved, '/') = '\0';
    const size_t length = strlen(moved);
    (void)snprintf(moved + length, PATH_MAX - length, "%s", configured + shared);
    return access(moved, F_OK) == 0 ? moved : configured;
}

const char *location_of_templates(void)
{
    static char moved[PATH_MAX];
    const char *chosen = getenv("IMEXGEN_TEMPLATES");
    if (chosen && *chosen)
        return chosen;
    return runs_from_build_folder() ? SOURCE_FOLDER "/templates"
                                    : relocate(moved, INSTALLED_TEMPLATES);
}

const char *location_of_headers(void)
{
    static char moved[PATH_MAX];
    return runs_from_build_folder() ? SOURCE_FOLDER "/runtime" : relocate(moved, INSTALLED_HEADERS);
}

const char *location_of_checker(void)
{
    static char moved[PATH_MAX];
    const char *path = runs_from_build_folder() ? BUILD_FOLDER "/imextab"
                                                : relocate(moved, INSTALLED_PROGRAMS "/imextab");
    return access(path, X_OK) == 0 ? path : "imextab";
}
