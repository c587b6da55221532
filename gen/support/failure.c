#include "support/failure.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_PLACE = 120 };

bool fail_input(failure *why, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
    why->exit_status = EXIT_BAD_INPUT;
    return false;
}

bool fail_work(failure *why, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
    why->exit_status = EXIT_FAILED;
    return false;
}

bool fail_within(failure *why, const char *place)
{
    const failure inner = *why;
    fail_input(why, "%.*s%s: %s", LONGEST_PLACE, place, strlen(place) > LONGEST_PLACE ? "..." : "",
               inner.message);
    why->exit_status = inner.exit_status;
    return false;
}

bool fail_on_line(failure *why, const char *path, long line)
{
    char place[LONGEST_PLACE + 1];
    (void)snprintf(place, sizeof place, "%.*s:%ld", LONGEST_PLACE - 21, path, line);
    return fail_within(why, place);
}
