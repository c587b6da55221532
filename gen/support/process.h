/* Runs another program, never through a shell. */
#ifndef PROCESS_H
#define PROCESS_H

#include "support/text.h"

typedef struct process_result {
    int start_error; /* an errno if the program could not be run */
    int exit_status; /* 128 + the signal if one ended it */
    text output, errors;
} process_result;

/* `arguments` ends with NULL; the first is looked up in PATH. */
process_result process_run(const char *const *arguments, const text *input);
void process_result_clear(process_result *result);

#endif
