#include "support/files.h"

#include "support/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool files_make_folder(const char *path, failure *why)
{
    const size_t length = strlen(path);
    int error = 0;
    for (size_t end = 1; end <= length && !error; end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        char *prefix = memory_string(path, end);
        error = mkdir(prefix, 0777) == 0 ? 0 : errno;
        if (is_folder(prefix))
            error = 0;
        free(prefix);
    }
    if (error)
        return fail_input(why, "cannot create the folder '%s': %s", path,
                          strerror(error == EEXIST ? ENOTDIR : error));
    return true;
}

static bool write_all(int descriptor, const text *contents)
{
    for (size_t done = 0; done < contents->length;) {
        const ssize_t count = write(descriptor, contents->bytes + done, contents->length - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

/* Leaves the temporary file's name in `draft` if, and only if, the file exists. */
static bool write_draft(text *draft, const file_update *update, failure *why)
{
    if (is_folder(update->path))
        return fail_input(why, "cannot write '%s': %s", update->path, strerror(EISDIR));
    text_format(draft, "%s.XXXXXX", update->path);
    const int descriptor = mkstemp(draft->bytes);
    if (descriptor < 0) {
        fail_work(why, "cannot write '%s': %s", update->path, strerror(errno));
        text_clear(draft);
        return false;
    }
    const mode_t mask = umask(0);
    umask(mask);
    (void)fchmod(descriptor, 0666 & ~mask); /* some file systems have no modes */
    int error = write_all(descriptor, update->contents) ? 0 : errno;
    if (close(descriptor) != 0 && !error)
        error = errno;
    return !error || fail_work(why, "cannot write '%s': %s", update->path, strerror(error));
}

bool files_replace(const file_update *updates, size_t count, failure *why)
{
    text *drafts = memory_zeroed(count, sizeof *drafts);
    bool ok = true;
    for (size_t k = 0; k < count && ok; k++)
        ok = write_draft(&drafts[k], &updates[k], why);
    for (size_t k = 0; k < count; k++) {
        if (ok && rename(drafts[k].bytes, updates[k].path) != 0)
            ok = fail_work(why, "cannot replace '%s': %s", updates[k].path, strerror(errno));
        if (!ok && drafts[k].bytes)
            unlink(drafts[k].bytes);
        text_clear(&drafts[k]);
    }
    free(drafts);
    return ok;
}

bool files_read_stream(text *contents, FILE *stream)
{
    char buffer[BUFSIZ];
    for (size_t count; (count = fread(buffer, 1, sizeof buffer, stream)) > 0;)
        text_add_bytes(contents, buffer, count);
    return !ferror(stream);
}
