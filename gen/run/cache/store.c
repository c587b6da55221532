#include "run/cache/store.h"

#include "run/cache/hash.h"
#include "support/files.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool others_may_write(const struct stat *status)
{
    return (status->st_mode & (S_IWGRP | S_IWOTH)) != 0;
}

static bool make_private_folder(const char *path)
{
    failure ignored;
    const mode_t mask = umask(077);
    const bool ok = files_make_folder(path, &ignored);
    umask(mask);
    return ok;
}

bool cache_find_folder(text *folder, failure *why)
{
    const char *chosen = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (chosen && chosen[0] == '/')
        text_format(folder, "%s/imexgen", chosen);
    else if (home && home[0] == '/')
        text_format(folder, "%s/.cache/imexgen", home);
    const char *path = text_string(folder);
    struct stat status;
    const bool exists = *path && make_private_folder(path) && stat(path, &status) == 0;
    if (exists && status.st_uid != geteuid())
        return fail_work(why, "the cache '%s' is another user's; set XDG_CACHE_HOME", path);
    if (exists && others_may_write(&status))
        return fail_work(
            why, "others may write to the cache '%s'; delete it, or set XDG_CACHE_HOME", path);
    return (exists && access(path, W_OK) == 0) ||
           fail_work(why, "no cache folder can be written; set XDG_CACHE_HOME");
}

/* The loader would map a file that is cut short, and crash on reading it. */
static bool is_whole(const char *entry)
{
    text contents = {0}, hash = {0};
    bool ok = files_read(&contents, entry) && contents.length > HASH_DIGITS;
    if (ok) {
        const size_t length = contents.length - HASH_DIGITS;
        hash_write(&hash, contents.bytes, length);
        ok = memcmp(contents.bytes + length, hash.bytes, HASH_DIGITS) == 0;
    }
    text_clear(&contents);
    text_clear(&hash);
    return ok;
}

bool cache_check_entry(const char *entry)
{
    struct stat status;
    const bool ok = lstat(entry, &status) == 0 && S_ISREG(status.st_mode) &&
                    status.st_uid == geteuid() && !others_may_write(&status) && is_whole(entry);
    if (ok)
        (void)utimensat(AT_FDCWD, entry, NULL, 0);
    return ok;
}

static bool append_hash(const char *library)
{
    text contents = {0}, hash = {0};
    FILE *file = files_read(&contents, library) ? fopen(library, "ab") : NULL;
    bool ok = file != NULL;
    if (file) {
        hash_write(&hash, contents.bytes, contents.length);
        ok = fputs(hash.bytes, file) >= 0;
        ok = fclose(file) == 0 && ok;
    }
    text_clear(&contents);
    text_clear(&hash);
    return ok;
}

void cache_keep(const char *entry, const char *library)
{
    if (append_hash(library) && chmod(library, S_IRWXU) == 0)
        (void)rename(library, entry);
}
