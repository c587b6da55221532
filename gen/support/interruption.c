#include "support/interruption.h"

#include <errno.h>
#include <signal.h>
#include <stddef.h>

static const int signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
enum { SIGNALS = sizeof signals / sizeof *signals };

static struct sigaction earlier[SIGNALS];
static volatile sig_atomic_t received, running_child;
static int depth;

static void forward(void)
{
    if (received && running_child > 0)
        (void)kill(running_child, received);
}

static void note(int number)
{
    const int error = errno;
    received = number;
    forward();
    errno = error;
}

void interruption_defer(void)
{
    if (depth++ > 0)
        return;
    struct sigaction action = {.sa_handler = note, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigemptyset(&action.sa_mask);
    for (int k = 0; k < SIGNALS; k++)
        if (sigaction(signals[k], NULL, &earlier[k]) == 0 && earlier[k].sa_handler != SIG_IGN)
            (void)sigaction(signals[k], &action, NULL);
}

void interruption_allow(void)
{
    if (--depth > 0)
        return;
    for (int k = 0; k < SIGNALS; k++)
        (void)sigaction(signals[k], &earlier[k], NULL);
    if (received)
        (void)raise(received);
}

void interruption_forward_to(pid_t child)
{
    running_child = child;
    forward();
}
