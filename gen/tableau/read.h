/* Reads a tableau file in any of its forms; docs/tableau-files.md lists them. */
#ifndef READ_H
#define READ_H

#include "tableau/tableau.h"

/* `result` must be freshly initialised. "-" is standard input. */
bool tableau_read_file(tableau *result, const char *path, failure *why);

/* The same for UTF-8 text with '\n' line ends; `path` is for messages and the name. */
bool tableau_read_text(tableau *result, const char *contents, const char *path, failure *why);

#endif
