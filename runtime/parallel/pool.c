#include "parallel/pool.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

/* Waking a sleeper costs tens of microseconds, so a waiter polls for about as long first. Most of
 * the polls yield, which lets the awaited thread run when there are more threads than cores. */
enum { BUSY_POLLS = 200, YIELDING_POLLS = 300 };

typedef struct member {
    imex_pool *pool;
    imex_worker *worker;
    pthread_t thread;
    unsigned jobs_seen;
} member;

struct imex_pool {
    member *members;
    int size, started;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    imex_job *job; /* NULL tells the threads to end */
    void *data;
    atomic_uint jobs_posted;
    atomic_int busy;
    atomic_int sleepers;
};

static void relax(void)
{
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
    __builtin_ia32_pause();
#endif
}

void imex_pool_wait(imex_pool *pool, imex_condition *condition, void *data)
{
    for (int poll = 0; poll < BUSY_POLLS + YIELDING_POLLS; poll++) {
        if (condition(data))
            return;
        if (poll < BUSY_POLLS)
            relax();
        else
            sched_yield();
    }
    /* Either the notifier sees this sleeper, or the sleeper sees the notifier's change. */
    pthread_mutex_lock(&pool->lock);
    atomic_fetch_add(&pool->sleepers, 1);
    while (!condition(data))
        pthread_cond_wait(&pool->changed, &pool->lock);
    atomic_fetch_sub(&pool->sleepers, 1);
    pthread_mutex_unlock(&pool->lock);
}

void imex_pool_notify(imex_pool *pool)
{
    if (atomic_load(&pool->sleepers) == 0)
        return;
    pthread_mutex_lock(&pool->lock);
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
}

static bool has_new_job(void *data)
{
    member *self = data;
    return atomic_load(&self->pool->jobs_posted) != self->jobs_seen;
}

static bool all_idle(void *data)
{
    imex_pool *pool = data;
    return atomic_load(&pool->busy) == 0;
}

static void *serve(void *data)
{
    member *self = data;
    imex_pool *pool = self->pool;
    for (;; self->jobs_seen++) {
        imex_pool_wait(pool, has_new_job, self);
        if (!pool->job)
            return NULL;
        pool->job(self->worker, pool->data);
        if (atomic_fetch_sub(&pool->busy, 1) == 1)
            imex_pool_notify(pool);
    }
}

static void post(imex_pool *pool, imex_job *job, void *data)
{
    pool->job = job;
    pool->data = data;
    atomic_store(&pool->busy, pool->started);
    atomic_fetch_add(&pool->jobs_posted, 1);
    imex_pool_notify(pool);
}

void imex_pool_run(imex_pool *pool, imex_job *job, void *data)
{
    if (pool->started > 0)
        post(pool, job, data);
    job(pool->members[0].worker, data);
    imex_pool_wait(pool, all_idle, pool);
}

imex_status imex_pool_create(imex_pool **pool, imex_worker *workers, int count, imex_arena *arena)
{
    imex_pool *team = imex_arena_take(arena, 1, sizeof *team);
    member *members = imex_arena_take(arena, (size_t)count, sizeof *members);
    if (!team || !members)
        return IMEX_NO_MEMORY;
    if (pthread_mutex_init(&team->lock, NULL) != 0)
        return IMEX_NO_THREADS;
    if (pthread_cond_init(&team->changed, NULL) != 0) {
        pthread_mutex_destroy(&team->lock);
        return IMEX_NO_THREADS;
    }
    team->members = members;
    team->size = count;
    *pool = team;
    for (int w = 0; w < count; w++)
        members[w] = (member){.pool = team, .worker = &workers[w]};
    for (int w = 1; w < count; w++, team->started++)
        if (pthread_create(&members[w].thread, NULL, serve, &members[w]) != 0)
            return IMEX_NO_THREADS;
    return IMEX_OK;
}

void imex_pool_destroy(imex_pool *pool)
{
    if (!pool)
        return;
    post(pool, NULL, NULL);
    for (int w = 1; w <= pool->started; w++)
        pthread_join(pool->members[w].thread, NULL);
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->lock);
}

int imex_pool_size(const imex_pool *pool) { return pool->size; }

imex_worker *imex_pool_worker(const imex_pool *pool, int index)
{
    return pool->members[index].worker;
}
