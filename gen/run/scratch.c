#include "run/scratch.h"

#include "support/interruption.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PREFIX "imexgen-"
#define PATTERN PREFIX "XXXXXX"

static bool begins_with(const char *name, const char *prefix)
{
    return strncmp(name, prefix, strlen(prefix)) == 0;
}

const char *scratch_usual_parent(void)
{
    const char *chosen = getenv("TMPDIR");
    return chosen && chosen[0] == '/' ? chosen : "/tmp";
}

bool scratch_open(scratch *self, const char *parent, failure *why)
{
    *self = (scratch){0};
    interruption_defer();
    text_format(&self->folder, "%s/" PATTERN, parent);
    if (!mkdtemp(self->folder.bytes)) {
        fail_work(why, "cannot create a folder in '%s': %s", parent, strerror(errno));
        text_clear(&self->folder);
        return false;
    }
    text_format(&self->source, "%s/" KERNEL_NAME ".c", self->folder.bytes);
    text_format(&self->header, "%s/" KERNEL_NAME ".h", self->folder.bytes);
    text_format(&self->library, "%s/" KERNEL_NAME ".so", self->folder.bytes);
    return true;
}

void scratch_close(scratch *self)
{
    if (self->folder.length)
        scratch_remove(self->folder.bytes);
    text_clear(&self->folder);
    text_clear(&self->source);
    text_clear(&self->header);
    text_clear(&self->library);
    interruption_allow();
}

bool scratch_is_name(const char *name)
{
    return begins_with(name, PREFIX) && strlen(name) == strlen(PATTERN);
}

/* Flags such as -MD and -save-temps=obj make the compiler leave more files than were asked for. */
void scratch_remove(const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *each; (each = readdir(listing));)
        if (begins_with(each->d_name, KERNEL_NAME "."))
            (void)unlinkat(dirfd(listing), each->d_name, 0);
    closedir(listing);
    (void)rmdir(folder);
}
