/* Finding the files of programs, this one among them. */
#ifndef PROGRAMS_H
#define PROGRAMS_H

#include "support/text.h"

/* The folders of PATH, as a cursor for programs_find_next. */
const char *programs_search_path(void);

/* Sets `path` to the next program of that name, as a shell would look for it. False if there is no
 * more. */
bool programs_find_next(text *path, const char *name, const char **cursor);

/* Takes argv[0], for systems without /proc. */
void programs_note_own_name(const char *name);

/* A path of the running program, perhaps a link; empty if it cannot be found. */
const char *programs_own_path(void);

/* Adds the file's real path, size and time of change. False if it is not there. */
bool programs_identify(text *identity, const char *path);

#endif
