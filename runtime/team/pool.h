/* A fixed team of threads. The caller's thread is member 0. */
#ifndef IMEX_POOL_H
#define IMEX_POOL_H

#include "base/arena.h"
#include "base/fault.h"
#include "team/exchange.h"

#include <stdatomic.h>
#include <stdint.h>

typedef struct imex_pool imex_pool;
typedef void imex_job(int member, void *data);
typedef bool imex_condition(void *data);

/* After a failure *pool may still need imex_pool_destroy, which accepts NULL. */
imex_status imex_pool_create(imex_pool **pool, int count, imex_arena *arena);
void imex_pool_destroy(imex_pool *pool);

/* The members that a job would get now: one within another job, or without a pool. */
int imex_pool_free_members(const imex_pool *pool);

/* A job that members take from each other need not wait for one that has no processor. */
typedef enum imex_attendance { IMEX_ALL_MEMBERS, IMEX_THOSE_IN_TIME } imex_attendance;

/* Runs the job on the caller's thread and the others, and returns when all have finished. */
void imex_pool_run(imex_pool *pool, imex_job *job, void *data, imex_attendance attendance);

/* That this thread may run on. More members than these only stand in each other's way. */
int imex_processor_count(void);

/* The failure with the lowest turn among a job's members, so the same however they were timed. */
typedef struct imex_first_fault {
    _Atomic int64_t turn; /* IMEX_NEVER until there is one */
    imex_fault fault;
} imex_first_fault;

#define IMEX_NEVER INT64_MAX

void imex_pool_note(imex_pool *pool, imex_first_fault *first, int64_t turn,
                    const imex_fault *fault);

/* The next of `count` ranges for this member, or `count`. Call imex_pool_deal before the job. */
void imex_pool_deal(imex_pool *pool, size_t count);
size_t imex_pool_next_range(imex_pool *pool, int member, size_t count);

/* Spins briefly, then sleeps, until the condition holds. It must read sequentially consistent
 * atomics only, and whoever changes them calls imex_pool_notify afterwards. */
void imex_pool_wait(imex_pool *pool, imex_condition *condition, void *data);
void imex_pool_notify(imex_pool *pool);

/* Both ends of a channel between two threads of the pool, or one thread and itself. */
imex_channel *imex_mailbox_create(imex_pool *pool, size_t length, imex_arena *arena);

#endif
