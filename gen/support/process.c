#include "support/process.h"

#include "support/files.h"
#include "support/interruption.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>

extern char **environ;

enum { STREAMS = 3, SIGNAL_OFFSET = 128 };

/* Unnamed files stand in for pipes: nothing can deadlock, and nothing is left behind. */
static int open_streams(FILE *streams[STREAMS], const text *input)
{
    for (int k = 0; k < STREAMS; k++)
        if (!(streams[k] = tmpfile()))
            return errno;
    const bool written = fwrite(text_string(input), 1, input->length, streams[0]) == input->length;
    return written && fflush(streams[0]) == 0 && fseek(streams[0], 0, SEEK_SET) == 0 ? 0 : errno;
}

static int spawn_and_wait(int *exit_status, const char *const *arguments, FILE *streams[STREAMS])
{
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    for (int k = 0; k < STREAMS && !error; k++)
        error = posix_spawn_file_actions_adddup2(&actions, fileno(streams[k]), k);
    if (!error)
        error =
            posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    int status = 0;
    interruption_forward_to(error ? 0 : child);
    while (!error && waitpid(child, &status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    interruption_forward_to(0);
    *exit_status = WIFSIGNALED(status) ? SIGNAL_OFFSET + WTERMSIG(status) : WEXITSTATUS(status);
    return error;
}

static int read_back(text *contents, FILE *stream)
{
    return fseek(stream, 0, SEEK_SET) == 0 && files_read_stream(contents, stream) ? 0 : EIO;
}

process_result process_run(const char *const *arguments, const text *input)
{
    process_result result = {0};
    FILE *streams[STREAMS] = {0};
    int error = open_streams(streams, input);
    result.lacks_files = error != 0;
    if (!error)
        error = spawn_and_wait(&result.exit_status, arguments, streams);
    if (!error)
        error = read_back(&result.output, streams[1]);
    if (!error)
        error = read_back(&result.errors, streams[2]);
    for (int k = 0; k < STREAMS && streams[k]; k++)
        (void)fclose(streams[k]);
    result.start_error = error;
    return result;
}

void process_result_clear(process_result *result)
{
    text_clear(&result->output);
    text_clear(&result->errors);
}

bool process_fail_to_start(failure *why, const process_result *result, const char *what,
                           const char *program, const char *remedy)
{
    const char *cause = strerror(result->start_error);
    return result->lacks_files
               ? fail_work(why, "cannot write a temporary file: %s", cause)
               : fail_work(why, "cannot run %s'%s': %s; %s", what, program, cause, remedy);
}
