#ifndef FILES_H
#define FILES_H

#include "support/text.h"

#include <stdio.h>

typedef struct file_update {
    const char *path;
    const text *contents;
} file_update;

/* The path without its folder. */
const char *files_base_name(const char *path);

/* Creates the folder and its parents where they are missing. */
bool files_make_folder(const char *path, failure *why);

/* True if a file there holds anything that does not begin with `mark`. */
bool files_hold_other(const char *path, const char *mark);

/* Writes every file beside its place, and renames them only when all are whole. A link is
 * followed, and a device or a pipe is written to. */
bool files_replace(const file_update *updates, size_t count, failure *why);

/* Adds the rest of the stream. False on a read error. */
bool files_read_stream(text *contents, FILE *stream);
bool files_read(text *contents, const char *path);

#endif
