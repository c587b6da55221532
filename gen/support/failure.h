/* Errors travel up to main as a message and an exit status. */
#ifndef FAILURE_H
#define FAILURE_H

#include <stdbool.h>

#ifdef __GNUC__
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))
#else
#define PRINTF_LIKE(position)
#endif

enum { EXIT_FAILED = 1, EXIT_BAD_INPUT = 2, FAILURE_MESSAGE_SIZE = 2048 };

typedef struct failure {
    int exit_status;
    bool is_located; /* the message begins with a file and a line, not the program */
    char message[FAILURE_MESSAGE_SIZE];
} failure;

/* All return false, so that a caller can `return fail_input(...)`. */
PRINTF_LIKE(2) bool fail_input(failure *why, const char *format, ...);
PRINTF_LIKE(2) bool fail_work(failure *why, const char *format, ...);

/* Puts "<place>: " before the message. */
bool fail_within(failure *why, const char *place);
bool fail_on_line(failure *why, const char *path, long line);

#endif
