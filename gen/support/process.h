/* Runs another program, never through a shell. */
#ifndef PROCESS_H
#define PROCESS_H

#include "support/text.h"

typedef struct process_result {
    int start_error;  /* an errno if the program could not be run */
    bool lacks_files; /* and the cause lies with its temporary files, not with the program */
    int exit_status;  /* 128 + the signal if one ended it */
    text output, errors;
} process_result;

/* `arguments` ends with NULL; the first is looked up in PATH. */
process_result process_run(const char *const *arguments, const text *input);
void process_result_clear(process_result *result);

/* For a result with a start_error. `what` is empty, or describes the program and ends with a space.
 */
bool process_fail_to_start(failure *why, const process_result *result, const char *what,
                           const char *program, const char *remedy);

#endif
