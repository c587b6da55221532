#include "emit/locations.h"

#include <stdbool.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool runs_from_build_folder(void)
{
    struct stat self, built;
    if (stat("/proc/self/exe", &self) != 0) /* then prefer what is installed */
        return access(INSTALLED_TEMPLATES, F_OK) != 0;
    return stat(BUILD_FOLDER "/imexgen", &built) == 0 && self.st_dev == built.st_dev &&
           self.st_ino == built.st_ino;
}

const char *location_of_templates(void)
{
    const char *chosen = getenv("IMEXGEN_TEMPLATES");
    if (chosen && *chosen)
        return chosen;
    return runs_from_build_folder() ? SOURCE_FOLDER "/templates" : INSTALLED_TEMPLATES;
}

const char *location_of_headers(void)
{
    return runs_from_build_folder() ? SOURCE_FOLDER "/runtime" : INSTALLED_HEADERS;
}

const char *location_of_checker(void)
{
    if (runs_from_build_folder())
        return BUILD_FOLDER "/imextab";
    return access(INSTALLED_PROGRAMS "/imextab", X_OK) == 0 ? INSTALLED_PROGRAMS "/imextab"
                                                            : "imextab";
}
