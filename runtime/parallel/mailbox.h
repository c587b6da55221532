#ifndef IMEX_MAILBOX_H
#define IMEX_MAILBOX_H

#include "parallel/exchange.h"
#include "worker.h"

/* Both ends of a channel between two threads of the setup's pool, or one thread and itself. */
imex_channel *imex_mailbox_create(const imex_setup *setup, size_t length, imex_arena *arena);

#endif
