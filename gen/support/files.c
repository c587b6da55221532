#include "support/files.h"

#include "support/interruption.h"
#include "support/memory.h"

#include <errno.h>
#include <fcntl.h>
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
        return (error == ENOSPC || error == EDQUOT ? fail_work : fail_input)(
            why, "cannot create the folder '%s': %s", path,
            strerror(error == EEXIST ? ENOTDIR : error));
    return true;
}

/* Closes the descriptor, and returns an errno or 0. */
static int write_all(int descriptor, const text *contents)
{
    int error = 0;
    for (size_t done = 0; done < contents->length && !error;) {
        const ssize_t count = write(descriptor, contents->bytes + done, contents->length - done);
        error = count < 0 && errno != EINTR ? errno : 0;
        done += count > 0 ? (size_t)count : 0;
    }
    return close(descriptor) != 0 && !error ? errno : error;
}

/* A device or a pipe cannot be replaced, only written to. */
static bool is_stream(const char *path)
{
    struct stat status;
    return strcmp(path, "/dev/stdout") == 0 || strcmp(path, "/dev/stderr") == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

bool files_hold_other(const char *path, const char *mark)
{
    struct stat status;
    if (is_stream(path) || stat(path, &status) != 0 || status.st_size == 0)
        return false;
    FILE *file = fopen(path, "r");
    if (!file)
        return true;
    while (*mark && getc(file) == *mark)
        mark++;
    (void)fclose(file);
    return *mark != '\0';
}

typedef struct draft_file {
    text path;    /* set if, and only if, the file exists */
    char *target; /* where a link leads; NULL for a new file */
} draft_file;

static int open_draft(draft_file *draft, const char *path)
{
    draft->target = realpath(path, NULL);
    text_format(&draft->path, "%s.XXXXXX", draft->target ? draft->target : path);
    const int descriptor = mkstemp(draft->path.bytes), error = errno;
    const mode_t mask = umask(0);
    umask(mask);
    if (descriptor >= 0)
        (void)fchmod(descriptor, 0666 & ~mask); /* some file systems have no modes */
    else
        text_clear(&draft->path);
    errno = error;
    return descriptor;
}

static bool write_draft(draft_file *draft, const file_update *update, failure *why)
{
    if (is_folder(update->path))
        return fail_input(why, "cannot write '%s': %s", update->path, strerror(EISDIR));
    const int descriptor = is_stream(update->path) ? open(update->path, O_WRONLY | O_APPEND)
                                                   : open_draft(draft, update->path);
    const int error = descriptor < 0 ? errno : write_all(descriptor, update->contents);
    return !error || fail_work(why, "cannot write '%s': %s", update->path, strerror(error));
}

bool files_replace(const file_update *updates, size_t count, failure *why)
{
    draft_file *drafts = memory_zeroed(count, sizeof *drafts);
    bool ok = true, may_block = false;
    for (size_t k = 0; k < count; k++)
        may_block = may_block || is_stream(updates[k].path);
    if (!may_block)
        interruption_defer();
    for (size_t k = 0; k < count && ok; k++)
        ok = write_draft(&drafts[k], &updates[k], why);
    for (size_t k = 0; k < count; k++) {
        const char *draft = drafts[k].path.bytes, *path = updates[k].path;
        if (ok && draft && rename(draft, drafts[k].target ? drafts[k].target : path) != 0)
            ok = fail_work(why, "cannot replace '%s': %s", path, strerror(errno));
        if (!ok && draft)
            unlink(draft);
        text_clear(&drafts[k].path);
        free(drafts[k].target);
    }
    if (!may_block)
        interruption_allow();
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

bool files_read(text *contents, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    const bool ok = files_read_stream(contents, file);
    (void)fclose(file);
    return ok;
}

const char *files_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}
