#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for the affinity */
#include "blas/threads.h"

#include <dlfcn.h>
#include <sched.h>
#include <stdbool.h>
#include <string.h>

extern char **environ;

typedef struct blas {
    const char *setter;
    const char *variables[5];
} blas;

static const blas openblas = {"openblas_set_num_threads",
                              {"OPENBLAS_NUM_THREADS=", "OPENBLAS_DEFAULT_NUM_THREADS=",
                               "GOTO_NUM_THREADS=", "OMP_NUM_THREADS="}};
static const blas mkl = {"MKL_Set_Num_Threads", {"MKL_NUM_THREADS=", "OMP_NUM_THREADS="}};

/* An empty value or 0 leaves the choice to the library. */
static bool user_chose(const blas *library, char *const *environment)
{
    for (; *environment; environment++)
        for (const char *const *name = library->variables; *name; name++)
            if (strncmp(*environment, *name, strlen(*name)) == 0 &&
                strpbrk(*environment + strlen(*name), "123456789"))
                return true;
    return false;
}

#if defined __linux__ && defined __GLIBC__
/* OpenBLAS starts a thread for each processor while it is loaded, and each takes a large buffer.
 * Only .preinit_array runs sooner, and what it sets in the environment is lost. So the process has
 * one processor until main, and its children inherit nothing of this. */
static cpu_set_t all_processors[8];
static bool is_confined;

static void confine_to_one_processor(int argc, char **argv, char **environment)
{
    (void)argc, (void)argv;
    enum { SIZE = sizeof all_processors };
    if (user_chose(&openblas, environment) || sched_getaffinity(0, SIZE, all_processors) != 0)
        return;
    static cpu_set_t one[SIZE / sizeof(cpu_set_t)];
    const int current = sched_getcpu();
    if (current < 0)
        return;
    CPU_SET_S((size_t)current, SIZE, one);
    is_confined = sched_setaffinity(0, SIZE, one) == 0;
}

__attribute__((used, section(".preinit_array"))) static void (*const before_libraries)(
    int, char **, char **) = confine_to_one_processor;

static void release_processors(void)
{
    if (is_confined)
        (void)sched_setaffinity(0, sizeof all_processors, all_processors);
}
#else
static void release_processors(void) {}
#endif

static void limit(const blas *library, void *program)
{
    void (*set_threads)(int) = NULL;
    *(void **)&set_threads = dlsym(program, library->setter);
    if (set_threads && !user_chose(library, environ))
        set_threads(1);
}

void blas_limit_threads(void)
{
    release_processors();
    void *program = dlopen(NULL, RTLD_LAZY);
    if (!program)
        return;
    limit(&openblas, program);
    limit(&mkl, program);
    dlclose(program);
}
