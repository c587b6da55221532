/* OpenBLAS maps a buffer for each thread that is in it, and if it cannot, as under ulimit -v, many
 * versions try again for ever. Its calls of mmap come here instead. Those of malloc, the loader and
 * the threads library do not, so their failures are still handled where they arise. */
#define _GNU_SOURCE      /* NOLINT(bugprone-reserved-identifier): for mmap64 */
#undef _FILE_OFFSET_BITS /* which would make the two functions one */
#undef _TIME_BITS

#include "support/failure.h"

#include <errno.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined __linux__ && defined __GLIBC__
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's are reserved */
void *mmap(void *address, size_t length, int protection, int flags, int file, off_t offset)
{
    void *block = mmap64(address, length, protection, flags, file, offset);
    const bool is_plain_memory = (flags & ~MAP_NORESERVE) == (MAP_PRIVATE | MAP_ANONYMOUS);
    if (block != MAP_FAILED || errno != ENOMEM || !is_plain_memory)
        return block;
    (void)fflush(stdout);
    (void)fprintf(stderr,
                  "%s: out of memory: the BLAS needs %zu MiB more for each thread that uses it; "
                  "raise ulimit -v, or lower --threads, OPENBLAS_NUM_THREADS or OMP_NUM_THREADS\n",
                  program_invocation_short_name, length >> 20);
    _exit(EXIT_FAILED); /* exit would wait for the BLAS's threads */
}
#endif
