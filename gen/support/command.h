/* The frame of imexgen and imextab: `program COMMAND [OPERAND] [--flag [VALUE]]...`. */
#ifndef COMMAND_H
#define COMMAND_H

#include "support/text.h"

typedef struct flag {
    const char *name;  /* with its dashes */
    const char *value; /* its name in the help; NULL for a switch */
    const char *help;
    bool repeats;
} flag;

typedef struct arguments {
    const char *operand;
    size_t count;
    const char **names, **values;
} arguments;

typedef struct command {
    const char *name;
    const char *operand; /* its name in the help, in [ ] if optional; NULL if there is none */
    const char *example; /* of an operand */
    const char *help;
    const flag *flags; /* ends with an empty one */

    /* Results go to `output`, which is printed even after a failure. */
    bool (*run)(text *output, const arguments *given, failure *why);
} command;

/* The flag's value ("" for a switch), or `fallback` if it was not given. */
const char *arguments_value(const arguments *given, const char *name, const char *fallback);

/* `commands` ends with NULL. Returns the exit status. */
int command_main(const char *program, const char *purpose, const command *const *commands, int argc,
                 char **argv);

#endif
