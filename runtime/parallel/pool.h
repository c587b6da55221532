/* A fixed team of threads. The caller's thread is worker 0. */
#ifndef IMEX_POOL_H
#define IMEX_POOL_H

#include "worker.h"

typedef struct imex_pool imex_pool;
typedef void imex_job(imex_worker *worker, void *data);
typedef bool imex_condition(void *data);

/* After a failure *pool may still need imex_pool_destroy, which accepts NULL. */
imex_status imex_pool_create(imex_pool **pool, imex_worker *workers, int count, imex_arena *arena);
void imex_pool_destroy(imex_pool *pool);

int imex_pool_size(const imex_pool *pool);
imex_worker *imex_pool_worker(const imex_pool *pool, int index);

/* Runs the job on every worker and returns when all have finished. */
void imex_pool_run(imex_pool *pool, imex_job *job, void *data);

/* Spins briefly, then sleeps, until the condition holds. It must read sequentially consistent
 * atomics only, and whoever changes them calls imex_pool_notify afterwards. */
void imex_pool_wait(imex_pool *pool, imex_condition *condition, void *data);
void imex_pool_notify(imex_pool *pool);

#endif
