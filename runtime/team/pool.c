#include "team/pool.h"

#include <pthread.h>
#include <stdalign.h>
#include <time.h>

/* Waking a sleeper costs tens of microseconds, so a waiter polls for about as long first. It never
 * yields: that would hand a whole time slice to any other busy process. */
enum { POLLING_NANOSECONDS = 50000, POLLS_BETWEEN_CLOCKS = 32 };

typedef struct member {
    alignas(IMEX_CACHE_LINE) atomic_size_t next_range; /* of its share of a loop */
    imex_pool *pool;
    pthread_t thread;
    uint64_t job_seen;
} member;

struct imex_pool {
    member *members;
    int size, started;
    bool has_job;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    imex_job *job; /* NULL tells the threads to end */
    void *data;
    uint64_t jobs;
    _Atomic uint64_t open_job; /* the number of the one that members may join, or 0 */
    atomic_int joined, inside;
    atomic_int sleepers;
};

static void relax(void)
{
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
    __builtin_ia32_pause();
#endif
}

static int64_t nanoseconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

void imex_pool_wait(imex_pool *pool, imex_condition *condition, void *data)
{
    for (int64_t began = 0, now = 0; now - began < POLLING_NANOSECONDS;
         began = began ? began : now) {
        for (int poll = 0; poll < POLLS_BETWEEN_CLOCKS; poll++, relax())
            if (condition(data))
                return;
        now = nanoseconds();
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
    return atomic_load(&self->pool->open_job) > self->job_seen;
}

static bool all_have_joined(void *data)
{
    imex_pool *pool = data;
    return atomic_load(&pool->joined) == pool->started;
}

static bool all_have_left(void *data) { return atomic_load(&((imex_pool *)data)->inside) == 0; }

/* A member counts as inside before it looks at the job, so the job cannot end unseen. */
static void *serve(void *data)
{
    member *self = data;
    imex_pool *pool = self->pool;
    for (bool ends = false; !ends;) {
        imex_pool_wait(pool, has_new_job, self);
        atomic_fetch_add(&pool->inside, 1);
        const uint64_t job = atomic_load(&pool->open_job);
        if (job > self->job_seen && !(ends = !pool->job)) {
            self->job_seen = job;
            atomic_fetch_add(&pool->joined, 1);
            pool->job((int)(self - pool->members), pool->data);
        }
        if (atomic_fetch_sub(&pool->inside, 1) == 1)
            imex_pool_notify(pool);
    }
    return NULL;
}

static void post(imex_pool *pool, imex_job *job, void *data)
{
    pool->job = job;
    pool->data = data;
    atomic_store_explicit(&pool->joined, 0, memory_order_relaxed);
    atomic_store(&pool->open_job, ++pool->jobs);
    imex_pool_notify(pool);
}

void imex_pool_run(imex_pool *pool, imex_job *job, void *data, imex_attendance attendance)
{
    pool->has_job = true;
    post(pool, job, data);
    job(0, data);
    if (attendance == IMEX_ALL_MEMBERS)
        imex_pool_wait(pool, all_have_joined, pool);
    atomic_store(&pool->open_job, 0);
    imex_pool_wait(pool, all_have_left, pool);
    pool->has_job = false;
}

void imex_pool_note(imex_pool *pool, imex_first_fault *first, int64_t turn, const imex_fault *fault)
{
    pthread_mutex_lock(&pool->lock);
    if (turn < atomic_load(&first->turn)) {
        first->fault = *fault;
        atomic_store(&first->turn, turn);
    }
    pthread_mutex_unlock(&pool->lock);
}

void imex_pool_deal(imex_pool *pool, size_t count)
{
    for (int k = 0; k < pool->size; k++)
        atomic_store_explicit(&pool->members[k].next_range, imex_share_start(count, k, pool->size),
                              memory_order_relaxed);
}

/* A member takes the same share of the ranges in every step, which keeps their data in its cache,
 * and then helps with the others' shares. */
size_t imex_pool_next_range(imex_pool *pool, int member, size_t count)
{
    for (int k = 0; k < pool->size; k++) {
        const int owner = (member + k) % pool->size;
        const size_t range = atomic_fetch_add(&pool->members[owner].next_range, 1);
        if (range < imex_share_start(count, owner + 1, pool->size))
            return range;
    }
    return count;
}

imex_status imex_pool_create(imex_pool **pool, int count, imex_arena *arena)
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
        members[w].pool = team;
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

int imex_pool_free_members(const imex_pool *pool)
{
    return pool && !pool->has_job ? pool->size : 1;
}
